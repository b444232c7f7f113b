import { join } from 'node:path';
import { type Static, Type } from '@sinclair/typebox';
import type { Suite } from '../../references/parts.js';
import { choice, closed, SUITES, Text } from '../../references/parts.js';
import { wentWrong } from '../../references/quantities.js';
import type { Results } from '../../references/results.js';
import { allWarnings } from '../../references/warnings.js';
import { judge } from '../checks/judge.js';
import { backendOf, RunningOptions } from '../execute/backends.js';
import { Cache } from '../execute/cache.js';
import { Fingerprints } from '../execute/fingerprints.js';
import { describeStudy, shardVerdicts } from '../execute/shards/shard.js';
import { parseShard, type ShardChoice, shareOf } from '../execute/shards/split.js';
import { runStudies } from '../execute/studies.js';
import { tasksOf } from '../execute/tasks.js';
import { storeResults } from '../formats/stored.js';
import { withPlugins } from '../plugins/scope.js';
import { cellCount } from '../problem/cases.js';
import { type Selection, selectStudies } from '../study/find.js';
import { environment, projectPaths, uncommittedEdits } from '../support/environment.js';
import { InputError } from '../support/errors.js';
import { validOptions } from '../support/options.js';
import { CACHE } from '../support/output-folder.js';
import type { Warn } from '../support/text.js';
import { readBaseline } from '../track/baseline/file.js';
import { prepareHistory } from '../track/history/records.js';
import type { Call, Conclusion, JudgingOptions } from './conclude.js';
import { conclude, inOutput, judgingKeys, OutputOption } from './conclude.js';
import { type PluginOptions, pluginKeys, recordedPlugins } from './plugins.js';
import type { Study } from './study.js';

export interface VerifyOptions extends JudgingOptions, PluginOptions {
  /** Study files, folders of them, names of shipped studies, or studies as objects, whose paths start at the current folder. */
  readonly studies?: readonly (string | Study)[];
  readonly suite?: Suite;
  /** Patterns of the names of studies, and coordinates such as `mach=0.8`. With any, the call is `partial`. */
  readonly only?: readonly string[];
  /** Runs at a time; one for each core if left out, and on Slurm no limit. */
  readonly jobs?: number;
  /** The folder of finished jobs; `.eulerbench-cache` in `out` if left out. */
  readonly cache?: string;
  /** Run every job, whatever the cache holds. */
  readonly fresh?: boolean;
  /** Such as `2/4`. A shard is not judged: it has `passed` if all its runs converged. */
  readonly shard?: string;
  readonly executor?: 'local' | 'slurm';
  /** These four are for each job on Slurm, as `sbatch` takes them. */
  readonly partition?: string;
  readonly account?: string;
  readonly time?: string;
  readonly memory?: string;
  /** Further options of `sbatch`, such as `--qos=long`. */
  readonly sbatch?: readonly string[];
}

export const VerifySchema = closed({
  studies: Type.Optional(Type.Array(Type.Unsafe<string | object>({ type: ['string', 'object'], minLength: 1 }))),
  suite: Type.Optional(choice(SUITES)),
  only: Type.Optional(Type.Array(Text)),
  shard: Type.Optional(Text),
  ...judgingKeys,
  ...pluginKeys,
  ...RunningOptions.properties,
});

type Options = Static<typeof VerifySchema>;

/** Does `work` on the studies that the options choose, with the plug-ins of the call and of every one of them. */
function withStudies<Result>(options: Options, warn: Warn, work: (selection: Selection) => Result): Result {
  const { studies: given = [], suite, only } = options;
  const limits = { memory: backendOf(options).memory(options), only };
  return withPlugins(options.plugins, () => {
    const selection = selectStudies(given, suite, warn, '.', limits);
    return withPlugins([...new Set(selection.studies.flatMap(({ plugins }) => plugins))], () => work(selection));
  });
}

/** What `verify --dry-run` lists: the jobs that these options would run, in the order of their studies. It writes nothing. */
export function plannedJobs(given: VerifyOptions, warn: Warn): { job: string; cells?: number; cached: boolean }[] {
  const options = validOptions(VerifySchema, given);
  const { out = 'out', cache, history, fresh, shard } = options;
  return withStudies(options, warn, ({ studies }) => {
    for (const message of new Set(studies.flatMap(({ about }) => about.warnings ?? []))) warn(message);
    const { tasks, taskOf } = tasksOf(
      studies,
      new Fingerprints([cache, history].flatMap((folder) => folder ?? [])),
      fresh,
    );
    const own = new Set(shareOf(tasks, shard === undefined ? undefined : parseShard(shard)));
    const kept = new Cache(cache ?? join(out, CACHE));
    return [...new Set(taskOf.values())]
      .filter((task) => own.has(task))
      .map((task) => ({
        job: task.title,
        cells: task.job.flow && cellCount(task.job.flow, task.job.level),
        cached: task.reusable && kept.peek(task) !== undefined,
      }));
  });
}

/** What `eulerbench verify` does. It rejects with an `InputError` if an option or a study is wrong. */
export async function verify({
  onProgress,
  ...given
}: VerifyOptions = {}): Promise<{ passed: boolean; results: Results }> {
  const { out = 'out' } = validOptions(OutputOption, { out: given.out });
  return inOutput(out, 'verify', onProgress, async (call) => {
    const options = validOptions(VerifySchema, given);
    const shard = options.shard === undefined ? undefined : parseShard(options.shard);
    if (shard && options.history) throw new InputError('a shard is only part of a night; give --history to merge');
    return withStudies(options, call.warn, (selection) => {
      for (const { about } of selection.studies)
        for (const message of about.warnings ?? []) onProgress?.({ event: 'warning', message });
      return runAndJudge(selection, options, shard, call);
    });
  });
}

async function runAndJudge(
  { studies, suite, summary }: Selection,
  options: Options,
  shard: ShardChoice | undefined,
  call: Call,
): Promise<Conclusion> {
  const { output, report } = call;
  const { strict = false, history, cache, jobs, figures } = options;
  const partial = options.partial ?? Boolean(options.only?.length && options.baseline);
  const baseline = options.baseline === undefined ? undefined : readBaseline(options.baseline);
  if (history) prepareHistory(history);
  report({ event: 'plan', summary: shard ? `shard ${shard.index}/${shard.count} of ${summary}` : summary });

  const pathOf = projectPaths();
  const begun = { ...environment(), ...recordedPlugins(pathOf) };
  const fingerprints = new Fingerprints([cache, history].flatMap((folder) => folder ?? []));
  const described = shard && {
    ...shard,
    build: fingerprints.build(),
    edits: uncommittedEdits(),
    suite,
    partial,
    strict,
    baseline,
    studies: studies.map((study) => describeStudy(study, fingerprints)),
  };
  const runs = await runStudies(studies, options, { shard, fingerprints, output, report });
  const found = studies.map((study, k) => ({
    ...study.about,
    file: pathOf(study.file),
    runs: runs[k],
    checks: shard ? shardVerdicts(runs[k]) : judge(study, runs[k]),
  }));
  if (!described)
    return conclude(
      { environment: begun, studies: found },
      { baseline, suite, partial, strict, history, jobs, figures },
      call,
    );
  const warnings = call.warnings.length > 0 ? [...call.warnings] : undefined;
  const ended = new Date().toISOString();
  const results = storeResults(
    { environment: begun, studies: found, warnings, shard: { ...described, ended } },
    output,
  );
  return { passed: !runs.flat().some(wentWrong) && !(strict && allWarnings(results).length > 0), results };
}
