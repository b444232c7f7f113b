/** How a study's single figures differ from its baseline's, in the terms that people use for them. */

import type { AcceptedStudy } from '../../../references/baseline.js';
import { stepCount } from '../../../references/quantities.js';
import type { StudyResult } from '../../../references/results.js';
import { historyOf } from '../../checks/rate.js';
import { show } from '../../support/words.js';
import { allowance, direction, figureKey, leadingFirst, type Metric, runKey, WORK } from './figures.js';
import { type Move, nameOf, shareOf } from './move.js';
import { roomOf } from './policy.js';

/** A quantity that the baseline holds is compared, even if its name is that of a timing. */
export function asHeldBy({ figures }: AcceptedStudy, study: StudyResult): StudyResult {
  const runs = study.runs.map((run) => ({
    ...run,
    reported: run.reported?.filter((name) => !Object.hasOwn(figures, `${runKey(run)}: ${name}`)),
  }));
  return { ...study, runs };
}

const isRate = ({ name }: Metric): boolean => name === 'mean rate' || name === 'asymptotic rate';
const stepsForAnOrder = (rate: number): number => -1 / Math.log10(rate);

/** A rate is told in steps. A baseline that has no count of them gives those that its rate would need for today's fall. */
function inSteps(study: StudyResult, held: AcceptedStudy, now: Metric, was: number): Partial<Move> {
  const run = study.runs.find((own) => runKey(own) === runKey(now));
  const [before, after] = [was, now.value].map(stepsForAnOrder);
  if (!run?.residuals || !(before > 0 && after > 0 && Number.isFinite(before + after))) return {};
  const taken = stepCount({ ...run, residuals: run.residuals });
  const counted = held.solvers?.[now.method]?.steps[now.level];
  const needed = counted ?? Math.round((taken * before) / after);
  const percent = `${after > before ? '+' : ''}${show(100 * (after / before - 1), 2)}%`;
  const rates = `${now.name} from ${show(was, 4)} to ${show(now.value, 4)}, ${direction(was, now)}`;
  const share = shareOf(after - before, Math.max(before, after), 0);
  if (now.name !== 'mean rate')
    // The last steps matter less than all of them.
    return {
      share: share / 2,
      said: `${runKey(now)}: at the end, a tenfold fall of the residual takes ${show(after, 3)} steps instead of ${show(before, 3)} (${percent}; ${rates})`,
    };
  const { residuals, steps = residuals.map((_, k) => k) } = historyOf(run);
  const [peak, last] = [residuals.reduce((a, b) => Math.max(a, b)), residuals[residuals.length - 1]];
  return {
    share,
    said: `${runKey(now)}: converges in ${taken} steps instead of ${counted ? '' : 'about '}${needed} (${percent} for each tenfold fall; ${rates})`,
    curve: {
      ...{
        title: `${runKey(now)}: residual, with the baseline's mean rate`,
        along: 'step',
        of: 'relative residual',
        log: true,
      },
      was: { x: [0, before * Math.log10(peak / last)].filter(Number.isFinite), y: [peak, last] },
      now: { x: [...steps], y: [...residuals] },
    },
  };
}

/** The figure on all levels of its solver, before and after. */
function overLevels(figures: readonly Metric[], held: AcceptedStudy, { method, name }: Metric): Move['curve'] {
  const own = figures.filter(
    (other) => other.method === method && other.name === name && held.figures[figureKey(other)],
  );
  const x = own.map(({ level }) => level);
  const [was, now] = [own.map((other) => held.figures[figureKey(other)].value), own.map(({ value }) => value)];
  const [least, most] = [Math.min(...was, ...now), Math.max(...was, ...now)];
  return {
    title: `${method}: ${name}`,
    along: 'level',
    of: name,
    log: least > 0 && most > 30 * least,
    was: { x, y: was },
    now: { x, y: now },
  };
}

/** Only a value that is known to be exact gives a direction that counts. */
function isImprovement(was: number, now: Metric): boolean {
  const { aim, value } = now;
  if (isRate(now) || now.name === WORK) return value < was;
  return Boolean(aim && 'exact' in aim && aim.exact && Math.abs(value - aim.value) < Math.abs(was - aim.value));
}

export function figureMoves(study: StudyResult, held: AcceptedStudy): Move[] {
  const figures = leadingFirst(asHeldBy(held, study));
  const moves = figures.flatMap((now): Move | [] => {
    const [figure, { name, method }] = [figureKey(now), now];
    const was = held.figures[figure];
    if (!was) return { figure, name, now: now.value };
    // The relative tolerance of a rate is that of its steps.
    const size = isRate(now) ? was.value * Math.log(was.value) : was.value;
    const [change, noise] = [now.value - was.value, allowance(was, now)];
    const tolerance = noise + roomOf(study.gate, figure, size || 0);
    if (!(Math.abs(change) > tolerance)) return [];
    return {
      ...{ figure, name, method, tolerance, was: was.value, now: now.value },
      direction: direction(was.value, now),
      share: shareOf(change, Math.max(Math.abs(was.value), Math.abs(now.value)), noise),
      ...(study.gate?.improvements === 'pass' && isImprovement(was.value, now) && { allowed: true }),
      ...(isRate(now) ? inSteps(study, held, now, was.value) : { curve: overLevels(figures, held, now) }),
    };
  });
  // An order or an extrapolation follows from its quantity, and may move if that has only improved.
  const follows = ({ name, method }: Move): boolean => {
    const quantity = /^(?:(?:apparent )?order of|extrapolated) (.*)/.exec(name)?.[1].toLowerCase();
    const own = moves.filter((other) => other.method === method && other.name.toLowerCase() === quantity);
    return own.length > 0 && own.every(({ allowed }) => allowed);
  };
  const present = new Set(figures.map(figureKey));
  const missing = Object.entries(held.figures).filter(([figure]) => !present.has(figure));
  return [
    ...moves.map((move) => (follows(move) ? { ...move, allowed: true } : move)),
    ...missing.map(([figure, { value }]) => ({ figure, name: nameOf(figure), was: value })),
  ];
}
