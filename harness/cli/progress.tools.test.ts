/** The status line in a real terminal, tmux, which folds its rows anew when the window narrows. */
import { execFileSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { counted, countedStudy } from '../../testing/counted.js';
import { CLI, until } from '../../testing/helpers.js';

function inTerminal() {
  const study = countedStudy({}, { name: 'a-study-whose-name-is-long-enough-to-fill-a-row' });
  const { folder, path, write } = counted({ 'counted.study.json': study, 'hold-0': '', 'hold-2': '' }, 'pty-');
  const release = (level) => rmSync(path(`hold-${level}`));
  const tmux = (...args) =>
    execFileSync('tmux', ['-u', '-S', path('socket'), '-f', '/dev/null', ...args], { encoding: 'utf8' });
  // In the first rows, tmux would fold the line into its history, where no program can erase it.
  const command = `yes '' | head -20; trap : INT; '${process.execPath}' '${CLI}' verify --figures none --jobs 2; echo "status $?"; read _`;
  tmux('new-session', '-d', '-x', '120', '-y', '30', '-c', folder, 'bash', '-c', command);
  onTestFinished(() => void tmux('kill-server'));
  /** The lines of the screen and of all that has scrolled off it. */
  const screen = () => tmux('capture-pane', '-p', '-J', '-S', '-').replace(/ +$/gm, '').trim().split('\n');
  const shows = (pattern) => until(() => screen().some((line) => pattern.test(line)));
  return { tmux, write, release, screen, shows };
}

const RUNNING = 'Running 1 study found in this folder';

test('one line shows the runs and the time left, through a warning and a narrower window, and is gone at the end', async () => {
  const { tmux, write, release, screen, shows } = inTerminal();
  await shows(/^0 of 3 runs done, \d+ s so far \| a-study.* level \d$/);
  write('input/more', '');
  release(0);
  await shows(/^2 of 3 runs done, about \d+ s left/);
  const warning = expect.stringMatching(/^warning: .*input.* changed during the run.*not cached$/);
  expect(screen()).toEqual([RUNNING, warning, expect.stringMatching(/^2 of 3 runs done.* level 2$/)]);

  tmux('resize-window', '-x', '24');
  await shows(/^2 of 3 runs done, about$/);
  expect(screen()).toEqual([RUNNING, warning, '2 of 3 runs done, about']);

  tmux('resize-window', '-x', '120');
  release(2);
  await shows(/^status 0$/);
  expect(screen().slice(0, 3)).toEqual([RUNNING, warning, expect.stringMatching(/^pass {2}a-study/)]);
  expect(screen().join('\n')).not.toMatch(/runs done|Judging/);
});

test('Ctrl-C leaves nothing of the line', async () => {
  const { tmux, screen, shows } = inTerminal();
  await shows(/^0 of 3 runs done/);
  tmux('send-keys', 'C-c');
  await shows(/status/);
  expect(screen()).toEqual([RUNNING, 'status 130']);
});
