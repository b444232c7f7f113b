import { expect, test } from 'vitest';
import { version } from '../harness/support/package.js';
import { followMarkdown } from './tutorial.js';

const follow = (...blocks) =>
  followMarkdown(blocks.map(([info, body]) => `\`\`\`${info}\n${body}\n\`\`\`\n`).join('\n'), 'page.md');

test('a tutorial is followed in order, with its files, edits, folder and variables', () => {
  const { read } = follow(
    ['sh install', 'exit 3'],
    ['sh', 'mkdir in && cd in\nexport word=kept'],
    ['c file=a.c', 'one\ntwo\nthree'],
    ['diff file=a.c', ' one\n-two\n+$&'],
    ['sh exit=2', 'echo "$word   and\nmore"\n../node_modules/.bin/eulerbench --version\nsh -c \\\n  "exit 2"'],
    ['text', `kept and … ${version}`],
    ['c from=a.c', 'one … three'],
  );
  expect(read('in/a.c')).toBe('one\n$&\nthree\n');
});

test.each([
  ['1: the exit status is 1, and not 0', ['sh', 'false | cat\ntrue']],
  ['1: the exit status is 0, and not 1', ['sh exit=1', 'true']],
  ['1: a command before the last failed', ['sh exit=1', 'false\ntrue']],
  ['5: "a" does not appear', ['sh', 'echo a b'], ['text', 'b … a']],
  ['9: "a" does not appear', ['sh', 'echo a'], ['sh', 'echo b'], ['text', 'a']],
  ['5: the lines to change stand 2 times', ['c file=f', 'a a'], ['diff file=f', '-a\n+b']],
  ['1: unknown mark "exits"', ['sh exits=1', 'true']],
  [' no command was run', ['bash', 'true']],
])('a wrong tutorial fails with page.md:%s', (message, ...blocks) => {
  expect(() => follow(...blocks)).toThrow(`page.md:${message}`);
});
