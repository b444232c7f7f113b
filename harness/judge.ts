import type { Run, Verdict } from '../references/results.js';
import { Unmeasurable } from './checks/check.js';
import { type Check, type Study, seriesFor } from './study/study.js';

/** One verdict for each check and method. A run that went wrong outside every check gets a verdict of its own. */
export function judge({ checks, series }: Pick<Study, 'checks' | 'series'>, runs: readonly Run[]): Verdict[] {
  const judged = new Set<Run>();
  const verdicts = checks.flatMap((check) =>
    seriesFor(check.spec, series).map(({ label }): Verdict => {
      const { spec } = check;
      const own = runs.filter(({ method, level }) => method === label && (spec.levels?.includes(level) ?? true));
      for (const run of own) judged.add(run);
      const quantity = 'quantity' in spec ? spec.quantity : undefined;
      return { kind: spec.kind, ...answer(check, own), method: label, quantity, note: spec.note };
    }),
  );
  const overlooked = runs.filter((run) => run.status !== 'converged' && !judged.has(run));
  return [...verdicts, ...overlooked.map((run) => ({ kind: 'converges', ...unconverged([run]), method: run.method }))];
}

function answer({ question }: Check, runs: readonly Run[]): Omit<Verdict, 'kind'> {
  const wrong = runs.filter(({ status }) => status !== 'converged');
  if (wrong.length > 0) return unconverged(wrong);
  try {
    const { passed, ...finding } = question.judge(runs);
    return { status: passed ? 'pass' : 'fail', ...finding };
  } catch (error) {
    if (error instanceof Unmeasurable) return { status: 'error', message: error.message };
    throw error;
  }
}

function unconverged(runs: readonly Run[]): Pick<Verdict, 'status' | 'message'> {
  const [first, ...others] = runs;
  const also = others.map(({ level, status }) => `level ${level} ${status}, `).join('');
  return {
    status: runs.some(({ status }) => status === 'failed') ? 'error' : 'fail',
    message: `${also}level ${first.level} ${first.status}: ${first.message}`,
  };
}
