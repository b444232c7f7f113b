/** `eulerbench measure`: the quantities of a field file that is already there. */

import { basename, resolve } from 'node:path';
import { renderMeasurement } from '../../reports/measurement.js';
import type { Mesh } from '../../solver/index.js';
import type { FieldFile } from '../formats/fields/field.js';
import { readGridFile } from '../formats/fields/grid-file.js';
import { readFieldFile } from '../formats/fields/read.js';
import { type FieldSetting, snapshotOfField } from '../measure/field/snapshot.js';
import { FieldSpec } from '../measure/field/spec.js';
import { standardOf } from '../measure/quantity.js';
import { measureOutput } from '../measure/run.js';
import type { BareRun, FlowChoice, JobOutput } from '../model/job.js';
import type { CellMesh } from '../model/mesh.js';
import type { Snapshot } from '../model/snapshot.js';
import { caseOf, cellCount } from '../problem/cases.js';
import { caseVolumes } from '../problem/meshes.js';
import { InputError } from '../support/errors.js';
import { validOptions } from '../support/options.js';
import { OutputFolder } from '../support/output-folder.js';
import type { Warn } from '../support/text.js';

export interface MeasureOptions extends FieldSpec {
  /** The case that the flow solves, with its parameters. */
  readonly flow?: FlowChoice;
  readonly out?: string;
}

export interface FieldMeasurement extends Pick<BareRun, 'quantities' | 'wall' | 'lines'> {
  readonly cells: number;
  readonly at: Snapshot['at'];
}

/** A file's domain is held against a mesh of the case with at most this many cells, unless that must also show its body. */
const REFERENCE_CELLS = 40_000;

export async function measureFile({ flow, out, ...given }: MeasureOptions, warn: Warn): Promise<FieldMeasurement> {
  const spec = validOptions(FieldSpec, given);
  const { file, grid } = spec;
  const field = await readWithGrid(file, grid, '--grid', warn);
  const { found, isMeasurable, output } = measureField(field, spec, { flow, withMesh: out !== undefined, warn });
  if (!isMeasurable) warn(`${file}: no error can be measured without --case or --free-stream`);
  if (out !== undefined) {
    const run = { ...output.run, method: basename(resolve(file)), level: 0, cells: found.cells };
    const files = renderMeasurement(run, output.field);
    await OutputFolder.use(out, warn, (folder) => folder.replace('measure', files, [file, grid ?? []].flat()));
  }
  return found;
}

/** `option` is what messages call the way to name a grid. */
export async function readWithGrid(
  file: string,
  gridFile: string | undefined,
  option: string,
  warn: Warn,
): Promise<FieldFile> {
  let usesGrid = false;
  const grid = (): CellMesh => {
    usesGrid = true;
    if (gridFile === undefined) throw new InputError(`${file}: it holds no mesh; name that with ${option}`);
    return readGridFile(gridFile, warn);
  };
  const field = await readFieldFile(file, { grid, warn });
  if (gridFile !== undefined && !usesGrid) warn(`${option} has no effect, as ${file} holds its own mesh`);
  return field;
}

/** A field is not measurable if it has no case, no free stream and no errors of its own. */
export function measureField(
  field: FieldFile,
  spec: FieldSpec,
  setting: Pick<FieldSetting, 'flow' | 'withMesh' | 'warn'>,
): { found: FieldMeasurement; isMeasurable: boolean; output: JobOutput } {
  const { flow, warn } = setting;
  const reference = flow && ((cells: number): Mesh => caseVolumes(flow, levelNear(flow, cells)));
  const { snapshot, cells, rounding } = snapshotOfField(field, spec, { ...setting, reference });
  const isMeasurable = Boolean(flow ?? spec.freeStream) || Object.keys(snapshot.errors ?? {}).length > 0;
  const bare: BareRun = { status: 'converged', quantities: {}, rounding };
  const output = measureOutput(
    { flow },
    { run: bare, snapshot: isMeasurable ? snapshot : { ...snapshot, file: undefined } },
  );
  const { message, warnings = [], quantities, wall, lines } = output.run;
  if (message) throw new InputError(message);
  for (const text of warnings) warn(text);
  return { found: { cells, at: snapshot.at, quantities, wall, lines }, isMeasurable, output };
}

function levelNear(flow: FlowChoice, cells: number): number {
  const { finest = Infinity } = caseOf(flow.geometry);
  const most = standardOf(flow).flow?.body ? Infinity : REFERENCE_CELLS;
  let level = 0;
  while (level < finest && 2 * cellCount(flow, level) < cells && cellCount(flow, level + 1) <= most) level++;
  return level;
}
