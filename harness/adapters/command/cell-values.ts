/** A table with a row for each cell or node, as a snapshot. */

import type { Vector } from '../../../solver/index.js';
import { minus, vectorAt } from '../../../solver/index.js';
import { plainName, requireColumn, wholeColumn, type Zone } from '../../formats/table/table.js';
import { standardOf } from '../../measure/quantity.js';
import { inCaseUnits, statedErrorsOf } from '../../measure/units.js';
import type { FlowChoice } from '../../model/job.js';
import { nodeWeights } from '../../model/mesh.js';
import type { Snapshot, Variables } from '../../model/snapshot.js';
import type { CaseMesh } from '../../problem/meshes.js';
import { InputError } from '../../support/errors.js';
import { refuseFirstGuess } from './first-guess.js';
import type { Outputs } from './outputs.js';
import { pointTable } from './quantities.js';
import type { CELL_VARIABLES, CommandSpec } from './schema.js';

type CellValuesSpec = NonNullable<CommandSpec['cellValues']>;
type CellVariable = (typeof CELL_VARIABLES)[number];
type ColumnReader = (variable: CellVariable) => number[] | undefined;
type Places = Pick<Snapshot, 'places' | 'weights'>;

const NAMES: Record<CellVariable, RegExp> = {
  x: /^(?:x|cx|xc|xcoordinate)$/,
  y: /^(?:y|cy|yc|ycoordinate)$/,
  z: /^(?:z|cz|zc|zcoordinate)$/,
  volume: /^(?:cell)?(?:volume|vol|area)$|^weight$/,
  density: /^(?:density|rho|ρ)$/,
  pressure: /^(?:pressure|p)$/,
  u: /^(?:u|ux|velocityx|xvelocity)$/,
  v: /^(?:v|uy|velocityy|yvelocity)$/,
  w: /^(?:uz|velocityz|zvelocity)$/,
};

/** With a case, the table must have a row for each cell or node of its `grid`. Without one, it must have at least `cells` rows. */
export function readCellValues(
  spec: CellValuesSpec,
  outputs: Outputs,
  { flow: choice, grid, cells = 0 }: { flow?: FlowChoice; grid?: CaseMesh; cells?: number },
): Snapshot {
  const counts = grid ? [grid.volumes.cells, grid.mesh.points.length / grid.mesh.dimension] : [cells];
  const zone = pointTable(spec.file, outputs, counts);
  const { file, lines } = zone;
  if (grid && !counts.includes(lines.length))
    throw new InputError(
      `${file}: it has ${lines.length} rows, but the grid has ${counts[0]} cells and ${counts[1]} nodes`,
    );
  if (!grid && lines.length < cells) throw new InputError(`${file}: it has ${lines.length} rows for ${cells} cells`);
  const at = grid && lines.length !== counts[0] ? 'nodes' : 'cells';
  const taken = new Set<string>();
  const read = columnReader(spec, zone, taken, grid?.mesh.dimension === 3);
  const { isOrdered, ...places } = findPlaces(
    zone,
    read,
    grid && (at === 'nodes' ? nodePlaces(grid) : cellPlaces(grid)),
  );
  const { flow, law } = standardOf(choice);
  const snapshot: Snapshot = {
    file,
    at,
    ...places,
    mesh: isOrdered ? grid?.mesh : undefined,
    ...(law
      ? scalarValues(zone, read, grid)
      : {
          ...inCaseUnits(flow || spec.freeStream ? flowValues(read, grid) : {}, spec, flow, outputs.warn),
          errors: statedColumns(zone),
        }),
  };
  outputs.warn(`${file}: took ${[...taken].join(', ')}${grid ? ` at the ${at}` : ''}`, 'note');
  refuseFirstGuess(snapshot, flow, grid?.volumes, outputs.warn);
  // A scalar law's extrema are sought among the neighbours of the grid's own cells.
  return law && grid && isOrdered && at === 'cells' ? { ...snapshot, ...cellPlaces(grid) } : snapshot;
}

/** The norms that a table of a flow cannot give for lack of a column, but for those that the solver has `reported` itself. */
export function missingNorms(
  { file, values, errors = {} }: Snapshot,
  reported: readonly string[],
): [string, { problem: string; broken: boolean }][] {
  const own = reported.map((name) => name.toLowerCase());
  const missing = (['density', 'pressure'] as const).filter((variable) => !values[variable] && !errors[variable]);
  const problem = `${file}: no column was taken as ${missing.join(' or ')}; name yours under "columns"`;
  const norms = missing.flatMap((variable) => ['L1', 'L2', 'Max'].map((norm) => variable + norm));
  return norms.filter((name) => !own.includes(name.toLowerCase())).map((name) => [name, { problem, broken: false }]);
}

/** `taken` hears of each column that is read. A bare `w` is a velocity only in a 3D case. */
function columnReader({ columns }: CellValuesSpec, zone: Zone, taken: Set<string>, is3d: boolean): ColumnReader {
  return (variable) => {
    const name = columns?.[variable];
    const fits = (plain: string): boolean => NAMES[variable].test(plain) || (is3d && plain === variable);
    const found = name ? [requireColumn(zone, name)] : zone.columns.filter((column) => fits(plainName(column.name)));
    if (found.length > 1) {
      throw new InputError(
        `${zone.file}: "${found[0].name}" and "${found[1].name}" could both be ${variable}; name one under "columns"`,
      );
    }
    if (found.length === 0) return undefined;
    taken.add(`"${found[0].name}" as ${variable}`);
    const values = wholeColumn(zone, found[0]);
    const wrong = ['volume', 'density', 'pressure'].includes(variable) ? values.findIndex((value) => value <= 0) : -1;
    if (wrong >= 0)
      throw new InputError(`${zone.file}:${zone.lines[wrong]}: the ${variable} is ${values[wrong]}, not above 0`);
    return values;
  };
}

const cellPlaces = ({ volumes }: CaseMesh): Places => ({ places: volumes.centre, weights: volumes.volume });

const nodePlaces = ({ mesh, volumes }: CaseMesh): Places => ({
  places: mesh.points,
  weights: nodeWeights(mesh, volumes.volume),
});

/** Rows without volumes must be the cells or the nodes of the case's grid, in the order of its file. */
function findPlaces(zone: Zone, read: ColumnReader, own?: Places): Places & { isOrdered: boolean } {
  const dimension = own ? own.places.length / own.weights.length : 2;
  const axes = (['x', 'y', 'z'] as const).slice(0, dimension).map(read);
  const given = axes.every(Boolean) ? zone.lines.flatMap((_, row) => axes.map((axis) => axis?.[row] ?? 0)) : undefined;
  const weights = read('volume');
  if (!own) {
    if (!weights) throw new InputError(`${zone.file}: norms need a column "volume", or another named under "columns"`);
    return { places: given ?? [], weights, isOrdered: false };
  }
  const offset = (row: number): Vector =>
    minus(vectorAt(given ?? own.places, row, dimension), vectorAt(own.places, row, dimension));
  const stray = zone.lines.findIndex(
    (_, row) => Math.hypot(...offset(row)) > 0.5 * own.weights[row] ** (1 / dimension),
  );
  if (given && weights) return { places: given, weights, isOrdered: stray < 0 };
  if (stray >= 0)
    throw new InputError(
      `${zone.file}:${zone.lines[stray]}: the rows are not in the grid's order, so they need a column "volume"`,
    );
  return { places: own.places, weights: weights ?? own.weights, isOrdered: true };
}

function scalarValues(zone: Zone, read: ColumnReader, grid?: CaseMesh): Pick<Snapshot, 'values' | 'volumes'> {
  const u = read('u');
  if (!u) throw new InputError(`${zone.file}: a scalar law needs a column "u", or another named under "columns"`);
  return { values: { u: Float64Array.from(u) }, volumes: grid?.volumes };
}

function flowValues(read: ColumnReader, grid?: CaseMesh): Variables {
  const [density, pressure, u, v, w] = (['density', 'pressure', 'u', 'v', 'w'] as const).map((variable) => {
    const values = read(variable);
    return values && Float64Array.from(values);
  });
  // Without a case only the speed matters, and a flow may have one, two or three components.
  if (!grid) return { density, pressure, u, v: v ?? u?.map(() => 0), w };
  return grid.mesh.dimension === 3 ? { density, pressure, ...(w && { u, v, w }) } : { density, pressure, u, v };
}

function statedColumns(zone: Zone): Snapshot['errors'] {
  return statedErrorsOf(
    zone.columns.map(({ name }) => name),
    (name) => wholeColumn(zone, requireColumn(zone, name)),
  );
}
