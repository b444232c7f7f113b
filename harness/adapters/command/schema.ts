import type { TSchema } from '@sinclair/typebox';
import { type Static, Type } from '@sinclair/typebox';
import { Coordinate } from '../../../references/matrix.js';
import { closed, dictionary, Text, tagged } from '../../../references/parts.js';
import { choice } from '../../../solver/index.js';
import { formats } from '../../formats/format.js';
import { historyKeys } from '../../formats/history/reading.js';
import { FieldSpec } from '../../measure/field/spec.js';
import { unitKeys } from '../../measure/units.js';
import type { Job } from '../../model/job.js';
import { ABILITIES } from './abilities.js';
import { type ProgramRequest, programs } from './programs.js';

const described = (description: string): ReturnType<typeof Type.String> => Type.String({ minLength: 1, description });
const Pattern = described('A regular expression whose one group is the number');
const SearchedFile = Type.Optional(described("The file to search; the command's output if left out"));

export const Timeout = Type.Optional(
  Type.Number({ exclusiveMinimum: 0, maximum: 1e6, description: 'Seconds for each run' }),
);

export const CELL_VARIABLES = ['x', 'y', 'z', 'volume', 'density', 'pressure', 'u', 'v', 'w'] as const;

/** The keys that a command and a known program both have. */
const sharedKeys = {
  label: Type.Optional(Text),
  timeout: Timeout,
  env: Type.Optional(dictionary(Type.String(), { description: 'Further environment variables' })),
  placeholders: Type.Optional(dictionary(Coordinate, { description: 'Further placeholders, with their values' })),
};

const ProgramKeys = closed({
  ...sharedKeys,
  program: Type.Optional(described('The program to start: a name on the PATH, or a path from the study')),
  processes: Type.Optional(Type.Integer({ minimum: 1, maximum: 1e5, description: 'More than 1 run under mpirun' })),
});
export type ProgramSpec = Static<typeof ProgramKeys> & { readonly adapter: string; readonly options?: object };

export const CommandKeys = closed({
  command: Type.Array(Type.String(), { minItems: 1, description: 'The program and its arguments, with placeholders' }),
  ...sharedKeys,
  cannot: Type.Optional(
    Type.Array(choice(ABILITIES), { description: 'A battery leaves out the problems that need these' }),
  ),
  version: Type.Optional(described('A regular expression whose one group is the version, in the start of the output')),
  grid: Type.Optional(Text),
  templates: Type.Optional(
    Type.Array(Text, { description: "Files and folders to copy into the job's folder, filled in" }),
  ),
  dependsOn: Type.Optional(
    Type.Array(Text, {
      minItems: 1,
      description:
        'The files, folders, programs and $VARIABLES that decide its results. With these, its runs are cached.',
    }),
  ),

  table: Type.Optional(described("A table in the job's folder; its last row holds quantities")),
  columns: Type.Optional(
    dictionary(Text, { minProperties: 1, description: 'The column of each quantity; else all, by their names' }),
  ),
  patterns: Type.Optional(dictionary(closed({ pattern: Pattern, file: SearchedFile }), { minProperties: 1 })),
  cells: Type.Optional(described('The quantity or column that counts the cells')),
  history: Type.Optional(
    closed({
      file: SearchedFile,
      column: Type.Optional(described("The table's first residual if left out")),
      pattern: Type.Optional(Pattern),
      perStep: Type.Optional(Type.Integer({ minimum: 1, description: "The pattern's matches in each step" })),
      ...historyKeys,
    }),
  ),
  lines: Type.Optional(
    dictionary(Text, {
      minProperties: 1,
      description: 'For each line, such as wall, the table of the values along it',
    }),
  ),
  zones: Type.Optional(
    dictionary(Type.Union([Type.Integer({ minimum: 1 }), Text]), {
      minProperties: 1,
      description: 'For a file with several zones or tables: the number or title of the one to read, "last" or "all"',
    }),
  ),
  field: Type.Optional(FieldSpec),
  friction: Type.Optional(described("A table of the friction on the case's body, which completes the field's forces")),
  cellValues: Type.Optional(
    closed({
      file: Text,
      columns: Type.Optional(closed(Object.fromEntries(CELL_VARIABLES.map((name) => [name, Type.Optional(Text)])))),
      ...unitKeys,
    }),
  ),
});
export type CommandKeys = Static<typeof CommandKeys>;
export type CommandSpec = CommandKeys & {
  /** Commands that must succeed first. Only a known program has any. */
  readonly before?: readonly (readonly string[])[];
  readonly known?: Omit<ProgramRequest, 'flow' | 'tolerance'> & { readonly adapter: string };
};

export interface CommandJob extends Job<CommandSpec> {
  readonly dimension: number;
  readonly folder: string;
}

/** The schema of a study's `solver`, which is one solver or a list of them. */
export function commandSchema(): TSchema {
  const one = solverSchema();
  // biome-ignore lint/suspicious/noThenProperty: It is a keyword of JSON Schema.
  return Type.Unsafe({ if: { type: 'array' }, then: Type.Array(one, { minItems: 1 }), else: one });
}

/** A solver's `grid` names any registered format that writes one, and its `adapter` any known program. */
function solverSchema(): TSchema {
  const names = formats.entries().flatMap(([name, { grid }]) => (grid ? name : []));
  const grid = Type.Optional(choice(names, { description: 'The format of {grid}; plot3d if left out' }));
  const command = closed({ ...CommandKeys.properties, grid });
  const known = programs
    .entries()
    .map(([name, { options }]) =>
      closed({ adapter: Type.Literal(name), options: Type.Optional(options), ...ProgramKeys.properties }),
    );
  if (known.length === 0) return command;
  // biome-ignore lint/suspicious/noThenProperty: It is a keyword of JSON Schema.
  return Type.Unsafe({ if: { type: 'object', required: ['adapter'] }, then: tagged('adapter', known), else: command });
}
