/** Mounts a small file system, so it needs root. */
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, rmSync, statfsSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { counted } from '../../testing/counted.js';
import { smallStudy, timeless } from '../../testing/helpers.js';

function onSmallDisk(files) {
  const made = counted(files);
  mkdirSync(made.path('disk'));
  execFileSync('mount', ['-t', 'tmpfs', '-o', 'size=4m', 'none', made.path('disk')]);
  onTestFinished(() => void execFileSync('umount', ['--lazy', made.path('disk')]));
  return made;
}

test('wherever the disk fills up, the call says so, and a rerun does only the rest', () => {
  const { runBuilt, write, path, results, calls } = onSmallDisk({ 'small.study.json': smallStudy });
  expect(runBuilt('verify').status).toBe(0);
  const stages = new Set();
  for (const blocks of [0, 6, 11, 16, 80]) {
    rmSync(path('disk/out'), { recursive: true, force: true });
    const { bavail, bsize } = statfsSync(path('disk'));
    write('disk/ballast', Buffer.alloc((bavail - blocks) * bsize));
    const full = runBuilt('verify', '--out', 'disk/out', '--jobs', '1');
    expect(full).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/error: .*: cannot write it: the disk is full\n$/),
    });
    expect(existsSync(path('disk/out/report.html'))).toBe(false);
    if (existsSync(path('disk/out/results.json')))
      expect(runBuilt('report', 'disk/out').stderr).toContain('these results are out of date');
    const finished = full.stderr.match(/: converged/g)?.length ?? 0;
    stages.add(finished);
    rmSync(path('disk/ballast'));
    calls();
    const again = runBuilt('verify', '--out', 'disk/out');
    expect([again.status, again.stderr.match(/from the cache/g)?.length ?? 0]).toEqual([0, finished]);
    expect(timeless(results('disk/out'))).toEqual(timeless(results()));
  }
  expect(stages.size).toBeGreaterThanOrEqual(4);
});

test("a solver's table that a full disk cut short is not cached, though the cache has room", () => {
  const cutShort = `printf 'error,thrust\\n1,9\\n' >result.csv; cat /dev/zero >big; exit 0`;
  const { runBuilt, path } = onSmallDisk({ 'hook-2': cutShort });
  const call = () => runBuilt('verify', '--out', 'disk/out', '--cache', 'cache', '--jobs', '1');
  expect(call()).toMatchObject({ status: 2, stderr: expect.stringContaining('the disk is full') });
  rmSync(path('hook-2'));
  expect(call().status).toBe(0);
});
