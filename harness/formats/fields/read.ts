import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { InputError, onFile } from '../../support/errors.js';
import { formats } from '../format.js';
import type { FieldContext, FieldFile } from './field.js';

const HEAD_BYTES = 4096;

/** Reads a flow field with the first registered format that recognises it. */
export async function readFieldFile(path: string, context: FieldContext): Promise<FieldFile> {
  const found = onFile(path, 'read', () => statSync(path));
  // A pipe or a device could keep us waiting for ever.
  if (!found.isFile() && !found.isDirectory()) throw new InputError(`${path}: it is no regular file`);
  if (found.isFile() && found.size === 0 && !path.endsWith('.foam')) throw new InputError(`${path}: the file is empty`);
  const head = found.isFile() ? onFile(path, 'read', () => headOf(path)) : Buffer.alloc(0);
  const readers = formats.values().flatMap(({ fieldReader }) => fieldReader ?? []);
  const reader =
    readers.find(({ extension }) => extension && path.toLowerCase().endsWith(extension)) ??
    readers.find(({ recognises }) => recognises(path, head));
  if (reader) return reader.read(path, context);
  const known = formats.entries().flatMap(([name, { fieldReader }]) => (fieldReader ? name : []));
  throw new InputError(
    `${path}: it is in none of the known formats of a flow field: ${known.join(', ')}. A plug-in can add a format, and a study can read a table with a row for each cell as "cellValues"`,
  );
}

function headOf(path: string): Buffer {
  const [file, head] = [openSync(path, 'r'), Buffer.alloc(HEAD_BYTES)];
  try {
    return head.subarray(0, readSync(file, head));
  } finally {
    closeSync(file);
  }
}
