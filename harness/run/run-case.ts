import { buildProblem } from '../../cases/case.js';
import type { Field } from '../../references/results.js';
import { methods } from '../../solver/methods/index.js';
import { wallDistribution } from '../../solver/schemes/forces.js';
import { type Solution, solve } from '../../solver/solve.js';
import { finite } from '../checks/evidence.js';
import { caseOf } from '../geometry.js';
import { pictureField, solutionField } from './field.js';
import { type CaseJob, type Product, spacing } from './job.js';
import { measureSolution, wallEntropy } from './measure.js';
import { Trail } from './trail.js';

export interface StepReport {
  readonly step: number;
  readonly residual: number;
}

/** Runs a job of the built-in solver on this thread. `withField` adds the solution, and its part for pictures. */
export function runCase(
  job: CaseJob,
  withField: boolean,
  report?: (step: StepReport) => void,
): Product & { solution?: Field } {
  const started = performance.now();
  const problem = buildProblem(caseOf(job.geometry), job.level, job.parameters);
  const measure = (solution: Solution): Record<string, number> => measureSolution(problem, solution);
  const trail = new Trail(job.tolerance, measure);
  let entries = 0;
  const observe = (solution: Solution, residual: number): void => {
    report?.({ step: Math.max(0, entries++ - 1), residual });
    trail.observe(solution, residual);
  };
  const outcome = solve(problem, methods[job.method], job.settings, { ...job, observe });
  const { status, residuals, work, notes, scheme, q } = outcome;

  const quantities = finite(measure(outcome));
  const iterativeErrors = status === 'converged' && finite(trail.iterativeErrors(residuals, quantities));
  const wall = problem.body && wallDistribution(scheme, q, problem.body.patch);
  const { theory } = problem;
  const { cells } = scheme.domain.mesh;
  const solution = withField ? solutionField(outcome) : undefined;
  return {
    run: {
      settings: job.settings,
      cells,
      h: spacing(cells, 2),
      status,
      ...('message' in outcome && { message: outcome.message }),
      ...(notes.length > 0 && { notes }),
      quantities,
      ...(iterativeErrors && { iterativeErrors }),
      residuals,
      work,
      workUnit: scheme.cost / cells,
      ...(wall?.every(({ cp }) => Number.isFinite(cp)) && {
        wall: {
          x: wall.map(({ x }) => x),
          y: wall.map(({ y }) => y),
          cp: wall.map(({ cp }) => cp),
          entropy: wallEntropy(problem, outcome),
          theory: theory && wall.map(({ x, y }) => theory(x, y)),
        },
      }),
      seconds: (performance.now() - started) / 1000,
    },
    solution,
    field: solution && pictureField(solution, problem.view),
  };
}
