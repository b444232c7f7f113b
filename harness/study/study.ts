import { dirname, sep } from 'node:path';
import { isMereComparison } from '../../references/grounds.js';
import { type Coordinates, coordinateText } from '../../references/matrix.js';
import type { Suite } from '../../references/parts.js';
import type { Reference } from '../../references/reference.js';
import type { StudyResult } from '../../references/results.js';
import type { Check } from '../checks/check.js';
import { BadCheck, prepareCheck, type References } from '../checks/check.js';
import { largeFractions } from '../checks/slips.js';
import { findReference } from '../checks/target.js';
import type { Series } from '../model/job.js';
import { DEFAULTS } from '../model/job.js';
import { activePlugins, pluginsForJobs, withPlugins } from '../plugins/scope.js';
import { caseName } from '../problem/geometry.js';
import { InputError } from '../support/errors.js';
import { isObject, type JsonDocument, type JsonSource } from '../support/json.js';
import type { MemoryLimit } from '../support/memory.js';
import { localMemory } from '../support/memory.js';
import { type Issue, schemaIssues, showPath } from '../support/schema.js';
import { type Warn, within } from '../support/text.js';
import { expandBattery } from './batteries/expand.js';
import { withCoordinates } from './coordinates.js';
import { withInherited } from './extends.js';
import { atPoint, pointsOf, selects } from './matrix.js';
import { type Planning, planStudy, withProbes } from './plan.js';
import { planRungs, type Rung, rungsOf } from './refinement.js';
import { Campaign, PluginKeys, type Selector, type StudyFile, studySchema } from './schema.js';
import { validateCheck } from './validate-check.js';

/** A study file that has been read and found sound. */
export interface Study {
  readonly file: string;
  /** What its results say of it. */
  readonly about: Omit<StudyResult, 'runs' | 'checks'> & { readonly suite: Suite };
  readonly timeout: number;
  readonly series: readonly Series[];
  readonly checks: readonly Check[];
  /** The references that its checks use, by the names that they give. */
  readonly references: ReadonlyMap<string, Reference>;
  /** What its runs cost, against others of their size. */
  readonly effort: number;
  /** The files of its own plug-ins, and of those of the call. */
  readonly plugins: readonly string[];
}

/**
 * The study in a file, or those of its matrix and its battery. It finds every fault that can be found without running anything.
 * The warnings of each are in its `about`.
 */
export function readStudyFile(json: JsonDocument, memory: MemoryLimit = localMemory()): Study[] {
  const { value, source } = withInherited(json);
  return withPlugins(pluginFiles(value, source), () => readWhole(value, source, memory));
}

/** The plug-ins that a study names. A fault in one is shown with the place that names it. */
function pluginFiles(value: unknown, source: JsonSource): string[] {
  if (!isObject(value) || !('plugins' in value)) return [];
  source.refuse(schemaIssues(PluginKeys, value));
  const files = (value.plugins as string[]).map((name) => within(dirname(source.file), name));
  for (const k of files.keys()) {
    try {
      withPlugins(files.slice(0, k + 1), () => undefined);
    } catch (error) {
      if (error instanceof InputError) source.refuse([{ path: ['plugins', k], message: error.message }]);
      throw error;
    }
  }
  return files;
}

function readWhole(value: unknown, whole: JsonSource, memory: MemoryLimit): Study[] {
  const isPlain = !['matrix', 'refine'].some((key) => key in Object(value));
  if (isPlain) whole.refuse(schemaIssues(studySchema(), value));
  whole.refuse(schemaIssues(Campaign, value));
  const planning: Planning = { memory, geometries: new Map() };
  return pointsOf(value as Campaign, whole).flatMap((matrix) => {
    const [source, coordinates] = [atPoint(whole, matrix), matrix?.coordinates ?? {}];
    const name = matrix && `${matrix.of}/${coordinateText(coordinates, ',')}`;
    const studyAt = (values: Coordinates): StudyFile => ({
      ...withCoordinates(value, { ...coordinates, ...values }, source),
      ...(name && { name }),
    });
    const rungs = rungsOf(value as Campaign, studyAt, source);
    return expandBattery(rungs[0].study, source).map(({ study, battery }) =>
      prepareStudy(battery ? [{ study }] : rungs, { battery, matrix }, source, planning),
    );
  });
}

function prepareStudy(
  rungs: readonly Rung[],
  { battery, matrix }: Pick<StudyResult, 'battery' | 'matrix'>,
  json: JsonSource,
  planning: Planning,
): Study {
  const { study } = rungs[rungs.length - 1];
  const [taken, warnings] = [new Set<string>(), new Set<string>()];
  const folder = dirname(json.file);
  // A note names a file as the study does, so that it is the same in every checkout.
  const withoutFolder = (text: string): string =>
    text.startsWith(folder + sep) ? text.slice(folder.length + 1) : text;
  const warn: Warn = (message, level) => (level ? taken.add(withoutFolder(message)) : warnings.add(message));
  for (const { path, message } of largeFractions({ noise: study.noise, gate: study.gate, checks: study.checks }))
    warn(`${[json.file, json.lineOf(path) ?? []].flat().join(':')}: ${showPath(path)}: ${message}`);
  const { flow, series } = planRungs(rungs, (rung) => planStudy(rung, json, warn, planning), json);
  const issues: Issue[] = [];
  const references = new Map<string, Reference>();
  const referenceOf: References = (name, read) => {
    const reference = references.get(name) ?? read?.(folder, warn) ?? findReference(name, folder);
    for (const { path, message } of largeFractions({ figures: reference.figures }))
      warn(`${name}: ${showPath(path)}: ${message}`);
    references.set(name, reference);
    return reference;
  };
  const prepared = (study.checks ?? []).flatMap((spec, k): Check[] => {
    if (spec.when && !selects(spec.when as Selector, matrix?.coordinates ?? {})) return [];
    try {
      const departures = study.departures && [...study.departures, ...(spec.departures ?? [])];
      const check = prepareCheck(
        departures ? { ...spec, departures } : spec,
        referenceOf,
        json.lineOf(battery ? ['battery'] : ['checks', k]),
      );
      validateCheck(check, series);
      return [check];
    } catch (error) {
      if (!(error instanceof BadCheck)) throw error;
      issues.push({ path: ['checks', k, ...error.path], message: error.message });
      return [];
    }
  });
  json.refuse(issues);
  json.refuse(
    prepared.length > 0 ? [] : [{ path: ['checks'], message: 'none is left for this point; add one, or exclude it' }],
  );
  if (prepared.every(({ spec }) => isMereComparison(spec.outcome)))
    json.refuse([
      {
        path: ['checks'],
        message: 'a figure that differs or is not comparable supports no pass; add a check that can',
      },
    ]);
  const { name, description, subject, labels, suite = DEFAULTS.suite, noise, gate } = study;
  const solvers = series.map(({ label }) => label);
  const isStray = labels?.solver && !solvers.includes('solver') && !Object.hasOwn(matrix?.coordinates ?? {}, 'solver');
  if (isStray)
    warn(
      `${[json.file, json.lineOf(['labels', 'solver']) ?? []].flat().join(':')}: labels.solver: no solver is named "solver"; give the label under its name, such as "${solvers[0]}"`,
    );
  const said = { ...(taken.size > 0 && { taken: [...taken] }), ...(warnings.size > 0 && { warnings: [...warnings] }) };
  const about = {
    name,
    description,
    subject,
    labels,
    suite,
    noise,
    gate,
    case: flow && caseName({ ...study, grid: study.grid as string }),
    parameters: flow?.parameters,
    battery,
    matrix,
    ...said,
  };
  const timeout = series.find((own) => own.timeout)?.timeout ?? study.timeout ?? DEFAULTS.timeout;
  return {
    file: json.file,
    about,
    timeout,
    series: withProbes(series, prepared, gate?.fields ? ['sketch'] : []).map(withJobPlugins),
    checks: prepared,
    references,
    effort: study.effort ?? 1,
    plugins: activePlugins().map(({ file }) => file),
  };
}

function withJobPlugins(series: Series): Series {
  const plugins = pluginsForJobs();
  if (!plugins) return series;
  const solveOptions = series.solveOptions && { ...series.solveOptions, plugins };
  return { ...series, solveOptions, jobs: series.jobs.map((job) => ({ ...job, plugins })) };
}
