/** `problem.json`: a case on one level, as an outside solver gets it. Blocks and indices count from 1. */
import { type Static, type TNumber, Type } from '@sinclair/typebox';
import { SIDES } from '../solver/index.js';
import { choice, dictionary, explained, Text } from './parts.js';

const number = (description: string): TNumber => Type.Number({ description });
const path = (description: string): typeof Text =>
  Type.String({ minLength: 1, description: `${description}, relative to this file` });
const Count = Type.Integer({ minimum: 1 });
const Point = Type.Array(Type.Number(), { minItems: 1, maxItems: 3 });
const Box = Type.Array(Point, { minItems: 2, maxItems: 2, description: 'The least and the greatest coordinates' });
const State = dictionary(Type.Number(), { description: 'By the names of the columns' });

const Stretch = Type.Object({
  block: Count,
  side: choice(SIDES),
  range: Type.Array(Type.Array(Count, { minItems: 1, maxItems: 3 }), {
    minItems: 2,
    maxItems: 2,
    description: 'The indices of the first and the last node. A boundary that is a whole side has none.',
  }),
});
export type Stretch = Static<typeof Stretch>;

const Join = Type.Object({
  ...Stretch.properties,
  to: Stretch,
  transform: Type.Array(Type.Integer(), {
    description: "As in CGNS: for each of i, j and k, the other block's direction, negative if it runs the other way",
  }),
});
export type Join = Static<typeof Join>;

const ProblemBoundary = Type.Object({
  name: Text,
  tag: Type.Optional(Type.String({ description: "Its own name, if the grid's format does not allow that" })),
  kind: Text,
  ...Type.Partial(Stretch).properties,
  bounds: Box,
  faces: Type.Optional(path('The table of the outer state on each face')),
  state: Type.Optional(State),
  imposes: Type.Optional(Type.Array(Text, { description: 'The parts of the outer state that the condition holds' })),
  riemann: Type.Optional(
    Type.Boolean({ description: 'Whether a Riemann flux with the outer state gives the intended flow' }),
  ),
  note: Type.Optional(Text),
  extras: Type.Optional(path("The table of the further variables on a wall's faces")),
});
export type ProblemBoundary = Static<typeof ProblemBoundary>;

export const REQUIREMENTS = [
  'viscosity',
  'turbulence',
  'axisymmetry',
  'disk',
  'force',
  'vortex',
  'extras',
  'boundary-conditions',
] as const;

export const ProblemFile = Type.Object({
  formatVersion: Type.Literal(1),
  case: Text,
  level: Type.Integer({ minimum: 0 }),
  equations: choice(['euler', 'navier-stokes', 'scalar']),
  dimension: Type.Integer({ minimum: 1, maximum: 3 }),
  gamma: Type.Optional(number('Ratio of specific heats')),
  requires: Type.Array(choice(REQUIREMENTS), {
    description: 'What a solver needs beyond an inviscid flux, walls, the tabulated source and the outer states',
  }),
  parameters: dictionary(Type.Unknown()),
  units: Type.Object({
    system: Type.Literal('nondimensional'),
    soundSpeed: Type.Optional(number('Of the free stream')),
    gasConstant: Type.Optional(number("The R of p = ρRT with which the free stream's temperature is 1")),
  }),
  freeStream: Type.Optional(State),
  viscosity: Type.Optional(
    Type.Object(
      {
        law: choice(['sutherland', 'constant']),
        reynolds: number('Of the free stream, on a length of 1'),
        prandtl: Type.Number(),
        freeStream: number('The dynamic viscosity of the free stream'),
        sutherland: Type.Optional(number("Sutherland's constant over the free stream's temperature")),
        kelvin: Type.Optional(number("The free stream's temperature")),
        turbulence: Type.Optional(
          Type.Object({
            model: choice(['baldwin-lomax', 'spalart-allmaras']),
            prandtl: Type.Number(),
            inflow: Type.Optional(number("Spalart and Allmaras's ν̃ where the flow enters, over the free stream's ν")),
          }),
        ),
      },
      { description: 'The viscous terms have no bulk viscosity' },
    ),
  ),
  axisymmetric: Type.Optional(
    Type.Boolean({
      description:
        'Whether y is the distance from an axis. The solver then adds the source −(ρv/y)(1, u, v, H), and volumes are plane areas',
    }),
  ),
  disk: Type.Optional(
    Type.Object(
      { from: Point, to: Point, ratio: number('Downstream over upstream pressure') },
      {
        description: 'An actuator disk, across which the solver raises the pressure at constant entropy and mass flux',
      },
    ),
  ),
  force: Type.Optional(
    Type.Object(
      {
        work: choice(['tabulated', 'solver'], { description: "Whether sourceEnergy holds the body force's work" }),
      },
      { description: 'A body force, which the tables have in the columns forceX and forceY' },
    ),
  ),
  vortex: Type.Optional(
    Type.Object(
      { centre: Point, chord: Type.Number() },
      { description: "The solver adds the vortex of its own lift to the far field's states" },
    ),
  ),
  extras: Type.Optional(
    Type.Array(Text, {
      description:
        'The variables of further equations. The tables have a first guess under NAME and a source under sourceName, and those of the faces the exact values',
    }),
  ),
  steepening: Type.Optional(
    explained(Point, 'The b of a scalar law div (a u + b u²/2) = 0. The tables have a in the columns ax and ay'),
  ),
  body: Type.Optional(
    Type.Object(
      {
        boundaries: Type.Array(Text),
        centre: Point,
        area: Type.Number(),
        chord: Type.Number(),
        lift: choice(['y', 'z']),
      },
      { description: 'The walls that the forces are of, the centre of moments, and the axis of lift at no incidence' },
    ),
  ),
  grid: path('The file or folder of the grid'),
  gridFormat: Text,
  cellCount: Count,
  nodeCount: Count,
  volume: Type.Number(),
  bounds: Box,
  blocks: Type.Optional(
    Type.Array(Type.Object({ cells: Type.Array(Count), rightHanded: Type.Boolean() }), {
      description: 'The cells of each block of a structured grid along i, j and k',
    }),
  ),
  cells: path('The table of the cells'),
  nodes: path('The table of the nodes'),
  boundaries: Type.Array(ProblemBoundary, {
    description:
      'With Plot3D, a boundary on several sides has an entry for each. With any other format it has one, whose rows follow the faces of its marker',
  }),
  joins: Type.Optional(Type.Array(Join, { description: 'Cuts and joins of blocks, each from both of its sides' })),
  notes: Type.Array(Text, { description: 'What the solver must add, in sentences' }),
});
export type ProblemFile = Static<typeof ProblemFile>;
