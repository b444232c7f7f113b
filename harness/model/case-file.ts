/** The format of `NAME.case.json`. */

import { type Static, Type } from '@sinclair/typebox';
import { CommonParameters } from '../../cases/parameters.js';
import { choice, closed, dictionary, explained, Text } from '../../references/parts.js';
import { boundaryFluxes, type Elements, type Grid } from '../../solver/index.js';
import { LIMITS } from '../support/limits.js';

export const CASE_SUFFIX = '.case.json';

export function isCaseFile(name: string): boolean {
  return name.endsWith(CASE_SUFFIX);
}

export const STATE = ['density', 'u', 'v', 'w', 'pressure'] as const;
export const EQUATIONS = ['mass', 'x', 'y', 'z', 'energy'] as const;

/** Of five entries in the order of `STATE` or `EQUATIONS`, those that a flow of this dimension has. */
export function inDimension<Entry>(five: readonly Entry[], dimension: number): Entry[] {
  return five.filter((_, k) => k <= dimension || k === 4);
}

const Formula = Type.Unsafe<string | number>({ type: ['string', 'number'] });
const Optional = Type.Optional(Formula);
const stateKeys = { density: Optional, u: Optional, v: Optional, w: Optional, pressure: Optional };
const State = closed(stateKeys);
const FLUXES = Object.keys(boundaryFluxes) as (keyof typeof boundaryFluxes)[];
const Kind = choice(['exact', 'no-slip', 'symmetry', ...FLUXES]);
const Boundary = closed({
  kind: explained(Kind, 'Of the open kinds, only exact also gives its state to the viscous terms'),
  sides: Type.Optional(
    Type.Array(Text, {
      minItems: 1,
      description:
        "Sides of the grid, such as west or west-2 for one block, or tags of a mesh. The default is the boundary's name",
    }),
  ),
  state: Type.Optional(
    closed(stateKeys, {
      description: 'Formulas for the outer state, in place of the free stream, if there is no exact solution',
    }),
  ),
});
const Positive = Type.Optional(Type.Number({ exclusiveMinimum: 0 }));
const { gamma, mach, alpha, reynolds, viscosity } = CommonParameters.properties;
const few = { maxProperties: LIMITS.formulaNames };

export const CaseFile = closed(
  {
    $schema: Type.Optional(Type.String()),
    formatVersion: Type.Optional(Type.Literal(1)),
    name: explained(Text, 'The name of the case'),
    description: Type.Optional(explained(Text, 'A summary for reports')),
    equations: choice(['euler', 'navier-stokes'], { description: 'The equations of the flow' }),
    dimension: Type.Integer({
      minimum: 1,
      maximum: 3,
      description: 'From 1 to 3. A 1D case runs on a strip between symmetry lines',
    }),
    viscosity: Type.Optional(
      explained(viscosity, 'The law of viscosity. The default is sutherland, and the Prandtl number is 0.72'),
    ),
    parameters: Type.Optional(
      Type.Unsafe<Record<string, number>>({
        ...Type.Partial(Type.Object({ gamma, mach, alpha, reynolds })),
        additionalProperties: Type.Number(),
        ...few,
        description:
          'Named numbers that a study can set, with their defaults. The Navier-Stokes equations need reynolds',
      }),
    ),
    define: Type.Optional(dictionary(Formula, { ...few, description: 'Named parts of formulas, in any order' })),
    grid: closed(
      {
        cells: Type.Optional(
          Type.Array(Type.Integer({ minimum: 1, maximum: 10_000 }), {
            description: 'The cells of level 0 along each direction',
          }),
        ),
        x: explained(Optional, 'A formula in xi, eta and zeta, which run from 0 to 1'),
        y: Optional,
        z: Optional,
        file: Type.Optional(
          Type.String({ minLength: 1, description: 'A Plot3D grid to coarsen, or an SU2 or Gmsh mesh to refine' }),
        ),
        files: Type.Optional(
          Type.Array(Text, {
            minItems: 1,
            maxItems: 31,
            description: 'Or one file for each level, from 0. Each Plot3D level doubles the counts',
          }),
        ),
      },
      {
        description:
          'The cells of level 0, with x, y and z as formulas in xi, eta and zeta from 0 to 1. Or a file: a Plot3D grid to coarsen, or a 2D SU2 or Gmsh mesh to refine. Or files, one for each level',
      },
    ),
    level: Type.Optional(
      Type.Integer({ minimum: 0, maximum: 30, description: 'The level that solve takes by default' }),
    ),
    exact: Type.Optional(
      explained(State, 'The exact solution, as formulas in x, y and z. The source is the divergence of its flux'),
    ),
    sourceFree: Type.Optional(Type.Boolean({ description: 'The exact solution needs no source, which is checked' })),
    freeStream: Type.Optional(
      explained(
        State,
        'The constant state that runs start from and that coefficients refer to. An Euler case with an exact solution may leave it out',
      ),
    ),
    boundaries: dictionary(
      // biome-ignore lint/suspicious/noThenProperty: `then` is a keyword of JSON Schema.
      Type.Unsafe<Static<typeof Kind> | BoundarySpec>({ if: { type: 'object' }, then: Boundary, else: Kind }),
      { ...few, description: 'Each boundary by its name, as a kind or as an object' },
    ),
    body: Type.Optional(
      closed(
        {
          boundary: Text,
          centre: Type.Optional(Type.Array(Type.Number(), { minItems: 2, maxItems: 2, description: 'Of moments' })),
          area: Positive,
          chord: Positive,
        },
        {
          description:
            'The boundary whose forces are measured, the centre of moments, and the reference area and chord',
        },
      ),
    ),
    extras: Type.Optional(
      dictionary(closed({ exact: Formula, equation: Optional }), {
        ...few,
        description:
          'Further variables, each with its exact formula and the left side of its equation, which is then its source',
      }),
    ),
    terms: Type.Optional(
      closed(
        { mass: Optional, x: Optional, y: Optional, z: Optional, energy: Optional },
        { description: "Formulas to add to the left sides of the flow's equations" },
      ),
    ),
    eddyViscosity: explained(Optional, 'A formula to add to the viscosity, with a turbulent Prandtl number of 0.9'),
  },
  { title: 'eulerbench case, version 1' },
);
export type CaseFile = Static<typeof CaseFile>;
export type BoundarySpec = Static<typeof Boundary>;
export type StateSpec = Static<typeof State>;

/** Each boundary in its long form. A 1D case gains the symmetry lines of its strip. */
export function boundariesOf({
  boundaries,
  dimension,
}: CaseFile): (BoundarySpec & { name: string; sides: string[] })[] {
  const all = dimension === 1 ? { ...boundaries, south: 'symmetry' as const, north: 'symmetry' as const } : boundaries;
  return Object.entries(all).map(([name, own]) => ({
    name,
    sides: [name],
    ...(typeof own === 'string' ? { kind: own } : own),
  }));
}

/** A case file with the grids that it names, as plain data. Either list starts at level 0. */
export interface CaseGeometry {
  readonly formulas: CaseFile;
  /** The blocks of each level. */
  readonly grids?: readonly (readonly Grid[])[];
  /** A mesh for each level, or one that is refined. Its patches are the case's boundaries. */
  readonly meshes?: readonly Elements[];
}
