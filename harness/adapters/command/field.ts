/** The field file that an outside solver leaves in its folder. */

import { readdirSync } from 'node:fs';
import { basename, dirname, join, sep } from 'node:path';
import type { FieldFile } from '../../formats/fields/field.js';
import { readGridFile } from '../../formats/fields/grid-file.js';
import { readFieldFile } from '../../formats/fields/read.js';
import type { FieldSetting, FieldSnapshot } from '../../measure/field/snapshot.js';
import { snapshotOfField } from '../../measure/field/snapshot.js';
import type { FieldSpec } from '../../measure/field/spec.js';
import { standardOf } from '../../measure/quantity.js';
import type { CellMesh } from '../../model/mesh.js';
import type { CaseMesh } from '../../problem/meshes.js';
import { digest } from '../../support/digest.js';
import { InputError, onFile } from '../../support/errors.js';
import type { Warn } from '../../support/text.js';
import { within } from '../../support/text.js';
import { refuseFirstGuess } from './first-guess.js';

export interface FieldSource {
  readonly spec: FieldSpec;
  readonly folder: string;
  fill(text: string): string;
  readonly grid?: CaseMesh;
  /** Warns if a file was written before the run. */
  doubtAge(name: string): void;
}

/** What messages call a field that is the job's folder itself, as an OpenFOAM case is. */
const OWN_FOLDER = "the job's folder";

/** A `*` in the name stands for the step of a series of files, of which the last is taken. */
function latest(folder: string, name: string): string {
  const [start, end] = basename(name).split('*');
  if (end === undefined) return name;
  const names = onFile(dirname(name), 'read', () => readdirSync(join(folder, dirname(name))));
  const fitting = names.filter((own) => own.startsWith(start) && own.endsWith(end));
  if (fitting.length === 0) throw new InputError(`${name}: no file has such a name`);
  // As text with numbers in it, the time 0.25 would come after 0.5.
  const timeOf = (own: string): number =>
    Number(own.slice(start.length, own.length - end.length).replace(/^[_-]+/, ''));
  const { compare } = new Intl.Collator('en', { numeric: true });
  const areTimes = fitting.every((own) => Number.isFinite(timeOf(own)));
  return join(
    dirname(name),
    fitting.sort((a, b) => (areTimes && timeOf(a) - timeOf(b)) || compare(a, b))[fitting.length - 1],
  );
}

/** Messages name files as the study does. */
async function read(
  { spec, folder, fill, grid }: FieldSource,
  warn: Warn,
): Promise<{ file: string; field: FieldFile }> {
  const asInStudy = (text: string): string =>
    text.replaceAll(join(folder, sep), '').replaceAll(folder, '.').replace(/^\.: /, `${OWN_FOLDER}: `);
  const say: Warn = (text, level) => warn(asInStudy(text), level);
  const file = latest(folder, fill(spec.file));
  const meshOf = (): CellMesh => {
    if (spec.grid !== undefined) return readGridFile(within(folder, fill(spec.grid)), say);
    if (grid) return grid.mesh;
    throw new InputError(`${file}: it holds no mesh; name that as "grid" under "field"`);
  };
  try {
    return { file, field: await readFieldFile(join(folder, file), { grid: meshOf, warn: say }) };
  } catch (error) {
    throw error instanceof InputError ? new InputError(asInStudy(error.message)) : error;
  }
}

const digestOf = ({ arrays }: FieldFile): string => digest(arrays.map(({ values }) => values));

/**
 * To be called before the solver runs. It gives the way to read the field afterwards, which refuses one that was
 * there already, as the copy of a template.
 */
export async function watchField(source: FieldSource): Promise<(setting: FieldSetting) => Promise<FieldSnapshot>> {
  const before = await read(source, () => undefined).then(
    ({ field }) => digestOf(field),
    () => undefined,
  );
  return async (setting) => {
    const { file, field } = await read(source, setting.warn);
    if (before && before === digestOf(field))
      throw new InputError(`${file}: the solver did not write it; its values are still those of a template`);
    source.doubtAge(file);
    const volumes = source.grid?.volumes;
    const found = snapshotOfField(
      field,
      { ...source.spec, file: file === '.' ? OWN_FOLDER : file },
      { ...setting, reference: volumes && (() => volumes) },
    );
    refuseFirstGuess(found.snapshot, standardOf(setting.flow).flow, volumes, setting.warn);
    return found;
  };
}
