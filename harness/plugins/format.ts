/** A plug-in's format. What it reads is checked as a file would be. */

import { Type } from '@sinclair/typebox';
import type { FieldContext, FieldFile } from '../formats/fields/field.js';
import type { Format } from '../formats/format.js';
import { type Field, packField } from '../measure/field/plain.js';
import { type CellMesh, pointsOf, unpackCorners } from '../model/mesh.js';
import { InputError } from '../support/errors.js';
import { readBytes } from '../support/text.js';
import { briefly, PluginError, type Site } from './site.js';
import type { PluginFormat } from './types.js';

export function formatOf(format: PluginFormat, site: Site): Format {
  const data = { extension: Type.String({ pattern: '^\\.[a-z0-9][a-z0-9.-]*$' }) };
  site.requireShape(format, data, { readField: 'optional', writeGrid: 'optional' });
  const { extension, readField, writeGrid } = format;
  if (!readField && !writeGrid) throw site.fault('it needs "readField" or "writeGrid"');
  const read = (file: string, { grid }: FieldContext): FieldFile => {
    const bytes = readBytes(file);
    try {
      return packField(site.at('readField').call(() => readField?.call(format, bytes)) as Partial<Field>, grid);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const { message } = error instanceof PluginError ? error : site.at('readField').fault(error.message);
      throw new InputError(`${file}: ${message}`);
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
