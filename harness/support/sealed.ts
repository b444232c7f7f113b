/** Files of our own that hold a value exactly, and show any damage by their checksum. They are no public format. */
import { readFileSync } from 'node:fs';
import { deserialize, serialize } from 'node:v8';
import { gunzipSync, gzipSync } from 'node:zlib';
import { writeWhole } from './files.js';

export function writeSealed<Value>(file: string, value: Value, options?: { flush: boolean }): void {
  writeWhole(file, gzipSync(serialize(value), { level: 1 }), options);
}

/** Nothing if the file is absent or damaged. */
export function readSealed<Value>(file: string): Value | undefined {
  try {
    return deserialize(gunzipSync(readFileSync(file)));
  } catch {
    return undefined;
  }
}
