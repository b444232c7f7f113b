/** The library's `readField` and `measure`, which are the two halves of `eulerbench measure`. */

import { Type } from '@sinclair/typebox';
import { closed, Text } from '../../references/parts.js';
import { type Field, fieldOfFile, packField } from '../measure/field/plain.js';
import { FieldSpec } from '../measure/field/spec.js';
import { described } from '../support/arguments.js';
import { fromCatalogs } from '../support/catalog.js';
import { InputError } from '../support/errors.js';
import { validOptions } from '../support/options.js';
import type { Warn } from '../support/text.js';
import { measureField, readWithGrid } from './measure.js';
import { underPlugins, type WithPlugins } from './plugin-scope.js';
import type { PluginOptions } from './plugins.js';
import { type CaseOptions, caseSchema, chosenFlow } from './solve.js';

/** The flags of `eulerbench measure`. With a `case`, that case's parameters may stand beside them. */
export interface MeasureOptions extends Partial<CaseOptions> {
  /** In the field's units. With a case it converts them; without one, errors are measured against it. */
  readonly freeStream?: { readonly density: number; readonly pressure: number; readonly speed?: number };
  /** Values at points (the default), from cell averages of the conserved variables, or each a cell average itself. */
  readonly values?: 'points' | 'averages' | 'primitive-averages';
  /** Which values to take if the field has both; those of the cells if left out. */
  readonly at?: 'cells' | 'nodes';
  /** The arrays whose names are unusual, by their role, such as `{ density: 'q1' }`. */
  readonly arrays?: Readonly<Record<string, string>>;
  /** The R of p = ρRT, for a field that has no density. */
  readonly gasConstant?: number;
}

/** What `eulerbench measure --json` prints. */
export interface Measurement {
  readonly cells: number;
  /** Where the values that were taken stand. */
  readonly at: 'cells' | 'nodes';
  /** Error norms such as `densityL2`, forces such as `cl`, and the case's own quantities. */
  readonly quantities: Readonly<Record<string, number>>;
  /** Columns such as `x`, `y` and `cp` along the body of a 2D case. */
  readonly wall?: Readonly<Partial<Record<string, readonly number[]>>>;
  /** Columns along each line that the case defines. */
  readonly lines?: Readonly<Record<string, Readonly<Record<string, readonly number[]>>>>;
  /** How the field was read: which array was taken for what. */
  readonly taken: readonly string[];
  readonly warnings: readonly string[];
}

type Remarks = Pick<Field, 'taken' | 'warnings'>;

/** A `Warn` that keeps what it hears after the `earlier` remarks, each thing once. */
function listener(earlier: Remarks = {}): { warn: Warn; heard(): Required<Remarks> } {
  const [taken, warnings] = [new Set(earlier.taken), new Set(earlier.warnings)];
  return {
    warn: (message, level) => void (level ? taken : warnings).add(message),
    heard: () => ({ taken: [...taken], warnings: [...warnings] }),
  };
}

const ReadOptions = closed({ grid: Type.Optional(Text) });

/**
 * Reads a flow field in any format of `eulerbench measure`, with its arrays under the file's own names. `grid` names the
 * mesh of a file that has none. It rejects with an `InputError` if a file is wrong.
 */
export async function readField(
  file: string,
  options: PluginOptions & { readonly grid?: string } = {},
): Promise<Field> {
  if (typeof file !== 'string' || file === '') throw new InputError(`file: must be a path, but is ${described(file)}`);
  const { warn, heard } = listener();
  const read = await underPlugins(options, (own) =>
    readWithGrid(file, validOptions(ReadOptions, own).grid, '"grid"', warn),
  );
  return { ...fieldOfFile(file, read), ...heard() };
}

const { file: _file, grid: _grid, gamma: _gamma, ...readingKeys } = FieldSpec.properties;
const measureSchema = fromCatalogs(() => closed({ ...Type.Partial(caseSchema()).properties, ...readingKeys }));

/** The errors, forces and lines of a field. It throws an `InputError` if the field or an option is wrong, or if nothing can be measured. */
export function measure(field: Field, options: MeasureOptions | WithPlugins<MeasureOptions> = {}): Measurement {
  return underPlugins<MeasureOptions, Measurement>(options, (own) => measureHere(field, own));
}

function measureHere(field: Field, options: MeasureOptions): Measurement {
  const packed = packField(field);
  const { freeStream, values, at, arrays, gasConstant, ...chosen } = validOptions(
    measureSchema(),
    options,
  ) as MeasureOptions;
  const idle = chosen.case === undefined && Object.keys(chosen).find((key) => key !== 'gamma');
  if (idle) throw new InputError(`"${idle}" needs a "case"`);
  const { warn, heard } = listener(field);
  const flow = chosen.case && chosenFlow(chosen as CaseOptions, warn).flow;
  const { name: file = 'field' } = field;
  const spec = { file, freeStream, values, at, arrays, gasConstant, gamma: flow ? undefined : chosen.gamma };
  const { found, isMeasurable } = measureField(packed, spec, { flow, warn });
  if (!isMeasurable) throw new InputError(`${file}: no error can be measured without a "case" or a "freeStream"`);
  const { cells, quantities, wall, lines } = found;
  const place = found.at as Measurement['at'];
  return { cells, at: place, quantities, ...(wall && { wall }), ...(lines && { lines }), ...heard() };
}
