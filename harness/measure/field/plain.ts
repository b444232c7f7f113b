/** The library's form of a flow field, and the way between it and a reader's. */

import { extent } from '../../../solver/index.js';
import type { FieldArray, FieldFile } from '../../formats/fields/field.js';
import type { CellMesh } from '../../model/mesh.js';
import { CELL_TYPES, packCorners, pointsOf, polygonType, unpackCorners } from '../../model/mesh.js';
import { facesOf } from '../../model/shapes.js';
import type { MeshValues } from '../../model/snapshot.js';
import { described, isList, requireKeys, requireObject, validList, validNumber } from '../../support/arguments.js';
import { InputError } from '../../support/errors.js';
import { isOfState } from './variables.js';

/** A mesh with named values, as plain data. `readField` and `solve` give one, and a program may build its own. */
export interface Field {
  /** The coordinates of each point: one, two or three. */
  readonly points: readonly (readonly number[])[];
  /** The corners of each cell, as indices of points from 0, in VTK's order. */
  readonly cells: readonly (readonly number[])[];
  /** VTK's number for the shape of each cell. If left out, it follows from the corners and the axes that the points span. */
  readonly types?: ArrayLike<number>;
  /** The corners of each face of each general polyhedron, by the index of its cell. */
  readonly polyhedra?: Readonly<Record<number, readonly (readonly number[])[]>>;
  /** Arrays by name, such as `density`, `u`, `v` and `pressure`. The components of a vector stand side by side. */
  readonly cellValues?: Readonly<Record<string, ArrayLike<number>>>;
  /** Arrays by name, with a value or a vector for each point. */
  readonly nodeValues?: Readonly<Record<string, ArrayLike<number>>>;
  /** The ratio of specific heats, if the source states it. */
  readonly gamma?: number;
  /** The R of p = ρRT, if the source states it. */
  readonly gasConstant?: number;
  /** The significant digits that the source kept, if it is text or has single precision. */
  readonly digits?: number;
  /** What messages call the field, such as its file. */
  readonly name?: string;
  /** How the file was read. `measure` passes these on. */
  readonly taken?: readonly string[];
  /** Doubts of the reading. `measure` passes these on. */
  readonly warnings?: readonly string[];
}

const KEYS = Object.keys({
  points: 0,
  cells: 0,
  types: 0,
  polyhedra: 0,
  cellValues: 0,
  nodeValues: 0,
  gamma: 0,
  gasConstant: 0,
  digits: 0,
  name: 0,
  taken: 0,
  warnings: 0,
} satisfies Record<keyof Field, 0>);

const VALUES = { cells: 'cellValues', nodes: 'nodeValues' } as const;
const { line, tetrahedron, pyramid, prism, hexahedron, polyhedron } = CELL_TYPES;
const SOLIDS: Partial<Record<number, number>> = { 4: tetrahedron, 5: pyramid, 6: prism, 8: hexahedron };

function publicMesh(mesh: CellMesh): Pick<Field, 'points' | 'cells' | 'types' | 'polyhedra'> {
  const general = [...mesh.types.keys()].filter((cell) => mesh.types[cell] === polyhedron);
  return {
    points: pointsOf(mesh),
    cells: unpackCorners(mesh),
    types: mesh.types,
    ...(general.length > 0 && { polyhedra: Object.fromEntries(general.map((cell) => [cell, facesOf(mesh, cell)])) }),
  };
}

export function fieldOfSolution({ mesh, at, values }: MeshValues): Field {
  const copies = Object.entries(values).map(([name, column = []]) => [name, Float64Array.from(column)]);
  return { ...publicMesh(mesh), [VALUES[at]]: Object.fromEntries(copies) };
}

export function fieldOfFile(name: string, { mesh, arrays, gamma, gasConstant, pointDigits }: FieldFile): Field {
  const named = Object.entries(VALUES).flatMap(([at, key]) => {
    const own = arrays.filter((array) => array.at === at);
    const twin = own.find((array, k) => own.findIndex((other) => other.name === array.name) < k);
    if (twin) throw new InputError(`${name}: two arrays at its ${at} are called "${twin.name}"`);
    return own.length > 0 ? [[key, Object.fromEntries(own.map((array) => [array.name, array.values]))]] : [];
  });
  // Round numbers show fewer digits than their writer gives, so the most that any array of the flow shows count.
  const ofFlow = arrays.filter((array) => isOfState(array.name));
  const digits = Math.max(0, ...(ofFlow.length > 0 ? ofFlow : arrays).map((array) => array.digits ?? 0)) || pointDigits;
  const stated = Object.entries({ gamma, gasConstant, digits }).filter(([, value]) => value !== undefined);
  return { name, ...publicMesh(mesh), ...Object.fromEntries([...named, ...stated]) };
}

/**
 * Validates a program's field, and packs it as a reader would. Its geometry and its values are validated when it is measured.
 * `grid` gives the mesh of a field that may leave its own out.
 */
export function packField(field: Partial<Field>, grid?: () => CellMesh): FieldFile {
  requireKeys('field', field, KEYS);
  for (const [key, least] of Object.entries({ gamma: 1, gasConstant: 0, digits: 0 }) as [keyof Field, number][])
    if (field[key] !== undefined) validNumber(`field.${key}`, field[key], `above ${least}`, (value) => value > least);
  for (const key of ['taken', 'warnings'] as const) validList(`field.${key}`, field[key] ?? [], 'texts');
  const mesh = grid && field.points === undefined && field.cells === undefined ? grid() : packMesh(field as Field);
  const { gamma, gasConstant, digits } = field;
  const arrays = (['cells', 'nodes'] as const).flatMap((at) => {
    const { [VALUES[at]]: named = {} } = field;
    requireObject(`field.${VALUES[at]}`, named, 'arrays by name');
    const count = at === 'cells' ? mesh.types.length : mesh.points.length / mesh.dimension;
    return Object.entries(named).map(([name, given]): FieldArray => {
      const values = packValues(`field.${VALUES[at]}.${name}`, given);
      if (values.length === 0 || values.length % count !== 0)
        throw new InputError(`field.${VALUES[at]}.${name}: has ${values.length} values for ${count} ${at}`);
      return { name, at, components: values.length / count, values, digits };
    });
  });
  return { mesh, arrays, gamma, gasConstant };
}

/** An array that is not measured may hold NaN, as it may in a file. */
function packValues(place: string, given: unknown): FieldArray['values'] {
  if (given instanceof Float32Array || given instanceof Float64Array) return given;
  return Float64Array.from(validList(place, given, 'numbers'), (value, k) => {
    if (typeof value === 'number') return value;
    throw new InputError(`${place}[${k}]: must be a number, but is ${described(value)}`);
  });
}

/** Refuses all but one or more lists of numbers that fit. */
function requireRows(place: string, given: unknown, wanted: string, isFit: (value: number) => boolean): void {
  if (!Array.isArray(given) || given.length === 0)
    throw new InputError(`${place}: must be an array of one or more lists, but is ${described(given)}`);
  for (const [k, row] of given.entries()) {
    if (!isList(row)) validList(`${place}[${k}]`, row, 'numbers');
    for (let at = 0; at < row.length; at++)
      if (!isFit(row[at])) validNumber(`${place}[${k}][${at}]`, row[at], wanted, isFit);
  }
}

function packMesh(field: Field): CellMesh {
  const { points, cells, polyhedra = {} } = field;
  requireRows('field.points', points, 'a finite number', Number.isFinite);
  const dimension = points[0].length as CellMesh['dimension'];
  const odd = points.findIndex(({ length }) => length !== dimension || length < 1 || length > 3);
  if (odd >= 0)
    throw new InputError(
      `field.points[${odd}]: has ${points[odd].length} coordinates; all points need the same number, from 1 to 3`,
    );
  const requireCorners = (place: string, lists: unknown): void =>
    requireRows(
      place,
      lists,
      `the index of a point, from 0 to ${points.length - 1}`,
      (point) => Number.isInteger(point) && point >= 0 && point < points.length,
    );
  requireCorners('field.cells', cells);
  requireObject('field.polyhedra', polyhedra, 'faces by the index of their cell');
  for (const [cell, faces] of Object.entries(polyhedra)) {
    if (!/^\d+$/.test(cell) || !(cell in cells)) throw new InputError(`field.polyhedra: there is no cell ${cell}`);
    requireCorners(`field.polyhedra[${cell}]`, faces);
  }
  const coordinates = new Float64Array(dimension * points.length);
  for (const [k, point] of points.entries()) coordinates.set(point, dimension * k);
  const types = field.types === undefined ? impliedTypes(field, coordinates) : statedTypes(field);
  const faces = types.includes(polyhedron) && cells.map((_, cell) => polyhedra[cell] ?? []);
  return {
    dimension,
    points: coordinates,
    types,
    ...packCorners(cells),
    polyhedra: faces
      ? { cellFaces: packCorners(faces.map((own) => own.map(() => 0))).offsets, faces: packCorners(faces.flat()) }
      : undefined,
    patches: [],
  };
}

function statedTypes({ types, cells }: Field): Uint8Array {
  const [given, known] = [validList('field.types', types, 'numbers'), Object.values<number>(CELL_TYPES)];
  if (given.length !== cells.length)
    throw new InputError(`field.types: has ${given.length} entries for ${cells.length} cells`);
  const wanted = `one of ${known.join(', ')}`;
  return Uint8Array.from(given, (type, k) =>
    validNumber(`field.types[${k}]`, type, wanted, (own) => known.includes(own)),
  );
}

function impliedTypes({ points, cells, polyhedra = {} }: Field, coordinates: Float64Array): Uint8Array {
  const { length: dimension } = points[0];
  const ends = Array.from({ length: dimension }, (_, axis) => extent(coordinates, axis, dimension));
  const widest = Math.max(...ends.map(([low, high]) => high - low));
  const spanned = ends.filter(([low, high]) => high - low > 1e-12 * widest).length;
  return Uint8Array.from(cells, ({ length }, cell) => {
    const solid = cell in polyhedra ? polyhedron : SOLIDS[length];
    const type = [undefined, length === 2 && line, length > 2 && polygonType(length), solid][spanned];
    if (type) return type;
    throw new InputError(`field.cells[${cell}]: has ${length} corners, which no cell in ${spanned}D has`);
  });
}
