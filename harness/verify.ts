import { arch, cpus, platform } from 'node:os';
import type { Results, Run, StudyResult } from '../references/results.js';
import { judge } from './judge.js';
import type { OutputFolder } from './output.js';
import { version } from './package.js';
import type { Job, Product } from './run/job.js';
import { plan } from './run/plan.js';
import { type Progress, runTasks } from './run/pool.js';
import type { Study } from './study/study.js';

/** Plans, runs and judges studies, and stores the results and their flow fields in `output`. */
export async function runStudies(
  studies: readonly Study[],
  jobs: number,
  output: OutputFolder,
  report: (progress: Progress) => void,
): Promise<Results> {
  output.clear();
  const { tasks, taskOf } = plan(studies);
  const products = await runTasks(tasks, jobs, output, report);
  return storeResults(studies, (job) => products.get(taskOf.get(job) as (typeof tasks)[number]) as Product, output);
}

type Judged = Pick<Study, 'name' | 'description' | 'series' | 'checks'>;

export function storeResults(
  studies: readonly Judged[],
  productOf: (job: Job) => Product,
  output: OutputFolder,
): Results {
  const results: Results = {
    formatVersion: 1,
    environment: {
      eulerbench: version,
      node: process.version,
      platform: `${platform()} ${arch()}`,
      cpu: cpus()[0]?.model ?? 'unknown',
      date: new Date().toISOString(),
    },
    studies: studies.map((study) => studyResult(study, productOf, output)),
  };
  const text = JSON.stringify(results, null, 2);
  // A history of a thousand numbers reads better on one line than on a thousand.
  output.write('results.json', `${text.replace(/\[\n[-+\d.e,\s]+\]/g, (list) => list.replace(/\s+/g, ''))}\n`);
  return JSON.parse(text);
}

function studyResult(study: Judged, productOf: (job: Job) => Product, output: OutputFolder): StudyResult {
  const { name, description, series } = study;
  const runs = series.flatMap(({ label, jobs }) =>
    jobs.map((job): Run => {
      const { run, field } = productOf(job);
      const labelled = { method: label, level: job.level, ...run };
      if (!field || job !== jobs.at(-1)) return labelled;
      const file = output.names.make('fields', `${name} ${label}`, '.json');
      output.write(file, JSON.stringify(field));
      return { ...labelled, field: file };
    }),
  );
  const [job] = series[0].jobs;
  const flow = job.type === 'case' && { case: job.case, parameters: job.parameters };
  return { name, description, ...flow, runs, checks: judge(study, runs) };
}

export function allPassed({ studies }: Results): boolean {
  return studies.every(({ checks }) => checks.every(({ status }) => status === 'pass'));
}
