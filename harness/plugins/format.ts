/** A plug-in's format. What it reads is checked as a file would be. */

import { Type } from '@sinclair/typebox';
import { choice, closed, dictionary } from '../../references/parts.js';
import type { FieldContext, FieldFile } from '../formats/fields/field.js';
import type { Format } from '../formats/format.js';
import { CELL_TYPES, type CellMesh, packCorners, pointsOf, polygonType, unpackCorners } from '../model/mesh.js';
import { InputError } from '../support/errors.js';
import { readBytes } from '../support/text.js';
import { count } from '../support/words.js';
import { briefly, PluginError, type Site } from './site.js';
import type { PluginFormat } from './types.js';

type Read = ReturnType<NonNullable<PluginFormat['readField']>>;

const Read = closed({
  points: Type.Optional(Type.Array(Type.Array(Type.Number(), { minItems: 2, maxItems: 3 }), { minItems: 1 })),
  cells: Type.Optional(Type.Array(Type.Array(Type.Integer({ minimum: 0 }), { minItems: 3 }), { minItems: 1 })),
  at: choice(['cells', 'nodes']),
  values: dictionary(Type.Unknown(), { minProperties: 1 }),
  digits: Type.Optional(Type.Integer({ minimum: 1 })),
});

const { tetrahedron, pyramid, prism, hexahedron } = CELL_TYPES;
const SOLIDS: Partial<Record<number, number>> = { 4: tetrahedron, 5: pyramid, 6: prism, 8: hexahedron };

export function formatOf(format: PluginFormat, site: Site): Format {
  const data = { extension: Type.String({ pattern: '^\\.[a-z0-9][a-z0-9.-]*$' }) };
  site.requireShape(format, data, { readField: 'optional', writeGrid: 'optional' });
  const { extension, readField, writeGrid } = format;
  if (!readField && !writeGrid) throw site.fault('it needs "readField" or "writeGrid"');
  const read = (file: string, context: FieldContext): FieldFile => {
    const bytes = readBytes(file);
    try {
      const found = site.at('readField').call(() => readField?.call(format, bytes) as Read);
      return fieldOf(found, site.at('readField()'), context);
    } catch (error) {
      throw error instanceof PluginError ? new InputError(`${file}: ${error.message}`) : error;
    }
  };
  const lines = (mesh: CellMesh): string[] => {
    const boundaries = Object.fromEntries(mesh.patches.map((patch) => [patch.name, unpackCorners(patch)]));
    const grid = { points: pointsOf(mesh), cells: unpackCorners(mesh), boundaries };
    const text = site.at('writeGrid').call(() => writeGrid?.call(format, grid));
    if (typeof text !== 'string') throw site.at('writeGrid').fault(`it must give text, not ${briefly(text)}`);
    return [text.replace(/\n$/, '')];
  };
  return {
    fieldReader: readField && { extension, recognises: () => false, read },
    grid: writeGrid && { files: [`grid${extension}`, `grid${extension}`], lines },
  };
}

function fieldOf(read: Read, site: Site, context: FieldContext): FieldFile {
  site.require(Read, read);
  const { at, values, digits } = read;
  const mesh = meshOf(read, site) ?? context.grid();
  const size = at === 'cells' ? mesh.types.length : mesh.points.length / mesh.dimension;
  const arrays = Object.entries(values).map(([name, list]) => {
    const own = site.at('values', name);
    if (!Array.isArray(list) && !ArrayBuffer.isView(list)) throw own.fault(`must be an array, not ${briefly(list)}`);
    if (list.length !== size) throw own.fault(`it has ${count(list.length, 'value')} for ${size} ${at}`);
    const odd = Array.prototype.findIndex.call(list, (value) => typeof value !== 'number');
    if (odd >= 0) throw own.at(odd).fault(`must be a number, not ${briefly(list[odd])}`);
    return { name, at, components: 1, digits, values: list instanceof Float32Array ? list : Float64Array.from(list) };
  });
  return { mesh, arrays, pointDigits: read.points && digits };
}

function meshOf({ points, cells }: Read, site: Site): CellMesh | undefined {
  if (!points && !cells) return undefined;
  if (!points || !cells) throw site.fault('"points" and "cells" go together');
  const dimension = points[0].length as 2 | 3;
  const uneven = points.findIndex(({ length }) => length !== dimension);
  if (uneven >= 0) throw site.at('points', uneven).fault(`must have ${dimension} coordinates, as the first has`);
  const types = Uint8Array.from(cells, (corners, k) => {
    const stray = corners.find((corner) => corner >= points.length);
    if (stray !== undefined)
      throw site.at('cells', k).fault(`there is no point ${stray}; they count from 0 to ${points.length - 1}`);
    const type = dimension === 2 ? polygonType(corners.length) : SOLIDS[corners.length];
    if (!type) throw site.at('cells', k).fault('a cell in 3D has 4, 5, 6 or 8 corners');
    return type;
  });
  return { dimension, points: Float64Array.from(points.flat()), types, ...packCorners(cells), patches: [] };
}
