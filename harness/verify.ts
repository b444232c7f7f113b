import { execFileSync } from 'node:child_process';
import { arch, cpus, platform } from 'node:os';
import type { Results, Run, StudyResult } from '../references/results.js';
import { judge } from './judge.js';
import type { OutputFolder } from './output.js';
import { version } from './package.js';
import type { Job, Product } from './run/job.js';
import { picturedJob, plan, type Task } from './run/plan.js';
import { type Progress, runTasks } from './run/pool.js';
import type { Study } from './study/study.js';

/** Plans, runs and judges studies. Their flow fields and jobs go to `output`, in place of all that it held. */
export async function runStudies(
  studies: readonly Study[],
  jobs: number,
  output: OutputFolder,
  report: (progress: Progress) => void,
): Promise<StudyResult[]> {
  output.clear();
  const { tasks, taskOf } = plan(studies);
  const products = await runTasks(tasks, jobs, output, report);
  return studies.map((study) => studyResult(study, (job) => products.get(taskOf.get(job) as Task) as Product, output));
}

export function studyResult(
  study: Pick<Study, 'about' | 'series' | 'checks'>,
  productOf: (job: Job) => Product,
  output: OutputFolder,
): StudyResult {
  const runs = study.series.flatMap(({ label, jobs }) =>
    jobs.map((job): Run => {
      const { run, field } = productOf(job);
      const labelled = { method: label, level: job.level, ...run };
      if (!field || job !== picturedJob(jobs)) return labelled;
      const file = output.names.make('fields', `${study.about.name} ${label}`, '.json');
      output.write(file, JSON.stringify(field));
      return { ...labelled, field: file };
    }),
  );
  return { ...study.about, runs, checks: judge(study, runs) };
}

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

export function storeResults(studies: StudyResult[], output: OutputFolder): Results {
  const text = JSON.stringify({ formatVersion: 1, environment: environment(), studies } satisfies Results, null, 2);
  // A history of a thousand numbers reads better on one line than on a thousand.
  output.write('results.json', `${text.replace(/\[\n[-+\d.e,\s]+\]/g, (list) => list.replace(/\s+/g, ''))}\n`);
  return JSON.parse(text);
}

/** The commit of the current folder, if it is in a git repository. */
export function currentCommit(): string | undefined {
  try {
    const args = ['describe', '--always', '--dirty', '--abbrev=40', '--exclude=*'];
    return execFileSync('git', args, { encoding: 'utf8', stdio: ['ignore', 'pipe', 'ignore'] }).trim();
  } catch {
    return undefined;
  }
}

export function allPassed({ studies }: Results): boolean {
  return studies.every(({ checks }) => checks.every(({ status }) => status === 'pass'));
}
