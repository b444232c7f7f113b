import type { TArray, TInteger, TNumber, TOptional, TSchema } from '@sinclair/typebox';
import { type Static, Type } from '@sinclair/typebox';
import { CONDITIONS } from '../../cases/grid-file/conditions.js';
import { GatePolicy } from '../../references/gate-policy.js';
import { Coordinate } from '../../references/matrix.js';
import {
  closed,
  dictionary,
  explained,
  presentationKeys,
  SUITES,
  Text,
  toleranceKeys,
} from '../../references/parts.js';
import { choice, SIDES } from '../../solver/index.js';
import { adapters } from '../adapters/adapters.js';
import { Timeout } from '../adapters/command/schema.js';
import { Levels } from '../adapters/study-keys.js';
import type { CheckSpec } from '../checks/check.js';
import { checkSpecSchema, Departures } from '../checks/check.js';
import type { FlowChoice } from '../model/job.js';
import { cases } from '../problem/cases.js';
import { parametersSchema } from '../problem/parameters.js';
import { fromCatalogs } from '../support/catalog.js';
import { LIMITS } from '../support/limits.js';
import { batteries } from './batteries/battery.js';

export const stoppingKeys = {
  tolerance: Type.Optional(
    Type.Number({
      exclusiveMinimum: 0,
      exclusiveMaximum: 1,
      description:
        "The residual to reach, as a fraction of the uniform flow's or of an outside solver's first. The default is 1e-8",
    }),
  ),
  maxSteps: Type.Optional(Type.Integer({ minimum: 0, description: 'The most steps of a built-in method' })),
};

export const Dimension = Type.Optional(
  Type.Integer({
    minimum: 1,
    maximum: 3,
    description: 'The dimension of the grids, which turns counts of cells into spacings',
  }),
);

const Index = Type.Optional(Type.Integer({ minimum: 1 }));
const Segment = closed({
  tag: Type.Optional(Type.Union([Text, Type.Integer()], { description: 'A name or number in an unstructured mesh' })),
  block: Index,
  side: Type.Optional(choice(SIDES)),
  from: Index,
  to: Index,
  fromLayer: Index,
  toLayer: Index,
  kind: choice(CONDITIONS, { description: 'If any boundary is a body, the forces are of those walls alone' }),
});

export const geometryKeys = {
  shape: Type.Optional(
    Type.String({ minLength: 1, description: 'A NACA name such as naca2412, or a file of coordinates' }),
  ),
  grid: Type.Optional(Type.String({ minLength: 1, description: 'A Plot3D, SU2 or Gmsh file' })),
  boundaries: Type.Optional(
    Type.Array(Segment, {
      minItems: 1,
      description: 'The boundaries of the grid; found by its loops and names if left out',
    }),
  ),
};

const Values = Type.Array(Coordinate, { minItems: 1 });
const Selector = dictionary(Type.Union([Coordinate, Values]), {
  minProperties: 1,
  description: 'The points of the matrix that have one of these values for each key',
});
export type Selector = Static<typeof Selector>;

const steps = (step: TNumber | TInteger): TOptional<TArray<TNumber | TInteger>> =>
  Type.Optional(Type.Array(step, { minItems: 2, maxItems: LIMITS.grids, uniqueItems: true }));

/** The keys that turn one study into many. They are read first, as any other key may still hold a placeholder. */
const campaignKeys = {
  name: explained(Text, 'The name of the study, which no other in the call may have'),
  matrix: Type.Optional(
    dictionary(Values, { minProperties: 1, description: 'A list of values for each key. Every combination is run' }),
  ),
  exclude: Type.Optional(
    Type.Array(Selector, { description: 'Selectors of the points of the matrix that are not run' }),
  ),
  refine: Type.Optional(
    closed(
      { timeStep: steps(Type.Number({ exclusiveMinimum: 0 })), degree: steps(Type.Integer({ minimum: 0 })) },
      {
        minProperties: 1,
        maxProperties: 1,
        description: 'Time steps or degrees that take the place of the levels, on one grid',
      },
    ),
  ),
};
export const Campaign = Type.Object({
  ...campaignKeys,
  checks: Type.Optional(Type.Array(Type.Object({ when: Type.Optional(Selector) }))),
});
export type Campaign = Static<typeof Campaign>;

/** This key is read before any other, as the plug-ins decide what the others may hold. */
export const PluginKeys = Type.Object({
  plugins: Type.Optional(
    Type.Array(Text, { description: 'TypeScript or JavaScript files that add cases, quantities, checks and more' }),
  ),
});

/** The keys that do not depend on what is registered. */
const FixedKeys = Type.Object({
  $schema: Type.Optional(Type.String()),
  formatVersion: Type.Optional(Type.Literal(1)),
  extends: Type.Optional(Type.String({ minLength: 1, description: 'A file whose keys this study inherits' })),
  ...PluginKeys.properties,
  ...campaignKeys,
  description: Type.Optional(Type.String({ description: 'A summary for the report' })),
  ...presentationKeys,
  departures: Departures,
  suite: Type.Optional(choice(SUITES, { description: 'The smallest suite that runs the study. The default is quick' })),
  levels: Levels,
  order: Type.Optional(
    Type.Number({ minimum: 1, maximum: 20, description: "With a battery: the solver's formal order" }),
  ),
  timeout: Timeout,
  effort: Type.Optional(
    Type.Number({
      minimum: 1e-6,
      maximum: 1e6,
      description: 'A factor on the estimated cost of its runs, for dealing shards. The default is 1',
    }),
  ),

  ...geometryKeys,
  grid: Type.Optional(
    Type.Union([Text, Type.Array(Text, { minItems: 1, maxItems: LIMITS.grids })], {
      description: 'A Plot3D, SU2 or Gmsh file; or a family, as a list from the coarsest or a name with {level}',
    }),
  ),
  ...stoppingKeys,
  dimension: Dimension,
  gate: Type.Optional(GatePolicy),
  noise: Type.Optional(
    closed(toleranceKeys, { description: 'How far a quantity may stray from a baseline by round-off' }),
  ),
});

/** A study also has the key of each adapter that it uses. */
export type StudyFile = Static<typeof FixedKeys> & {
  readonly case?: string;
  readonly battery?: string;
  readonly parameters?: FlowChoice['parameters'];
  readonly checks?: readonly CheckSpec[];
};

/** A registered name, or the path of a case file. */
export const caseNames = (): TSchema =>
  Type.Unsafe({
    if: { type: 'string', pattern: '\\.case\\.json$' },
    else: choice([...cases.names(), 'airfoil']),
    description: 'The name of a case, or a file NAME.case.json',
  });

export const studySchema = fromCatalogs(() => {
  const keys = {
    ...FixedKeys.properties,
    case: Type.Optional(caseNames()),
    battery: Type.Optional(choice(batteries.names(), { description: 'A battery, in place of a case and checks' })),
    parameters: Type.Optional(parametersSchema()),
    ...Object.fromEntries(adapters.values().map(({ key, schema }) => [key, Type.Optional(schema())])),
    checks: Type.Optional(Type.Array(checkSpecSchema(), { minItems: 1, description: 'The checks to judge' })),
  };
  return Type.Unsafe<StudyFile>({ ...closed(keys, { title: 'eulerbench study, version 1' }) });
});
