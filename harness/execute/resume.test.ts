/** Kills, crashes and rivals. */

import { chmodSync, existsSync, readdirSync, readFileSync, rmSync, statSync, utimesSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { verify } from '../../index.js';
import { counted, filesIn, jobsOf } from '../../testing/counted.js';
import { project, smallStudy, until } from '../../testing/helpers.js';
import { descendants, processStatus } from '../support/process.js';

const big = { ...smallStudy, name: 'big', levels: [7], checks: [{ kind: 'converges' }] };
const childrenOf = ({ child }) => descendants(({ parent }) => parent === child.pid);
const isAlive = (pid) => processStatus(pid)[20] > 0;
/** A child such as git may end before it is read. */
function isWorker(pid) {
  try {
    return readFileSync(`/proc/${pid}/cmdline`).includes('worker.js');
  } catch {
    return false;
  }
}

describe.runIf(process.platform === 'linux')('on Linux', () => {
  test('a job whose process the system kills fails alone, and is the only one to be run again', async () => {
    const { start, results, write, runBuilt } = project({ 'a.json': smallStudy, 'b.json': big });
    const running = start('verify', '--jobs', '1');
    await until(() => childrenOf(running).some(isWorker));
    process.kill(childrenOf(running).find(isWorker), 'SIGKILL');
    expect(await running.ended).toBe(1);
    expect(results().studies.map(({ checks: [{ status, message }] }) => `${status} ${message}`)).toEqual([
      expect.stringMatching(/^pass/),
      expect.stringMatching(/^error level 7 failed: crashed: its process was killed.*out of memory/),
    ]);
    write('b.json', { ...big, timeout: 0.1 });
    expect(jobsOf(runBuilt('verify', '--verbose'), 'from the cache')).toHaveLength(3);
  });

  test.each([
    ['SIGINT', 130],
    ['SIGTERM', 143],
    ['SIGHUP', 129],
  ])('a %s that reaches the worker before the command fails no job', async (signal, status) => {
    const { start, path } = project({ 'b.json': big });
    const running = start('verify');
    await until(() => childrenOf(running).some(isWorker));
    const worker = childrenOf(running).find(isWorker);
    process.kill(worker, signal);
    await until(() => processStatus(worker).length === 0);
    running.child.kill(signal);
    expect(await running.ended).toBe(status);
    expect(running.stderr).not.toContain('failed');
    expect(existsSync(path('out/results.json'))).toBe(false);
  });

  test('a signal that reaches the worker alone fails its job', async () => {
    const { start, results } = project({ 'b.json': big });
    const running = start('verify');
    await until(() => childrenOf(running).some(isWorker));
    process.kill(childrenOf(running).find(isWorker), 'SIGTERM');
    expect(await running.ended).toBe(1);
    expect(results().studies[0].runs[0].message).toBe('crashed: its process was ended by SIGTERM');
  });

  test('a Ctrl-C that ends git does not cost the results their commit', () => {
    const { runBuilt, results, path, env } = project({
      'bin/git': '#!/bin/sh\n[ "$1" = describe ] || exit 1\nmkdir asked && kill -INT $$\necho 0123abc\n',
    });
    chmodSync(path('bin/git'), 0o755);
    env.PATH = `${path('bin')}:${process.env.PATH}`;
    expect(runBuilt('verify', 'nparc').status).toBe(0);
    expect(results().environment.commit).toBe('0123abc');
  });

  test('kill -9 leaves neither a worker nor an outside solver running', async () => {
    const { start, started } = counted({ 'hold-2': '', 'b.json': big });
    const running = start('verify', '--jobs', '2');
    await until(() => started().length > 0 && childrenOf(running).length >= 3);
    const processes = childrenOf(running);
    running.child.kill('SIGKILL');
    await until(() => !processes.some(isAlive));
    expect(await running.ended).toBe(null);
  });

  test('an outside solver ends with its worker, and the other jobs go on', async () => {
    const { start, started, results } = counted({ 'hold-2': '' });
    const running = start('verify', '--jobs', '1');
    await until(() => started().length > 0);
    const [worker, ...solver] = childrenOf(running);
    process.kill(worker, 'SIGKILL');
    expect(await running.ended).toBe(1);
    expect(results().studies[0].runs.map(({ status }) => status)).toEqual(['converged', 'converged', 'failed']);
    await until(() => !solver.some(isAlive));
  });

  test('a solver that outlives everything cannot write into the next results', async () => {
    const stray = `mv "$1/hook-2" "$1/used"; while [ ! -e "$1/go" ]; do sleep 0.05; done
printf 'error,thrust\\n1,9\\n' >"$PWD/result.csv"; rm "$1/hold-2"; exit`;
    const { start, path, write } = counted({ 'hook-2': stray, 'hold-2': '' });
    const first = start('verify', '--jobs', '1');
    await until(() => existsSync(path('used')));
    const [worker] = childrenOf(first);
    for (const signal of ['SIGSTOP', 'SIGKILL']) for (const pid of [worker, first.child.pid]) process.kill(pid, signal);
    write(
      'hook-2',
      `printf 'error,thrust\\n0.067108864,1.25\\n' >result.csv; touch "$1/go"; while [ -e "$1/hold-2" ]; do sleep 0.05; done; exit`,
    );
    expect(await start('verify').ended).toBe(0);
  });
});

test('a job that fills its heap fails alone', () => {
  const { runBuilt, results, env } = counted({
    'hook-1': 'awk \'BEGIN { print "error,thrust"; for (k = 0; k < 4000000; k++) print k "," k }\' >result.csv; exit',
  });
  env.NODE_OPTIONS = '--max-old-space-size=100';
  expect(runBuilt('verify').status).toBe(1);
  expect(results().studies[0].runs.map(({ status, message }) => message ?? status)).toEqual([
    'converged',
    'crashed: out of memory',
    'converged',
  ]);
});

test('a second call on a folder waits for the first, and leaves it whole', async () => {
  const { start, started, path, calls, runBuilt } = counted({ 'hold-2': '' });
  const first = start('verify');
  await until(() => started().length === 3);
  const rivals = [start('verify'), start('verify')];
  await until(() => rivals.every(({ stderr }) => /out is in use by process \d+; waiting/.test(stderr)));
  rmSync(path('hold-2'));
  expect(await Promise.all([first, ...rivals].map(({ ended }) => ended))).toEqual([0, 0, 0]);
  expect(calls()).toEqual([0, 1, 2]);
  expect(runBuilt('verify', '--out', 'alone').status).toBe(0);
  expect(filesIn(path('out'))).toEqual(filesIn(path('alone')));
});

test('two calls of the library in one process take turns too', async () => {
  const { path, calls } = counted();
  const both = await Promise.all([1, 2].map(() => verify({ studies: [path('counted.study.json')], out: path('out') })));
  expect([both.map(({ passed }) => passed), calls()]).toEqual([
    [true, true],
    [0, 1, 2],
  ]);
});

test("another machine's lock holds while its heart beats, and the holder's own does beat", async () => {
  const foreign = 'out/.eulerbench-lock.0123abcd.77.5.ff';
  const { start, path, started } = counted({ [foreign]: '', 'hold-2': '' });
  const running = start('verify');
  await until(() => running.stderr.includes('in use by process 77 of another machine'));
  expect(started()).toEqual([]);
  utimesSync(path(foreign), 1e9, 1e9);
  await until(() => started().length > 0);
  const locks = readdirSync(path('out')).filter((name) => name.includes('-lock'));
  expect([locks.length, existsSync(path(foreign))]).toEqual([1, false]);
  utimesSync(path(`out/${locks[0]}`), 1e9, 1e9);
  await until(() => statSync(path(`out/${locks[0]}`)).mtimeMs > 1e12);
  rmSync(path('hold-2'));
  expect(await running.ended).toBe(0);
});
