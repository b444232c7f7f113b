import { type Static, type TLiteral, type TObject, type TProperties, Type } from '@sinclair/typebox';
import { BASES, type Basis, OUTCOMES } from '../../references/grounds.js';
import { closed, dictionary, explained, Text, tagged } from '../../references/parts.js';
import type { Reference, Source } from '../../references/reference.js';
import type { ProbeName, Run, Verdict } from '../../references/results.js';
import { choice } from '../../solver/index.js';
import { Catalog, fromCatalogs } from '../support/catalog.js';
import type { Issue, Path } from '../support/schema.js';
import type { Warn } from '../support/text.js';

export const Departures = Type.Optional(
  Type.Array(Text, { description: "Each way in which the runs depart from the published source's set-up" }),
);

/** The keys that every check has. */
const common = {
  method: Type.Optional(
    Type.String({ minLength: 1, description: 'Judge only the solver with this label, and not each in turn' }),
  ),
  levels: Type.Optional(
    Type.Array(Type.Integer({ minimum: 0 }), {
      minItems: 1,
      uniqueItems: true,
      description: "Use only these of the study's levels",
    }),
  ),
  note: Type.Optional(explained(Text, 'A remark to show beside the verdict')),
  basis: Type.Optional(
    choice(BASES, { description: "What the limit rests on. The default comes from the check's reference or kind" }),
  ),
  outcome: Type.Optional(
    choice(OUTCOMES, {
      description:
        'The check fails unless the figure has this outcome against its published reference. The last two need a note',
    }),
  ),
  departures: Departures,
  when: Type.Optional(dictionary(Type.Unknown(), { description: 'Judge only at these points of the matrix' })),
};

export const Against = Type.String({ minLength: 1, description: 'The label of the solver to compare with' });

export const Judged = explained(Text, 'The quantity to judge');

/** A `description` states the rules of the check that its summary and its keys leave out. */
export function checkSchema<Kind extends string, Keys extends TProperties>(
  kind: Kind,
  keys: Keys,
  description?: string,
): TObject<{ kind: TLiteral<Kind> } & Keys & typeof common> {
  return closed({ kind: Type.Literal(kind), ...keys, ...common }, description ? { description } : {});
}

export type Judgement = Pick<
  Verdict,
  'message' | 'figures' | 'beside' | 'plot' | 'knownDifference' | 'target' | 'warnings'
> & {
  readonly passed: boolean;
};

/** A check that is ready to be put to runs. */
export interface Question {
  readonly leastGrids: number;
  readonly mostGrids?: number;
  /** Where the figures of its reference come from. */
  readonly source?: Source;
  /** The basis of the limits that its kind sets by itself. */
  readonly basis?: Basis;
  /** The study gives it a limit beside those of its reference or its kind. */
  readonly hasOwnLimits?: boolean;
  /** It also takes runs that have not converged, but none that crashed. */
  readonly expectsFailure?: boolean;
  /** An experiment that the job of its finest level must make beside the run, since no check runs a solver. */
  readonly probe?: ProbeName;
  /** How many of the finest levels make that experiment; 1 if left out. */
  readonly probedGrids?: number;
  /** The quantities that it reads, by the key of the check that names them. */
  readonly quantities: readonly { readonly key: Path; readonly name: string }[];
  /** `runs` are those of one method, coarsest first, and `others` those of the method that the check is `against`. All have converged, unless it `expectsFailure`. May throw `Unmeasurable`. */
  judge(runs: readonly Run[], others: readonly Run[]): Judgement;
}

/** The reference that a study means by a name, or that `read` makes from a file in the study's folder. May throw `BadCheck`. */
export type References = (name: string, read?: (folder: string, warn: Warn) => Reference) => Reference;

export interface CheckKind<Schema extends TObject = TObject> {
  readonly summary: string;
  readonly schema: Schema;
  /** If the check fails, the findings say where the error of its runs lies. */
  readonly ofAccuracy?: boolean;
  /** May throw `BadCheck`. */
  prepare(spec: Static<Schema>, references: References): Question;
}

export const checkKinds = new Catalog<CheckKind>('check');

/** A check as a study states it. Its other keys are its kind's own. */
export type CheckSpec = Static<TObject<typeof common>> & { kind: string; against?: string; quantity?: string };

export const checkSpecSchema = fromCatalogs(() =>
  Type.Unsafe<CheckSpec>({
    ...tagged(
      'kind',
      checkKinds.values().map(({ schema }) => schema),
    ),
  }),
);

/** A check of a study, ready to be judged. */
export interface Check {
  readonly spec: CheckSpec;
  readonly question: Question;
  /** Where it stands in the study file. */
  readonly line?: number;
}

/** May throw `BadCheck`. */
export function prepareCheck(spec: CheckSpec, references: References, line?: number): Check {
  return { spec, line, question: checkKinds.get(spec.kind).prepare(spec, references) };
}

/** The check fits its schema but makes no sense. */
export class BadCheck extends Error implements Issue {
  override name = 'BadCheck';
  constructor(
    readonly path: Path,
    message: string,
  ) {
    super(message);
  }
}

/** The runs do not hold what the check needs, so its status is `error`. */
export class Unmeasurable extends Error {
  override name = 'Unmeasurable';
}
