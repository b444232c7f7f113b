/** The plug-ins of a call, as its options name them and as its results record them. */

import { basename } from 'node:path';
import { Type } from '@sinclair/typebox';
import { Text } from '../../references/parts.js';
import type { Results } from '../../references/results.js';
import { activePlugins } from '../plugins/scope.js';
import { InputError } from '../support/errors.js';

export interface PluginOptions {
  /** The files of plug-ins, as `--plugin` names them. */
  readonly plugins?: readonly string[];
}

export const pluginKeys = { plugins: Type.Optional(Type.Array(Text)) };

type Environment = Results['environment'];

/** `pathOf` gives a file's path in the project, if it lies there. */
export function recordedPlugins(pathOf: (file: string) => string | undefined): Pick<Environment, 'plugins'> {
  const plugins = activePlugins().map(({ file, digest, adds }) => ({
    file: pathOf(file) ?? basename(file),
    digest,
    adds: [...adds],
  }));
  return plugins.length > 0 ? { plugins } : {};
}

/**
 * Refuses to judge shards without the checks and reporters that their studies meant. A file of results may come from
 * anywhere, so no code is run on its word.
 */
export function requireJudgingPlugins({ plugins = [] }: Environment): void {
  const active = activePlugins();
  const faults = plugins
    .filter(({ adds }) => adds.includes('checks') || adds.includes('reporters'))
    .filter(({ digest }) => !active.some((own) => own.digest === digest))
    .map(({ file }) =>
      active.some((own) => basename(own.file) === basename(file))
        ? `${file}: the shards ran with another version of this plug-in, or of a file that it uses`
        : `${file}: the shards need this plug-in to be judged; name it with --plugin`,
    );
  if (faults.length > 0) throw new InputError(faults.join('\n'));
}
