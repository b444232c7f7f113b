/**
 * Extrapolation by minimal residual (Lee, Dulikravich and Dorney 1989). Every so often, the last M changes of the conserved
 * variables are added once more, with the weights that make the linearised residual least in L2. In the distributed
 * form (DMR) each equation's part of each change has a weight of its own.
 */

import { Type } from '@sinclair/typebox';
import type { Domain } from '../core/domain.js';
import { allocate, norm } from '../core/fields.js';
import { choice, optionalInteger, SettingError, type ValuesOf } from '../core/settings.js';
import { COST, type Work } from '../core/work.js';
import { solveLeastSquares } from '../linear/least-squares.js';
import { Conserved } from '../physics/conserved.js';
import type { Iteration } from './iteration.js';
import { addLimited } from './step-limit.js';

const [EVERY, COMBINED] = [30, 4];

export const extrapolation = {
  extrapolation: Type.Optional(
    choice(['none', 'dmr', 'single-weight'], {
      description:
        'Extrapolate the last steps to the least residual, with a weight for each equation (dmr) or one for all',
    }),
  ),
  every: optionalInteger([1, Infinity], `Steps between extrapolations; ${EVERY} if left out`),
  combined: optionalInteger([1, 10], `The steps that an extrapolation combines; ${COMBINED} if left out`),
};

/** The size of the change by which the residual is differenced, against the mean size of a cell's conserved variables. */
const NUDGE = 1e-7;

/** Wraps any iteration, through its residual alone. */
export function minimalResidual(
  plain: Iteration,
  settings: ValuesOf<typeof extrapolation>,
  domain: Domain,
  work: Work,
): Iteration {
  const { extrapolation: kind = 'none', every = EVERY, combined = COMBINED } = settings;
  const idle = (['every', 'combined'] as const).find((key) => key in settings);
  if (kind === 'none' && idle) throw new SettingError(idle, 'has no meaning without an extrapolation');
  if (kind === 'none') return plain;
  if (combined > every) throw new SettingError('every', `must be at least combined, which is ${combined}`);
  const cells = new Conserved(domain.equations.gas, domain.mesh.cells, domain.mesh.dimension);
  const { variables } = cells;
  const field = (): Float64Array => allocate(cells.w.length);
  const states = Array.from({ length: combined + 1 }, field);
  /** Each weight's change, as the step that it is of and the equations that it covers. */
  const parts = states
    .slice(1)
    .flatMap((_, step) =>
      kind === 'dmr'
        ? Array.from({ length: variables }, (__, first) => ({ step, first, stride: variables }))
        : { step, first: 0, stride: 1 },
    );
  const columns = parts.map(field);
  const [residual, trial] = [field(), field()];
  const latest = states[states.length - 1];
  let taken = 0;

  /** Sets `trial` to the latest state plus the weighted parts. */
  function combine(weights: readonly number[]): void {
    cells.w.set(latest);
    parts.forEach(({ step, first, stride }, k) => {
      const [before, after, weight] = [states[step], states[step + 1], weights[k]];
      if (weight)
        for (let at = first; at < latest.length; at += stride) cells.w[at] += weight * (after[at] - before[at]);
    });
    cells.update();
    cells.store(trial);
  }

  function extrapolate(q: Float64Array): void {
    residual.set(plain.residual(q));
    const scale = (NUDGE * norm(latest)) / cells.count;
    parts.forEach(({ step, first, stride }, k) => {
      let size = 0;
      for (let at = first; at < latest.length; at += stride)
        size = Math.max(size, Math.abs(states[step + 1][at] - states[step][at]));
      const nudge = size > 0 ? scale / size : 1;
      combine(parts.map((_, other) => (other === k ? nudge : 0)));
      const [column, nudged] = [columns[k], plain.residual(trial)];
      for (let at = 0; at < column.length; at++) column[at] = size > 0 ? (residual[at] - nudged[at]) / nudge : 0;
    });
    combine(solveLeastSquares(columns, residual));
    work.total += cells.count * parts.length * (COST.conversion + parts.length * COST.projection);
    if (!Number.isFinite(norm(trial))) return;
    for (let at = 0; at < q.length; at++) trial[at] -= q[at];
    for (let at = 0; at < q.length; at += variables) addLimited(q, at, trial, at, variables);
    plain.forget?.();
  }

  function remember(q: Float64Array): void {
    const index = states.length - 1 - every + taken;
    if (index < 0) return;
    cells.load(q);
    states[index].set(cells.w);
  }

  return {
    ...plain,
    forget(): void {
      taken = 0;
      plain.forget?.();
    },
    step(q: Float64Array): void {
      if (taken === 0) remember(q);
      plain.step(q);
      taken++;
      remember(q);
      if (taken < every) return;
      taken = 0;
      extrapolate(q);
    },
  };
}
