import { chmodSync, readdirSync, rmSync } from 'node:fs';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { counted, countedStudy } from '../../../testing/counted.js';
import { smallStudy, timeless, until } from '../../../testing/helpers.js';
import { startSlurm } from '../../../testing/slurm.js';
import { refuse } from '../../../testing/slurm-stand-in.js';
import { outcomeOf } from './outcome.js';

const SLURM = ['verify', '--executor', 'slurm'];
let slurm: Awaited<ReturnType<typeof startSlurm>>;
beforeAll(async () => {
  slurm = await startSlurm();
}, 120_000);
afterAll(() => slurm?.stop(), 120_000);

function onCluster(files, prefix = undefined) {
  const made = counted(files, prefix);
  Object.assign(made.env, slurm.env);
  return made;
}
const active = () => slurm.call('squeue', '-h', '-r', '-o', '%i').split('\n').filter(Boolean);
const NOTE_ID = 'echo "$SLURM_JOB_ID" >"$1/id-$2"';

test("results equal the local ones, in arrays within the cluster's limit and with the user's resources", async () => {
  const hook =
    'echo "$SLURM_JOB_PARTITION $SLURM_JOB_ACCOUNT $SLURM_MEM_PER_NODE $SLURM_CPUS_PER_TASK $NAMED" >"$1/given"';
  const files = {
    'small.study.json': { ...smallStudy, methods: ['osher-fas', 'fast'] },
    'hook-0': hook,
    'counted.study.json': countedStudy({ dependsOn: ['input', '$NAMED'] }),
  };
  const { start, runBuilt, results, read, env, path } = onCluster(files, 'eulerbench 100%j $(x) "\' ');
  Object.assign(env, { SQUEUE_PARTITION: 'main', NAMED: 'ours', SBATCH_EXPORT: 'ALL,NAMED=theirs' });
  const resources = [
    '--partition',
    'night',
    '--account',
    'cfd',
    '--time',
    '7',
    '--mem',
    '900M',
    '--sbatch=--cpus-per-task=2',
  ];
  const running = start(...SLURM, ...resources, '--out', 'cluster');
  expect([await running.ended, running.stderr.match(/Submitted \d+/g)]).toEqual([
    0,
    ['Submitted 4', 'Submitted 4', 'Submitted 1'],
  ]);
  expect(read('given')).toBe('night cfd 900 2 ours\n');
  expect(slurm.call('squeue', '-h', '-t', 'all', '-p', 'night', '-o', '%l')).toMatch(/^(7:00\n?)+$/);
  rmSync(path('hook-0'));
  expect(runBuilt('verify').status).toBe(0);
  expect(timeless(results('cluster'))).toEqual(timeless(results()));
  for (const name of ['fields/small-fast.json', 'jobs/counted-solver-level-1/result.csv'])
    expect(read(`cluster/${name}`)).toBe(read(`out/${name}`));
  expect(readdirSync(path('cluster/.eulerbench-slurm'))).toEqual([]);
  expect(runBuilt(...SLURM, '--out', 'cluster').stderr).not.toContain('Submitted');
});

test('Ctrl-C cancels running and waiting jobs, and a rerun submits only those', async () => {
  const levels = [0, 1, 2, 3, 4, 5];
  const { start, started, calls, path } = onCluster({
    'counted.study.json': countedStudy({}, { levels }),
    'hold-4': '',
  });
  const first = start(...SLURM, '--jobs', '1');
  await until(() => started().includes(4));
  process.kill(-first.child.pid, 'SIGINT');
  expect([await first.ended, first.stderr]).toEqual([130, expect.stringContaining('Cancelled the jobs')]);
  await until(() => active().length === 0);
  expect(calls()).toEqual([4, 5]);
  rmSync(path('hold-4'));
  expect([await start(...SLURM).ended, calls()]).toEqual([0, [0, 1, 2, 3, 4]]);
  expect(readdirSync(path('out/jobs'))).toHaveLength(6);
});

test.each([
  ['SIGHUP', ['input']],
  ['SIGKILL', undefined],
])('after %s the jobs go on, and the same command takes them over (dependsOn %j)', async (signal, dependsOn) => {
  const { start, started, calls, path, read } = onCluster({
    'counted.study.json': countedStudy({ dependsOn }),
    'hold-1': '',
    'hold-2': '',
  });
  const first = start(...SLURM);
  await until(() => started().length === 3 && first.stderr.includes('level 0: converged'));
  process.kill(-first.child.pid, signal);
  await first.ended;
  rmSync(path('hold-1'));
  await until(() => active().length === 1);
  const second = start(...SLURM);
  await until(() => second.stderr.includes('level 1: converged'));
  rmSync(path('hold-2'));
  expect([await second.ended, calls()]).toEqual([0, [0, 1, 2]]);
  expect(second.stderr).toContain('Re-attached');
  expect(second.stderr).not.toContain('Submitted');
  for (const level of [0, 1, 2]) expect(read(`out/jobs/counted-solver-level-${level}/result.csv`)).toContain('1.25');
});

test('jobs of an input that has changed are cancelled, not taken over', async () => {
  const { start, runBuilt, started, calls, path, write } = onCluster({ 'hold-2': '' });
  const first = start(...SLURM);
  await until(() => started().length === 3 && active().length === 1);
  first.child.kill('SIGKILL');
  calls();
  expect(runBuilt('verify', 'nparc').stderr).toMatch(/warning: an earlier call left the jobs eulerbench-\w+ on Slurm/);
  write('input/thrust', '2');
  const second = start(...SLURM);
  await until(() => second.stderr.includes('Submitted 3'));
  rmSync(path('hold-2'));
  expect([await second.ended, calls()]).toEqual([1, [0, 1, 2]]);
  expect(second.stderr).toContain('Cancelled 1 job of an earlier call');
});

test('a job that Slurm kills is reported as such and fails alone, even if its solver then exits with 0', async () => {
  const obliging = `trap 'printf "error,thrust\\n0.1,1.25\\n" >result.csv; exit 0' TERM; ${NOTE_ID}`;
  const { start, results, read, path, started } = onCluster({
    'counted.study.json': countedStudy({}, { levels: [0, 1, 2, 3] }),
    'hook-1': `"${process.execPath}" -e 'kept = Buffer.alloc(6e8, 1); setTimeout(() => {}, 1e5)'`,
    'hook-2': obliging,
    'hold-2': '',
    'hook-3': obliging,
    'hold-3': '',
  });
  const first = start(...SLURM, '--memory', '400M');
  await until(() => started().length === 4 && first.stderr.includes('level 1: failed'));
  // Slurm takes a job's number for the whole array if it is that of its last task.
  const task = (level) =>
    slurm.call('squeue', '-h', '-r', '-o', '%A %i').match(new RegExp(`^${read(`id-${level}`).trim()} (.*)`, 'm'))[1];
  slurm.call('scancel', task(2));
  slurm.call('scontrol', 'update', `JobId=${task(3)}`, 'EndTime=now+1');
  first.child.kill('SIGHUP');
  await until(() => active().length === 0);
  const causes = ['memory limit; raise --memory', 'cancelled', 'time limit; raise --time'];

  // Once Slurm has forgotten a job, its log must tell the same.
  const folder = path(`out/.eulerbench-slurm/${readdirSync(path('out/.eulerbench-slurm'))[0]}`);
  expect([2, 1, 0].map((index) => outcomeOf(folder, index, undefined, new Set()).product.run.message)).toEqual(
    causes.map((cause) => expect.stringMatching(`^Slurm killed the job: .*${cause}$`)),
  );
  expect(await start(...SLURM, '--memory', '400M').ended).toBe(1);
  expect(results().studies[0].runs.map(({ status, message }) => message ?? status)).toEqual([
    'converged',
    ...causes.map((cause) => expect.stringMatching(`^Slurm killed job \\d+_\\d: .*${cause}$`)),
  ]);
});

test('a controller that is out of reach for a while ends no job', async () => {
  const { start, started, path } = onCluster({ 'hold-2': '' });
  const running = start(...SLURM);
  await until(() => started().length === 3);
  await slurm.haltController();
  await until(() => running.stderr.includes('trying again')).finally(slurm.startController);
  rmSync(path('hold-2'));
  expect(await running.ended).toBe(0);
  expect(running.stderr).not.toContain('warning');
});

test('an array whose answer was lost is found in the queue, and runs once', async () => {
  const { start, calls, path, env } = onCluster({
    'bin/sbatch': `#!/bin/sh\nPATH=\${PATH#*:}\nsbatch "$@" >/dev/null\n${refuse('Socket timed out on send/recv operation')}`,
  });
  chmodSync(path('bin/sbatch'), 0o755);
  env.PATH = `${path('bin')}:${process.env.PATH}`;
  const running = start(...SLURM);
  expect([await running.ended, calls()]).toEqual([0, [0, 1, 2]]);
  expect(running.stderr).toMatch(/trying again\nSubmitted 3 jobs to Slurm as \d+\n/);
});

test("a request that Slurm refuses is a wrong call, with Slurm's reason", () => {
  const { runBuilt, path } = onCluster();
  expect(runBuilt(...SLURM, '--partition', 'none')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('invalid partition specified: none'),
  });
  expect(readdirSync(path('out/.eulerbench-slurm'))).toEqual([]);
});

test("a plug-in's case, adapter, format and quantity work on the nodes", async () => {
  const { start, runBuilt, results } = onCluster({});
  runBuilt('init', '--example', 'plugin');
  const study = ['diffuser.study.json', '--figures', 'none'];
  expect(await start(...SLURM, ...study, '--out', 'cluster').ended).toBe(0);
  expect(runBuilt('verify', ...study).status).toBe(0);
  expect(timeless(results('cluster'))).toEqual(timeless(results()));
});
