/** What a run records of its solver: the version that it printed, and its filled-in configuration. */

import { firstBytes } from '../../formats/log.js';
import { digest } from '../../support/digest.js';
import { InputError } from '../../support/errors.js';
import type { Warn } from '../../support/text.js';
import { fill, placeholders } from './inputs.js';
import { search } from './patterns.js';
import { programs } from './programs.js';
import type { CommandJob, CommandSpec } from './schema.js';

const BANNER_BYTES = 1e5;
/** A longer file is data, and is recorded by its digest. */
const MOST = { bytes: 200_000, lines: 200, characters: 300 };
const COMMENT = /^(?:%|#(?![a-z])|!|\/\/)/;

/** The command, the variables and each line of the input files. Paths start at `{study}`, and so are the same in every checkout. */
export function configurationOf(job: CommandJob, inputs: ReadonlyMap<string, string | Uint8Array>): string[] {
  const { command, env = {} } = job.solver;
  const filled = (text: string): string => fill(text, { ...placeholders(job), study: '{study}' });
  const files = [...inputs].flatMap(([name, content]) => {
    const bytes = Buffer.from(content);
    const text =
      bytes.length > MOST.bytes || bytes.includes(0) ? undefined : bytes.toString().replaceAll(job.folder, '{study}');
    const lines = text
      ?.split('\n')
      .map((line) => line.trim())
      .filter((line) => line !== '' && !COMMENT.test(line));
    const isShort = lines && lines.length <= MOST.lines && lines.every(({ length }) => length <= MOST.characters);
    return (isShort ? lines : [`digest ${digest(text ?? bytes).slice(0, 12)}`]).map((line) => `${name}: ${line}`);
  });
  return [
    `command: ${command.map(filled).join(' ')}`,
    ...Object.entries(env).map(([name, value]) => `env: ${name}=${filled(value)}`),
    ...files,
  ];
}

export function versionIn(log: string, { known, version }: CommandSpec, warn: Warn): string | undefined {
  const banner = (): string => firstBytes(log, BANNER_BYTES).toString();
  const program = known && programs.get(known.adapter);
  if (program?.version) {
    const found = program.version.exec(banner())?.[1];
    return found && `${program.title} ${found}`;
  }
  if (version === undefined) return undefined;
  try {
    const [span] = search(version, banner(), 'the output');
    if (span)
      return banner()
        .slice(...span)
        .trim()
        .slice(0, MOST.characters);
    warn(`"version": nothing in the start of the output matches /${version}/`);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    warn(error.message);
  }
  return undefined;
}
