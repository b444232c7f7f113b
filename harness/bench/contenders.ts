/** From the studies that `bench` is given to the runs that it times. */

import type { Entrant, Truth } from '../../references/bench.js';
import { inSuite } from '../../references/parts.js';
import { adapterOf } from '../adapters/adapters.js';
import type { Job } from '../model/job.js';
import { DEFAULTS, levelOf } from '../model/job.js';
import { withPluginsOf } from '../plugins/scope.js';
import { filesNamed, readStudies, shippedStudyFiles } from '../study/find.js';
import type { StudyFile } from '../study/schema.js';
import { BENCHMARKS, studyFilesIn } from '../study/search.js';
import type { Study } from '../study/study.js';
import { InputError } from '../support/errors.js';
import { JsonFile } from '../support/json.js';
import { localMemory } from '../support/memory.js';
import { readShipped } from '../support/package.js';
import type { Warn } from '../support/text.js';
import { unknown } from '../support/words.js';
import { truthsOf } from './truth.js';

export interface Contender extends Entrant {
  readonly job: Job;
  readonly timeout: number;
  /** The options with which the library's `solve` makes this run, if it can. Any build can then be timed on it. */
  readonly options?: object;
  /** It repeats another run up to an earlier end, so it needs no warm time and leaves no files. */
  readonly isShortened?: boolean;
  /** What its error may be measured against, best first. */
  readonly truths: readonly Truth[];
}

export interface Choice {
  /** In place of the studies' own. */
  readonly levels?: readonly number[];
  /** Labels of methods and outside solvers. */
  readonly only?: readonly string[];
}

/** With no name it takes the shipped benchmarks of the quick suite. */
export function contenders(names: readonly string[], { levels, only }: Choice, warn: Warn): Contender[] {
  const shipped = studyFilesIn(BENCHMARKS);
  const files = names.flatMap((name) => filesNamed(name, [...shipped, ...shippedStudyFiles()], warn));
  const isQuick = (file: string): boolean => inSuite(readShipped<StudyFile>(file).suite ?? DEFAULTS.suite, 'quick');
  const studies = readStudies(names.length > 0 ? files : shipped.filter(isQuick));
  for (const message of studies.flatMap(({ about }) => about.warnings ?? [])) warn(message);
  const all = studies.flatMap((study) => ofStudy(study, levels));
  const labels = [...new Set(all.map(({ method }) => method))];
  const absent = only?.find((label) => !labels.includes(label));
  if (absent !== undefined) throw new InputError(`--only: ${unknown('method', absent, labels)}`);
  const chosen = all.filter(({ method }) => only?.includes(method) ?? true);
  for (const { study, job } of chosen) {
    const problem = withPluginsOf(job, () => adapterOf(job).whyTooLarge?.(job, localMemory()));
    if (problem) throw new InputError(`${study}: ${problem}`);
  }
  return chosen;
}

function ofStudy(study: Study, levels?: readonly number[]): Contender[] {
  const { file, about, series, timeout } = study;
  const truths = truthsOf(study);
  const { instant, key } = adapterOf(series[0].jobs[0]);
  if (instant) new JsonFile(file).refuse([{ path: [key], message: 'cannot be timed' }]);
  return (levels ?? series[0].jobs.map(levelOf)).flatMap((level) =>
    series.map(({ label, jobs, solveOptions }) => {
      // Only the levels of one case can be made at will.
      const job =
        jobs[0].listedLevel === undefined ? { ...jobs[0], level } : jobs.find((own) => levelOf(own) === level);
      if (!job) throw new InputError(`--levels: ${about.name} has no level ${level}`);
      const options = solveOptions && { ...solveOptions, level, threads: 1 };
      return {
        study: about.name,
        method: label,
        level,
        timeout,
        job: { ...job, probes: undefined, timed: true },
        options,
        truths,
      };
    }),
  );
}

export function missingProgram({ job }: Contender): string | undefined {
  return withPluginsOf(job, () => adapterOf(job).missingProgram?.(job));
}
