import type { TSchema } from '@sinclair/typebox';
import { type Static, Type } from '@sinclair/typebox';
import { Coordinate } from '../../../references/matrix.js';
import { closed, dictionary, explained, Text, tagged } from '../../../references/parts.js';
import { choice } from '../../../solver/index.js';
import { formats } from '../../formats/format.js';
import { historyKeys } from '../../formats/history/keys.js';
import { FieldSpec } from '../../measure/field/spec.js';
import { unitKeys } from '../../measure/units.js';
import type { Job } from '../../model/job.js';
import { ABILITIES } from './abilities.js';
import { type ProgramRequest, programs } from './programs.js';

const described = (description: string): ReturnType<typeof Type.String> => Type.String({ minLength: 1, description });
const Pattern = described('A regular expression whose one group is the number');
const SearchedFile = Type.Optional(described("The file to read. The default is the command's output"));

export const Timeout = Type.Optional(
  Type.Number({
    exclusiveMinimum: 0,
    maximum: 1e6,
    description: 'The seconds that each run may take. The default is 3600',
  }),
);

export const CELL_VARIABLES = ['x', 'y', 'z', 'volume', 'density', 'pressure', 'u', 'v', 'w'] as const;

/** The keys that a command and a known program both have. */
const sharedKeys = {
  label: Type.Optional(explained(Text, "The solver's name in reports. The default is solver")),
  timeout: Timeout,
  env: Type.Optional(dictionary(Type.String(), { description: 'Further environment variables' })),
  placeholders: Type.Optional(
    dictionary(Coordinate, { description: 'Further placeholders, with their values, as for a shared template' }),
  ),
};

const ProgramKeys = closed({
  ...sharedKeys,
  program: Type.Optional(described('The program to start: a name on the PATH, or a path from the study')),
  processes: Type.Optional(
    Type.Integer({
      minimum: 1,
      maximum: 1e5,
      description: 'The number of processes. More than 1 run under mpirun, so lower --jobs to match',
    }),
  ),
});
export type ProgramSpec = Static<typeof ProgramKeys> & { readonly adapter: string; readonly options?: object };

export const CommandKeys = closed({
  command: Type.Array(Type.String(), { minItems: 1, description: 'The program and its arguments, with placeholders' }),
  ...sharedKeys,
  cannot: Type.Optional(
    Type.Array(choice(ABILITIES), {
      description: 'What the solver cannot do. A battery leaves out the problems that need it',
    }),
  ),
  version: Type.Optional(
    described("A regular expression whose one group is the solver's version, in the start of its output"),
  ),
  grid: Type.Optional(Text),
  templates: Type.Optional(
    Type.Array(Text, {
      description: "Files, and folders' contents, to copy into the job's folder with their placeholders filled in",
    }),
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
    dictionary(Text, { minProperties: 1, description: 'Take only these columns of the table, as in { "cl": "CL" }' }),
  ),
  patterns: Type.Optional(
    dictionary(closed({ pattern: Pattern, file: SearchedFile }), {
      minProperties: 1,
      description: 'For each quantity, a regular expression whose last match in the output, or in a file, holds it',
    }),
  ),
  cells: Type.Optional(described('The quantity or column that counts the cells')),
  history: Type.Optional(
    closed(
      {
        file: SearchedFile,
        column: Type.Optional(described("The column of the residual. The default is the table's first residual")),
        pattern: Type.Optional(Pattern),
        perStep: Type.Optional(
          Type.Integer({ minimum: 1, description: "The pattern's matches in each step, of which the first counts" }),
        ),
        ...historyKeys,
      },
      { description: 'Where the residuals are: in a column of a table, or in the matches of a pattern' },
    ),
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
      description:
        'For each file with several zones or tables, the number or title of the one to read, "last" or "all". By default quantities come from the last, and lines and cell values join the zones of the last time',
    }),
  ),
  field: Type.Optional(explained(FieldSpec, "The solver's field file")),
  friction: Type.Optional(
    described(
      "A table with x, y, cfx and cfy (and z, cfz) at each face or node of the case's body. It completes the field's forces",
    ),
  ),
  cellValues: Type.Optional(
    closed(
      {
        file: explained(Text, "The table, in the job's folder"),
        columns: Type.Optional(
          closed(Object.fromEntries(CELL_VARIABLES.map((name) => [name, Type.Optional(Text)])), {
            description: 'The names of columns that are unusual',
          }),
        ),
        ...unitKeys,
      },
      {
        description:
          "A table with a row for each cell or node, in place of a field file. Rows in the grid's order need no coordinates or volume",
      },
    ),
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
  return Type.Unsafe({
    if: { type: 'array' },
    // biome-ignore lint/suspicious/noThenProperty: It is a keyword of JSON Schema.
    then: Type.Array(one, { minItems: 1 }),
    else: one,
    description: 'An outside solver, or a list of them with a label each',
  });
}

/** A solver's `grid` names any registered format that writes one, and its `adapter` any known program. */
function solverSchema(): TSchema {
  const names = formats.entries().flatMap(([name, { grid }]) => (grid ? name : []));
  const grid = Type.Optional(
    choice(names, {
      description:
        'The format of the grid that the solver gets. The default is plot3d, or su2 for an unstructured mesh',
    }),
  );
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
