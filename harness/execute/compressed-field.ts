/**
 * A field as the cache keeps it. Its numbers have few digits, so they compress better as text than as doubles. Each cell gives
 * its nodes as differences from those of the cell before, which repeat all over a grid.
 */
import { brotliCompressSync, brotliDecompressSync, constants } from 'node:zlib';
import type { Field } from '../../references/results.js';

/** Quality 5 takes three times as long, and saves a tenth. */
const QUALITY = 2;

export function compressField(field: Field): Uint8Array {
  const cells = field.cells.map((cell, k) => cell.map((node, corner) => node - (field.cells[k - 1]?.[corner] ?? 0)));
  return brotliCompressSync(JSON.stringify({ ...field, cells }), {
    params: { [constants.BROTLI_PARAM_QUALITY]: QUALITY },
  });
}

export function decompressField(bytes: Uint8Array): Field {
  const field: Field = JSON.parse(brotliDecompressSync(bytes).toString());
  const { cells } = field;
  for (let k = 1; k < cells.length; k++) cells[k] = cells[k].map((step, corner) => step + (cells[k - 1][corner] ?? 0));
  return field;
}
