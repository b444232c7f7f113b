/** Where and when a call runs. */
import { execFileSync } from 'node:child_process';
import { realpathSync } from 'node:fs';
import { arch, cpus, platform } from 'node:os';
import { isAbsolute, relative, sep } from 'node:path';
import type { Results } from '../references/results.js';
import { version } from './package.js';

export function environment(): Results['environment'] {
  return {
    eulerbench: version,
    node: process.version,
    platform: `${platform()} ${arch()}`,
    cpu: cpus()[0]?.model ?? 'unknown',
    date: new Date().toISOString(),
    commit: currentCommit(),
  };
}

function git(...args: string[]): string | undefined {
  try {
    return execFileSync('git', args, { encoding: 'utf8', stdio: ['ignore', 'pipe', 'ignore'] }).trim();
  } catch {
    return undefined;
  }
}

/** The commit of the current folder, if it is in a git repository. */
export function currentCommit(): string | undefined {
  return git('describe', '--always', '--dirty', '--abbrev=40', '--exclude=*');
}

/** Gives a file's path from the top of the repository, or else from the current folder; nothing for a file outside. */
export function projectPaths(): (file: string) => string | undefined {
  const root = git('rev-parse', '--show-toplevel') ?? '.';
  return (file) => {
    try {
      const path = relative(realpathSync(root), realpathSync(file));
      return isAbsolute(path) || path.split(sep)[0] === '..' ? undefined : path.replaceAll(sep, '/');
    } catch {
      return undefined;
    }
  };
}
