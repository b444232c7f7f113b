import type { ComparedSeries, ComparedStudy, Comparison, Difference } from '../../references/comparison.js';
import { quantityOf } from '../../references/quantities.js';
import type { Results, StudyResult } from '../../references/results.js';
import { allPassed } from '../../references/verdicts.js';
import { richardson } from '../analysis/richardson.js';
import { InputError } from '../support/errors.js';
import { aimOf, allowance, direction, figuresOf, type Metric } from './baseline/figures.js';

export interface ResultSet {
  readonly label: string;
  readonly results: Results;
}

interface ComparedEntry {
  readonly set: ResultSet;
  readonly study: StudyResult;
}

/** Where no check names a quantity, these are drawn. */
const USUAL = ['cl', 'cd', 'entropyL2', 'densityL2'];

export function compare(sets: readonly ResultSet[]): Comparison {
  const entries = sets.flatMap((set) =>
    set.results.studies.filter(({ runs }) => runs.length > 0).map((study) => ({ set, study })),
  );
  const groups: ComparedEntry[][] = [];
  let rest = entries;
  // Studies belong together by name; failing that, by their flow; failing that, if each set has just one.
  const keys: ((entry: ComparedEntry) => string | undefined)[] = [
    ({ study }) => study.name,
    ({ study }) => study.case && JSON.stringify([study.case, Object.entries(study.parameters ?? {}).sort()]),
    () => (entries.length === sets.length && entries.filter(({ study }) => study.case).length < 2 ? 'only' : undefined),
  ];
  for (const keyOf of keys) {
    for (const key of new Set(rest.flatMap((entry) => keyOf(entry) ?? []))) {
      const group = rest.filter((entry) => keyOf(entry) === key);
      if (new Set(group.map(({ set }) => set)).size < 2) continue;
      groups.push(group);
      rest = rest.filter((entry) => !group.includes(entry));
    }
  }
  if (groups.length === 0)
    throw new InputError('these results have no study in common, by name or by case and parameters');
  return {
    sets: sets.map(({ label, results }) => ({ label, environment: results.environment, passed: allPassed(results) })),
    studies: groups.map(compareStudies),
    alone: rest.map(({ set, study }) => ({ set: set.label, study: study.name })),
  };
}

function compareStudies(group: readonly ComparedEntry[]): ComparedStudy {
  const contenders = group.flatMap(({ set, study }) => {
    const figures = figuresOf(study);
    const several = group.filter((entry) => entry.set === set).length > 1;
    return [...new Set(study.runs.map(({ method }) => method))].map((method) => ({
      set,
      study,
      method,
      label: `${set.label}: ${several ? `${study.name}, ` : ''}${method}`,
      runs: study.runs.filter((run) => run.method === method),
      figures: figures.filter((figure) => figure.method === method),
    }));
  });
  const first = contenders.filter(({ set }) => set === group[0].set);
  const differences = contenders.slice(first.length).flatMap((other) => {
    const base = first.find(({ method }) => method === other.method) ?? first[0];
    return differencesOf(base, other, base.method === other.method);
  });

  const checked = group.flatMap(({ study }) => study.checks.flatMap(({ quantity }) => quantity ?? []));
  const has = (name: string): boolean =>
    contenders.filter(({ runs }) => runs.some((run) => quantityOf(run, name) !== undefined)).length > 1;
  const names = [
    ...new Map((checked.some(has) ? checked : USUAL).map((name) => [name.toLowerCase(), name])).values(),
  ].filter(has);
  return {
    name: [...new Set(group.map(({ study }) => study.name))].join(' and '),
    contenders: contenders.map(({ label, runs, study }) => ({ label, runs, study })),
    differences,
    quantities: names.map((name) => ({ name, limit: limitOf(name, group, contenders) })),
  };
}

/** Different methods have different figures, so one that only one side has counts only if they are `alike`. */
function differencesOf(base: { label: string; figures: Metric[] }, other: typeof base, alike: boolean): Difference[] {
  const [before, after] = [base, other].map(
    ({ figures }) => new Map(figures.map((figure) => [`${figure.level} ${figure.name.toLowerCase()}`, figure])),
  );
  return [...new Map([...after, ...before])]
    .flatMap(([key, { level, name }]): Difference | [] => {
      const [was, now] = [before.get(key), after.get(key)];
      const row = { base: base.label, other: other.label, level, figure: name, was: was?.value, now: now?.value };
      if (!was || !now) return alike ? { ...row, differs: true } : [];
      const differs = Math.abs(now.value - was.value) > allowance(was, now);
      return {
        ...row,
        differs,
        direction: differs ? direction(was.value, { ...now, aim: now.aim ?? was.aim }) : undefined,
      };
    })
    .sort((a, b) => b.level - a.level);
}

/** The exact or expected value, else the extrapolation with the narrowest band. */
function limitOf(
  name: string,
  group: readonly ComparedEntry[],
  contenders: readonly ComparedSeries[],
): ComparedStudy['quantities'][number]['limit'] {
  const [aim] = group
    .flatMap(({ study }) => aimOf(study, name) ?? [])
    .sort((a, b) => Number(b.exact) - Number(a.exact));
  if (aim) return { value: aim.value, origin: aim.exact ? 'exact' : 'expected' };
  const [best] = contenders
    .flatMap(({ label, runs }) => {
      const samples = runs.flatMap((run) => {
        const value = quantityOf(run, name);
        return run.status === 'converged' && run.h && value !== undefined ? { h: run.h, value } : [];
      });
      const refines = samples.length >= 3 && samples.every(({ h }, k) => k === 0 || h < samples[k - 1].h);
      const { kind, extrapolated = 0, band = Infinity } = refines ? richardson(samples) : { kind: 'none' };
      return kind === 'monotone' && Number.isFinite(band)
        ? { value: extrapolated, origin: `extrapolated from ${label}`, band }
        : [];
    })
    .sort((a, b) => a.band - b.band);
  return best && { value: best.value, origin: best.origin };
}
