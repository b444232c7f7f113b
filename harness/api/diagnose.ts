/** `eulerbench diagnose`: which part of a multigrid method holds its rate back. */

import { cellsFigure } from '../../reports/figures/field.js';
import { screenPng } from '../../reports/figures/images.js';
import { type CycleRates, type SlowPart, slowPart } from '../../solver/index.js';
import { type CycleExperiments, experimentOnCycle } from '../adapters/builtin/diagnose.js';
import { withinReach } from '../adapters/builtin/job.js';
import { convergenceRate } from '../analysis/rate.js';
import { caseName } from '../problem/geometry.js';
import { OutputFolder } from '../support/output-folder.js';
import type { Warn } from '../support/text.js';
import { type SolveOptions, solveJob } from './solve.js';

export interface CycleDiagnosis extends Pick<CycleRates, 'rates' | 'cyclesPerStep' | 'levels'> {
  readonly case: string;
  readonly method: string;
  readonly level: number;
  readonly cells: number;
  /** The run with its accelerators and safeguards, and the mean factor on its residual. */
  readonly solve: { readonly status: string; readonly rate?: number };
  readonly slowestError: Pick<CycleExperiments, 'variable' | 'place' | 'boundary'>;
  /** The name of the picture in the output folder. */
  readonly picture?: string;
  readonly warnings: readonly string[];
  readonly part: SlowPart;
  /** Where the slow part is the boundary, the patch that matters most. */
  readonly patch?: string;
  readonly conclusion: string;
}

/** The rates hardly depend on the last digits of the state, and a faulty method may never find them. */
export const DIAGNOSE_STOPPING = { tolerance: 1e-8, maxSteps: 300 } as const;

const FILES = { picture: 'diagnose-slowest-error.png', json: 'diagnose.json' };

export async function diagnose(
  options: Omit<SolveOptions, 'threads'>,
  out: string | undefined,
  warn: Warn,
): Promise<CycleDiagnosis> {
  const warnings: string[] = [];
  const say: Warn = (message, level) => {
    warnings.push(message);
    warn(message, level);
  };
  const { job, notes } = withinReach(solveJob({ ...DIAGNOSE_STOPPING, ...options }, say));
  for (const note of notes) say(note);
  const run = (output?: OutputFolder): CycleDiagnosis => {
    output?.requireFree(Object.values(FILES));
    const found = experimentOnCycle(job);
    const { rates, cyclesPerStep, levels, solved, variable, place, boundary, inexact, picture } = found;
    for (const message of found.warnings) say(message);
    if (inexact.length > 0)
      say(`a solve that should be exact fell short, so these rates are rough: ${inexact.join(', ')}`);
    if (boundary.cells > 0.5)
      say('most cells lie beside the boundary, so the parts are hard to tell apart; take a finer level');
    if (output && !picture) say('the grid is too large for a picture');
    const part = slowPart(found);
    const patch = part === 'boundary' ? found.slowestPatch() : undefined;
    const diagnosis: CycleDiagnosis = {
      case: caseName(options),
      method: job.solver.method,
      level: job.level,
      cells: levels[0].cells,
      solve: { status: solved.status, rate: convergenceRate({ residuals: solved.residuals.slice(1) })?.mean },
      rates,
      cyclesPerStep,
      levels,
      slowestError: { variable, place, boundary },
      ...(output && picture && { picture: FILES.picture }),
      warnings,
      part,
      patch,
      conclusion: conclusionOf(part, found, patch),
    };
    if (!output) return diagnosis;
    const files = new Map<string, string | Uint8Array>([[FILES.json, `${JSON.stringify(diagnosis, null, 2)}\n`]]);
    const title = `${diagnosis.case}: the slowest error of ${diagnosis.method}, level ${job.level}`;
    if (picture) files.set(FILES.picture, screenPng(cellsFigure(picture, Object.keys(picture.values)[0], title)));
    output.replace('diagnose', files);
    return diagnosis;
  };
  return out === undefined ? run() : OutputFolder.use(out, warn, run);
}

export function showRate(rate: number): string {
  return rate < 100 ? rate.toFixed(3) : rate.toPrecision(2);
}

/** One sentence, which names no part but the slow one. */
function conclusionOf(part: SlowPart, { rates, solved }: CycleExperiments, patch?: string): string {
  const [step, cycle] = [rates.step, rates.cycle].map(showRate);
  return {
    none:
      solved.status === 'diverged' || solved.status === 'stalled'
        ? `Nothing is slow for a small error, which each step multiplies by ${step}; the solve ${solved.status} on a large one.`
        : `Nothing is slow: each step multiplies the error by ${step}.`,
    boundary: `The slow part is the boundary, most of all "${patch}": without the error beside it, the rate would be ${showRate(rates.idealBoundary)} in place of ${step}.`,
    'defect correction': `The slow part is the defect correction: even with each of its equations solved exactly, the rate would be ${showRate(rates.defectCorrection ?? 0)}, against ${step}.`,
    smoother: `The slow part is the smoother: it leaves ${showRate(rates.smoothing)} of a rough error, and with the rest of the cycle made ideal the rate would still be ${showRate(rates.idealCoarseGrid)}, against ${cycle}.`,
    'coarse grid': `The slow part is the coarse grid: with an ideal one, the cycle's rate would be ${showRate(rates.idealCoarseGrid)} in place of ${cycle}.`,
  }[part];
}
