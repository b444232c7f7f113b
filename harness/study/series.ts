/** The three sources of runs: the built-in solver, an outside solver, and figures given in the study. */
import { isAbsolute, normalize, sep } from 'node:path';
import type { JsonFile } from '../formats/json.js';
import type { Issue } from '../formats/schema.js';
import { caseJob, memoryProblem, parameterIssues, quantityNames } from '../run/case-job.js';
import { type Job, spacing } from '../run/job.js';
import { count, unknown } from '../words.js';
import type { StudyFile } from './schema.js';

/** The jobs of one method, coarsest first. */
export interface Series {
  readonly label: string;
  readonly jobs: readonly Job[];
  /** Where they are known before the run. */
  readonly quantities?: readonly string[];
}

type Key = keyof StudyFile;

interface RunSource {
  readonly needs: readonly Key[];
  readonly allows: readonly Key[];
  /** Sees a study with the keys that it needs, and its levels in order. */
  series(study: Required<StudyFile>, json: JsonFile, folder: string): Series[];
}

const SOURCES = {
  case: {
    needs: ['methods', 'levels'],
    allows: ['parameters', 'tolerance', 'maxSteps', 'timeout', 'dimension'],
    series: ofCase,
  },
  solver: { needs: ['levels'], allows: ['dimension', 'timeout'], series: ofSolver },
  data: { needs: [], allows: ['dimension'], series: ofData },
} satisfies Record<string, RunSource>;

export function studySeries(study: StudyFile, json: JsonFile, folder: string): Series[] {
  const present = (Object.keys(SOURCES) as (keyof typeof SOURCES)[]).filter((key) => key in study);
  if (present.length !== 1) {
    json.refuse([{ path: present.slice(1, 2), message: 'a study needs exactly one of "case", "solver" and "data"' }]);
  }
  const { needs, allows, series }: RunSource = SOURCES[present[0]];
  const ofAny = new Set(Object.values<RunSource>(SOURCES).flatMap((source) => [...source.needs, ...source.allows]));
  json.refuse([
    ...needs.filter((key) => !(key in study)).map((key) => ({ path: [], message: `the key "${key}" is missing` })),
    ...[...ofAny]
      .filter((key) => key in study && !needs.includes(key) && !allows.includes(key))
      .map((key) => ({ path: [key], message: `has no meaning beside "${present[0]}"` })),
  ]);
  const found = series(
    { ...study, levels: study.levels?.toSorted((a, b) => a - b) } as Required<StudyFile>,
    json,
    folder,
  );
  json.refuse(
    found.flatMap(({ label }, k) => {
      if (found.findIndex((other) => other.label === label) === k) return [];
      return {
        path: [study.data ? 'data' : 'methods', k],
        message: `"${label}" is listed twice; give each its own "label"`,
      };
    }),
  );
  return found;
}

function ofCase(study: Required<StudyFile>, json: JsonFile): Series[] {
  const issues: Issue[] = parameterIssues(study.case, study.parameters ?? {}).map(({ path, message }) => ({
    path: ['parameters', ...path],
    message,
  }));
  const tooLarge = memoryProblem({ case: study.case, level: Math.max(...study.levels) });
  if (tooLarge) issues.push({ path: ['levels'], message: tooLarge });
  if ((study.dimension ?? 2) !== 2) issues.push({ path: ['dimension'], message: `must be 2 for ${study.case}` });
  json.refuse(issues);
  return study.methods.map((entry) => {
    const { name, label = name, settings } = typeof entry === 'string' ? { name: entry } : entry;
    const jobs = study.levels.map((level) => caseJob({ ...study, method: name, settings, level }));
    return { label, jobs, quantities: quantityNames(jobs[0]) };
  });
}

const NO_DIMENSION = 'needs the study\'s "dimension", to turn cell counts into spacings';

function ofSolver({ solver, levels, dimension }: Required<StudyFile>, json: JsonFile, folder: string): Series[] {
  const issues: Issue[] = [];
  if (solver.cells && !dimension) issues.push({ path: ['solver', 'cells'], message: NO_DIMENSION });
  if (isAbsolute(solver.table) || normalize(solver.table).split(sep)[0] === '..' || solver.table.includes('{study}')) {
    issues.push({ path: ['solver', 'table'], message: "must lie in the job's own folder, where no stale file can" });
  }
  if (solver.command[0] === '') issues.push({ path: ['solver', 'command', 0], message: 'must name a program' });
  solver.command.forEach((word, k) => {
    // Other braces belong to the command, unless they stand alone or differ from a placeholder only in case.
    const name = /^\{([a-z]+)\}$/i.exec(word)?.[1] ?? /\{(level|study)\}/i.exec(word)?.[1];
    if (name === undefined || name === 'level' || name === 'study') return;
    issues.push({
      path: ['solver', 'command', k],
      message: unknown('placeholder', `{${name}}`, ['{level}', '{study}']),
    });
  });
  json.refuse(issues);
  const jobs = levels.map((level): Job => {
    const fill = (word: string): string =>
      word.replace(/\{(level|study)\}/g, (_, name) => (name === 'level' ? String(level) : folder));
    const cells = solver.cells ? { column: solver.cells, dimension } : undefined;
    return { type: 'command', command: solver.command.map(fill), table: fill(solver.table), cells, level };
  });
  return [{ label: solver.label ?? 'solver', jobs }];
}

function ofData({ data, dimension }: Required<StudyFile>, json: JsonFile): Series[] {
  return data.map(({ label, cells, h, quantities }, k) => {
    if (!cells === !h) json.refuse([{ path: ['data', k], message: 'needs either "cells" or "h"' }]);
    if (cells && !dimension) json.refuse([{ path: ['data', k, 'cells'], message: NO_DIMENSION }]);
    const spacings = h ?? cells?.map((number) => spacing(number, dimension)) ?? [];
    const columns = Object.entries(quantities);
    json.refuse(
      columns
        .filter(([, values]) => values.length !== spacings.length)
        .map(([name, values]) => ({
          path: ['data', k, 'quantities', name],
          message: `has ${count(values.length, 'value')} for ${count(spacings.length, 'grid')}`,
        })),
    );
    const jobs = [...spacings.keys()]
      .sort((a, b) => spacings[b] - spacings[a])
      .map((grid, level): Job => {
        const figures = Object.fromEntries(columns.map(([name, values]) => [name, values[grid]]));
        return {
          type: 'data',
          level,
          run: { cells: cells?.[grid], h: spacings[grid], status: 'converged', quantities: figures },
        };
      });
    return { label, jobs, quantities: Object.keys(quantities) };
  });
}
