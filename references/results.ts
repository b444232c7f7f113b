/** What `verify` stores. These objects allow further keys, so that a later version can add to them. */

import { type Static, Type } from '@sinclair/typebox';
import { choice } from '../solver/index.js';
import { Baseline } from './baseline.js';
import { FieldSamples, FieldSketch } from './field-probes.js';
import { BatteryPart, Breakdown, Diagnosis, Finding } from './findings.js';
import { GatePolicy } from './gate-policy.js';
import { BASES, OUTCOMES } from './grounds.js';
import { MatrixPoint } from './matrix.js';
import { dictionary, explained, presentationKeys, SUITES, toleranceKeys } from './parts.js';
import { Plot } from './plots.js';
import { Reference, Source } from './reference.js';

const Numbers = Type.Array(Type.Number());
const Figures = dictionary(Type.Number());
const Settings = dictionary(Type.Union([Type.String(), Type.Number(), Type.Boolean()]));

const Warnings = Type.Optional(Type.Array(Type.String(), { description: 'Doubts, each of which fails a strict call' }));
const Taken = Type.Optional(Type.Array(Type.String(), { description: 'How the files were read' }));
const Status = choice(['converged', 'stalled', 'diverged', 'capped', 'failed']);

const Approach = Type.Object({
  cycles: Numbers,
  distances: Type.Array(Type.Number(), {
    description: 'The furthest that it is from its last value, from each cycle on',
  }),
  end: Type.Number({ description: 'The cycle of its last value' }),
  last: Type.Number(),
  beyond: Type.Optional(Type.Number({ description: 'How far it may still move, by its own history' })),
});
export type Approach = Static<typeof Approach>;
const Approaches = Type.Optional(dictionary(Approach, { description: 'How each quantity converged, if a check asks' }));

/** A second way to read a run's files. No check passes unless it does so under both readings. */
const Doubt = Type.Object({
  topic: Type.String({ description: 'The same in the runs of all levels' }),
  message: Type.String({ description: 'The two readings, and the key that settles which is meant' }),
  otherwise: Type.Object(
    {
      status: Type.Optional(Status),
      message: Type.Optional(Type.String()),
      quantities: Type.Optional(Figures),
      iterativeErrors: Type.Optional(Figures),
      approaches: Approaches,
      residuals: Type.Optional(Numbers),
      steps: Type.Optional(Numbers),
    },
    { description: 'What the second reading puts in place of the keys of the run' },
  ),
});

const Limit = Type.Number({ description: 'The largest stable CFL number' });

/** Experiments on a solver, which checks hold against theory, and on its flow field. */
const Probes = Type.Object({
  sketch: Type.Optional(FieldSketch),
  samples: Type.Optional(FieldSamples),
  amplification: Type.Optional(
    Type.Object(
      { axisLimit: Limit, realAxisLimit: Type.Optional(Limit), limit: Limit, factors: Numbers },
      { description: 'What one Runge-Kutta step does to each wave; axisLimit is without dissipation and smoothing' },
    ),
  ),
  correction: Type.Optional(
    Type.Object(
      { factors: Numbers, diagonal: Numbers, eigenvalues: Type.Object({ x: Numbers, y: Numbers }) },
      { description: 'What one step of defect correction does to each wave, and its eigenvalues on a small grid' },
    ),
  ),
});
export type Probes = Static<typeof Probes>;
export type ProbeName = keyof Probes | 'approaches';

export const Run = Type.Object({
  method: Type.String({ description: "The method's label in the study" }),
  settings: Type.Optional(explained(Settings, 'The settings of a built-in method')),
  solverVersion: Type.Optional(Type.String({ description: 'The version that the solver printed' })),
  program: Type.Optional(
    Type.String({ description: "A digest of the solver's program, and of the files that it depends on" }),
  ),
  configuration: Type.Optional(
    Type.Array(Type.String(), {
      description: "On an outside solver's finest run: its command, and the lines of its filled-in input",
    }),
  ),
  parameters: Type.Optional(explained(Settings, "The method's own parameters of the case")),
  level: Type.Integer(),
  refined: Type.Optional(
    Type.Object(
      { name: choice(['timeStep', 'degree']), value: Type.Number() },
      { description: 'What its study refines in place of the grid' },
    ),
  ),
  cells: Type.Optional(Type.Number()),
  uniformCells: Type.Optional(
    Type.Number({ description: "On an adapted grid or an unstructured mesh: the cells of its level's uniform grid" }),
  ),
  layers: Type.Optional(Type.Integer({ description: 'The cells along z of an extruded grid' })),
  partialLevels: Type.Optional(Type.Integer({ description: 'On an adapted grid: the levels above its largest cells' })),
  unknowns: Type.Optional(Type.Number({ description: 'For each variable, if a cell has more than one' })),
  h: Type.Optional(Type.Number({ exclusiveMinimum: 0, description: 'Grid spacing; only its ratios matter' })),
  status: explained(
    Status,
    'How the run ended. It is capped at the step limit, and failed after a crash, a time-out or a faulty file',
  ),
  message: Type.Optional(Type.String({ description: 'Why and where a run did not converge' })),
  meantToFail: Type.Optional(Type.Boolean({ description: 'Its study expects it not to converge' })),
  notes: Type.Optional(Type.Array(Type.String(), { description: 'Remarks, such as the safeguards that it used' })),
  taken: Taken,
  warnings: Warnings,
  doubts: Type.Optional(Type.Array(Doubt, { description: 'Each second way to read its files' })),
  unsolved: Type.Optional(
    Type.String({ description: 'Why its flow looks like a first guess, so that an error of 0 shows no order' }),
  ),
  quantities: explained(Figures, 'The measured values, by name'),
  reported: Type.Optional(
    Type.Array(Type.String(), { description: 'The quantities that the solver gave itself, which may be timings' }),
  ),
  iterativeErrors: Type.Optional(explained(Figures, "An estimate of each quantity's iterative error")),
  approaches: Approaches,
  takenAtWord: Type.Optional(
    Type.Boolean({ description: 'A value with no estimate of its iterative error counts as settled' }),
  ),
  fromField: Type.Optional(
    Type.Boolean({ description: 'The quantities that it has not reported were measured of its field file' }),
  ),
  rounding: Type.Optional(
    Type.Object(
      { of: Type.String(), relative: Type.Number() },
      { description: 'The cause and the largest size of the rounding in its field file' },
    ),
  ),
  ownStopping: Type.Optional(
    Type.Boolean({ description: 'The solver chose when to stop, so its status is read from its history' }),
  ),
  unreadable: Type.Optional(
    dictionary(Type.Object({ problem: Type.String(), broken: Type.Boolean({ description: 'A NaN or an infinity' }) }), {
      description: 'The quantities that were no finite number',
    }),
  ),
  residuals: Type.Optional(
    explained(
      Numbers,
      "Fractions of the uniform flow's residual: 1, then the first guess's, then one for each step or new start",
    ),
  ),
  steps: Type.Optional(
    explained(Numbers, 'For an outside solver, the step of each residual. A history of over 2000 entries is thinned'),
  ),
  log: Type.Optional(Type.String({ description: "An outside solver's output, relative to this file" })),
  work: Type.Optional(explained(Numbers, 'The work units spent up to each residual')),
  workUnit: Type.Optional(Type.Number({ description: "In first-order upwind residuals on its level's uniform grid" })),
  wall: Type.Optional(
    Type.Object(
      {
        x: Numbers,
        y: Numbers,
        cp: Numbers,
        cf: Type.Optional(Numbers),
        entropy: Type.Optional(Numbers),
        theory: Type.Optional(Numbers),
      },
      { description: 'The values along a plane body, with the cp of theory if the case has one' },
    ),
  ),
  lines: Type.Optional(
    dictionary(dictionary(Numbers), { description: 'Columns of values along lines, by the name of the line' }),
  ),
  lineErrors: Type.Optional(
    dictionary(Type.Number(), { description: 'The largest iterative error of each LINE.COLUMN, the wall included' }),
  ),
  forces: Type.Optional(
    Type.Object({ cl: Numbers, cd: Numbers }, { description: 'At each residual, for a method of high order' }),
  ),
  modelAngle: Type.Optional(
    Type.Number({ description: 'Of the stream, if the run is the model problem of Fourier analysis' }),
  ),
  probes: Type.Optional(
    explained(Probes, "What checks and the gate had measured of the solver's step and of its field"),
  ),
  breakdown: Type.Optional(Breakdown),
  field: Type.Optional(
    Type.String({
      pattern: '^fields/[a-z0-9-]+\\.json$',
      description: 'The file with its flow field, relative to this file',
    }),
  ),
  seconds: Type.Optional(
    Type.Number({ description: 'The wall time, for a cached run that of when it ran. It decides no verdict' }),
  ),
});
export type Run = Static<typeof Run>;

/** A figure that is not as the baseline has it. A missing one has no `now`, and a new one no `was`. */
export const Change = Type.Object({
  figure: Type.String(),
  was: Type.Optional(Type.Number()),
  now: Type.Optional(Type.Number()),
  tolerance: Type.Optional(Type.Number()),
  direction: Type.Optional(Type.String({ description: 'Such as "towards the exact 0" or "slower"' })),
  allowed: Type.Optional(Type.Boolean({ description: "The study's gate lets it pass, as an improvement" })),
});
export type Change = Static<typeof Change>;

const Outcome = Type.Optional(choice(OUTCOMES, { description: 'Against a published source' }));

/** What a check found, apart from whether that passes. */
const Observation = Type.Object({
  kind: Type.String(),
  message: Type.String({ description: 'What was measured and what was expected' }),
  method: Type.Optional(Type.String()),
  against: Type.Optional(Type.String()),
  quantity: Type.Optional(Type.String()),
  note: Type.Optional(Type.String()),
  line: Type.Optional(Type.Integer({ minimum: 1, description: 'Of the check in its study file' })),
  basis: Type.Optional(choice(BASES, { description: 'What its limit rests on' })),
  source: Type.Optional(Source),
  outcome: Outcome,
  departures: Type.Optional(Type.Array(Type.String(), { description: "From the source's set-up" })),
  knownDifference: Type.Optional(Type.String({ description: 'Why the gate is not the reference figure' })),
  figures: Type.Optional(explained(Figures, 'The measured numbers, by name')),
  beside: Type.Optional(
    Type.Array(
      Type.Object({ figure: Type.String(), ours: Type.Number(), reference: Type.String(), outcome: Outcome }),
      {
        description: 'The measured figures beside those of the source',
      },
    ),
  ),
  target: Type.Optional(
    Type.Object({ value: Type.Number(), exact: Type.Boolean() }, { description: 'What the quantity should be' }),
  ),
  changes: Type.Optional(Type.Array(Change, { description: 'Each difference from the baseline, worst first' })),
  warnings: Warnings,
  plot: Type.Optional(explained(Plot, 'The data of its chart')),
});
export type Observation = Static<typeof Observation>;

export const Verdict = Type.Object({
  ...Observation.properties,
  status: choice(['pass', 'fail', 'error'], { description: 'A check that could not be judged has the status error' }),
});
export type Verdict = Static<typeof Verdict>;

export const StudyResult = Type.Object({
  name: Type.String(),
  description: Type.Optional(Type.String()),
  ...presentationKeys,
  file: Type.Optional(Type.String({ description: 'From the top of the repository' })),
  case: Type.Optional(Type.String()),
  parameters: Type.Optional(Settings),
  suite: Type.Optional(choice(SUITES)),
  noise: Type.Optional(Type.Object(toleranceKeys)),
  gate: Type.Optional(GatePolicy),
  taken: Taken,
  warnings: Warnings,
  battery: Type.Optional(BatteryPart),
  matrix: Type.Optional(MatrixPoint),
  runs: Type.Array(Run, { description: 'One run for each solver and level' }),
  checks: Type.Array(Verdict, { minItems: 1, description: 'The verdicts' }),
  comparisons: Type.Optional(
    Type.Array(Observation, { description: 'Figures that differ from a published one, or are not comparable with it' }),
  ),
  diagnoses: Type.Optional(
    Type.Array(Diagnosis, { description: 'The error and its order by region, for a failed check of accuracy' }),
  ),
});
export type StudyResult = Static<typeof StudyResult>;

/** What `merge` needs, beside the runs, to know a shard's fellows and to judge them. */
export const Shard = Type.Object({
  index: Type.Integer({ minimum: 1 }),
  count: Type.Integer({ minimum: 1, maximum: 10_000 }),
  build: Type.String({ description: "A digest of eulerbench's code" }),
  edits: Type.Optional(Type.String({ description: 'A digest of the uncommitted changes' })),
  suite: choice(SUITES),
  partial: Type.Boolean(),
  strict: Type.Optional(Type.Boolean()),
  ended: Type.Optional(Type.String({ description: 'When its last run was over' })),
  baseline: Type.Optional(Baseline),
  studies: Type.Array(
    Type.Object({
      digest: Type.String({ description: 'Of the study and the files that it names' }),
      mentioned: Type.Optional(Type.String({ description: 'A digest of the further files that its command mentions' })),
      series: Type.Array(Type.Object({ label: Type.String(), levels: Type.Array(Type.Integer(), { minItems: 1 }) }), {
        minItems: 1,
      }),
      checks: Type.Array(Type.Object({ spec: Type.Unknown(), line: Type.Optional(Type.Integer({ minimum: 1 })) }), {
        minItems: 1,
      }),
      references: dictionary(Reference),
    }),
    { description: 'One for each study of the results' },
  ),
});
export type Shard = Static<typeof Shard>;

export const Results = Type.Object(
  {
    formatVersion: Type.Literal(1),
    environment: Type.Object({
      eulerbench: Type.String(),
      node: Type.String(),
      platform: Type.String(),
      cpu: Type.String(),
      date: Type.String(),
      commit: Type.Optional(Type.String({ description: 'Of the folder that it ran in; ends in -dirty after edits' })),
      plugins: Type.Optional(
        Type.Array(
          Type.Object({
            file: Type.String({ description: 'From the top of the repository; its name alone if it lies outside' }),
            digest: Type.String({ description: 'Of its file, and of those that it imports or depends on' }),
            adds: Type.Array(Type.String(), { description: 'Such as cases or checks' }),
          }),
        ),
      ),
    }),
    findings: Type.Optional(Type.Array(Finding, { description: 'Likely causes of the failures, likeliest first' })),
    studies: Type.Array(StudyResult, { minItems: 1, description: 'Each study with its runs and its verdicts' }),
    warnings: Warnings,
    trends: Type.Optional(Type.Literal('trends.json', { description: 'The figures over time, beside this file' })),
    shard: Type.Optional(explained(Shard, 'What merge needs of a shard')),
  },
  { title: 'eulerbench results, version 1' },
);
export type Results = Static<typeof Results>;

export const Field = Type.Object(
  {
    formatVersion: Type.Literal(1),
    nodes: Type.Array(Type.Number(), { description: 'x, y pairs' }),
    cells: Type.Array(Type.Array(Type.Integer({ minimum: 0 }), { minItems: 3 }), {
      minItems: 1,
      description: "Each cell's nodes, in order round it",
    }),
    values: dictionary(Numbers, { description: 'One value per cell, by the name of the variable' }),
    at: Type.Optional(Type.Literal('nodes', { description: 'The values are one per node instead' })),
    view: Type.Object({ left: Type.Number(), right: Type.Number(), bottom: Type.Number(), top: Type.Number() }),
  },
  { title: 'eulerbench flow field, version 1' },
);
export type Field = Static<typeof Field>;

/** How the name of a field's error starts. */
export const ERROR_IN = 'error in ';
