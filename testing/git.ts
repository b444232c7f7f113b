import { execFileSync } from 'node:child_process';
import { chmodSync } from 'node:fs';
import { counted } from './counted.js';
import { CLI } from './helpers.js';

/** Git as a new machine has it, and npm with no registry to ask. */
export const BARE = {
  GIT_CONFIG_GLOBAL: '/dev/null',
  npm_config_offline: 'true',
  npm_config_audit: 'false',
  npm_config_fund: 'false',
  npm_config_update_notifier: 'false',
};

export const gitIn =
  (cwd) =>
  (...args) =>
    execFileSync('git', ['-c', 'user.name=test', '-c', 'user.email=test@localhost', ...args], {
      cwd,
      encoding: 'utf8',
      stdio: 'pipe',
      env: { ...process.env, ...BARE },
    }).trim();

/** A user's repository with the counted solver, in which `npx eulerbench` is this build. */
export function repository(files = {}) {
  const command = `#!/bin/sh\nexec '${process.execPath}' '${CLI}' "$@"\n`;
  const made = counted(
    {
      '.gitignore': 'out\nnode_modules\ncalls.log\n',
      'node_modules/.bin/eulerbench': command,
      'package.json': {},
      ...files,
    },
    'eulerbench-',
  );
  chmodSync(made.path('node_modules/.bin/eulerbench'), 0o755);
  const git = gitIn(made.folder);
  const commit = (changes = {}) => {
    for (const [name, content] of Object.entries(changes)) made.write(name, content);
    git('add', '.');
    git('commit', '--allow-empty', '-m', 'A change');
    return git('rev-parse', 'HEAD');
  };
  git('init', '-b', 'main');
  return { ...made, git, commit, first: commit() };
}
