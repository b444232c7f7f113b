/** A snapshot as it is written to a file, and the flat part of it that is drawn. */

import type { Box } from '../../cases/case.js';
import type { Field } from '../../references/results.js';
import { ERROR_IN } from '../../references/results.js';
import { extent } from '../../solver/index.js';
import type { CellMesh } from '../model/mesh.js';
import { unpackCorners } from '../model/mesh.js';
import { faceGeometry } from '../model/shapes.js';
import type { MeshValues, Snapshot } from '../model/snapshot.js';
import { flowReader } from '../model/snapshot.js';
import { localErrors } from './quantities/norms.js';
import { scalarErrors } from './quantities/scalar.js';
import type { Standard } from './quantity.js';

/** A finer grid than this shows no more in a picture, and its field file would be huge. */
export const MOST_PICTURED_CELLS = 300_000;

/** The variable that each picture shows, by its title. */
const TITLES = { flow: { 'Mach number': 'mach', density: 'density' }, law: { u: 'u' } };

/** The values on their mesh, with the Mach number and entropy of a gas. Nothing without a mesh, or if a value is not finite. */
export function meshValuesOf({ mesh, at, values, resampled }: Snapshot, { flow }: Standard): MeshValues | undefined {
  const given = at === 'quadrature' ? resampled : mesh && { mesh, at, values };
  if (!given) return undefined;
  const { density, pressure, u, v, w } = given.values;
  const flowAt = flowReader(given.values);
  const derived = flow &&
    density &&
    pressure && {
      mach: u && v && density.map((_, k) => flow.gas.mach(flowAt(k))),
      entropy: density.map((_, k) => flow.gas.entropy(flowAt(k))),
    };
  const columns = Object.entries({ density, pressure, ...derived, u, v, w }).filter(([, column]) => column);
  const isSound = columns.every(([, column]) => column?.every(Number.isFinite));
  return isSound ? { ...given, values: Object.fromEntries(columns) } : undefined;
}

/** A 3D flow is shown by the pressure on the upper side of its body, or else by the side of the domain that faces −z. */
export function pictureOf(snapshot: Snapshot, standard: Standard): Field | undefined {
  const whole = (snapshot.mesh?.types.length ?? 0) <= MOST_PICTURED_CELLS && meshValuesOf(snapshot, standard);
  if (!whole) return undefined;
  const { mesh, at, values } = whole;
  const { body, view, extruded } = standard.flow ?? {};
  const columns = Object.entries(TITLES[standard.law ? 'law' : 'flow']).flatMap(([title, name]): Shown['columns'] => {
    const column = values[name];
    return column ? [[title, column]] : [];
  });
  columns.push(...errorColumn(snapshot, whole, standard));
  if (mesh.dimension === 1) return stripField(mesh, at, columns);
  if (mesh.dimension === 2) return flatField(mesh, { cells: unpackCorners(mesh), at, columns }, view);

  const patch = mesh.patches.find(({ name }) => name === body?.patch);
  const { wall } = snapshot;
  if (patch && wall && !extruded) {
    const isUpper = (_: unknown, face: number): boolean => wall[face].sy < 0;
    const cp = wall.filter(isUpper).map((point) => point.cp);
    const cells = unpackCorners(patch).filter(isUpper);
    return flatField(mesh, { cells, at: 'cells', columns: [['cp on the upper side', cp]], up: body?.zUp ? 1 : 2 });
  }
  const faces = mesh.patches
    .flatMap((own) => unpackCorners(own).map((corners, k) => ({ corners, cell: own.cells?.[k] ?? 0 })))
    .filter(({ corners }) => facesBack(mesh, corners));
  const behind = columns.map(([title, column]): Shown['columns'][number] => [
    title,
    at === 'nodes' ? column : faces.map(({ cell }) => column[cell]),
  ]);
  return flatField(mesh, { cells: faces.map(({ corners }) => corners), at, columns: behind }, view);
}

/** The error against the exact solution, or else in entropy. */
function errorColumn(snapshot: Snapshot, { mesh, values }: MeshValues, { flow, law }: Standard): Shown['columns'] {
  const drawn = snapshot.resampled
    ? { at: 'nodes' as const, values, places: mesh.points, weights: values.density ?? [] }
    : snapshot;
  if (law) return values.u ? [[`${ERROR_IN}u`, scalarErrors(drawn, law, values.u)]] : [];
  const errors = flow ? localErrors(drawn, flow) : {};
  const name = ['density', 'entropy'].find((own) => own in errors);
  const column = name ? Float64Array.from(drawn.weights, (_, k) => errors[name](k)) : undefined;
  return column?.every(Number.isFinite) ? [[ERROR_IN + name, column]] : [];
}

/** A 1D flow is drawn as a band. */
function stripField(mesh: CellMesh, at: MeshValues['at'], columns: Shown['columns']): Field | undefined {
  const { length: count } = mesh.points;
  const [left, right] = extent(mesh.points, 0, 1);
  const points = Float64Array.from([0, (right - left) / 8].flatMap((y) => [...mesh.points].flatMap((x) => [x, y])));
  const cells = unpackCorners(mesh).map(([a, b]) => [a, b, b + count, a + count]);
  const doubled = columns.map(([title, column]): Shown['columns'][number] => [
    title,
    [Array.from(column), Array.from(column)].flat(),
  ]);
  return flatField({ ...mesh, points, dimension: 2 }, { cells, at, columns: doubled });
}

function facesBack(mesh: CellMesh, corners: readonly number[]): boolean {
  const [x, y, z] = faceGeometry(mesh, corners).area;
  return -z > Math.max(Math.abs(x), Math.abs(y));
}

/** Polygons on the points of a mesh, with the columns to draw on them. */
interface Shown {
  readonly cells: readonly number[][];
  readonly at: MeshValues['at'];
  readonly columns: [title: string, values: ArrayLike<number>][];
  /** The axis that points up in the picture; y if left out. */
  readonly up?: number;
}

/** Keeps what lies in `box`. Seven digits are more than a picture can show, and keep the file small. */
function flatField(
  { points, dimension }: CellMesh,
  { cells, at, columns, up = 1 }: Shown,
  box?: Box,
): Field | undefined {
  const placeOf = (point: number): number[] => [points[dimension * point], points[dimension * point + up]];
  const boxOf = (corners: readonly number[]): Box => {
    const [x, y] = [0, up].map((axis) =>
      extent(
        corners.map((point) => points[dimension * point + axis]),
        0,
        1,
      ),
    );
    return { x, y };
  };
  const {
    x: [left, right],
    y: [bottom, top],
  } = box ?? boxOf(cells.flat());
  const shown = [...cells.keys()].filter((cell) => {
    const { x, y } = boxOf(cells[cell]);
    return x[1] >= left && x[0] <= right && y[1] >= bottom && y[0] <= top;
  });
  if (shown.length === 0 || columns.length === 0) return undefined;
  const used = [...new Set(shown.flatMap((cell) => cells[cell]))];
  const numbers = new Map(used.map((point, k) => [point, k]));
  const round = (value: number): number => Number(value.toPrecision(7));
  const pick = (column: ArrayLike<number>): number[] => (at === 'nodes' ? used : shown).map((k) => round(column[k]));
  return {
    formatVersion: 1,
    nodes: used.flatMap(placeOf).map(round),
    cells: shown.map((cell) => cells[cell].map((point) => numbers.get(point) ?? 0)),
    at: at === 'nodes' ? at : undefined,
    values: Object.fromEntries(columns.map(([title, column]) => [title, pick(column)])),
    view: { left, right, bottom, top },
  };
}
