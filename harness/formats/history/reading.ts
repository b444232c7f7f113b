/** How a residual history is to be read, and what is said of the reading. */
import type { Static, TObject } from '@sinclair/typebox';
import type { Zone } from '../table/table.js';
import type { historyKeys } from './keys.js';

/** The options, and what only the second reading of a doubtful file asks for. */
export interface Reading extends Static<TObject<typeof historyKeys>> {
  readonly columns?: readonly string[];
  /** The values are signed, and their sizes are the residuals. */
  readonly signed?: boolean;
  /** The history ends above this line of the file. */
  readonly before?: number;
}

/** A file that can be read in a second way. */
export interface Doubt {
  /** Names the kind of doubt, so that it can be followed through the runs of all levels. */
  readonly topic: string;
  /** Says what the two readings are, and which key settles it. */
  readonly message: string;
  readonly other: Reading;
}

/** Writes an option as the user would give it: `"from": 2` in a study, and `--from 2` on the command line. */
export type Spell = (key: string, value: string | number | boolean) => string;

/** Collects what is to be said of one history. */
export class Remarks {
  readonly taken: string[] = [];
  readonly doubts: Doubt[] = [];

  constructor(readonly spell: Spell) {}
}

/** One residual of a history, which is above 0. */
export interface HistoryEntry {
  readonly zone: Zone;
  readonly row: number;
  readonly residual: number;
  step: number;
  /** The count of steps began anew here, as after a restart or at a new stage. */
  restart?: boolean;
}

export function lineOf({ zone, row }: Pick<HistoryEntry, 'zone' | 'row'>): number {
  return zone.lines[row];
}

export function placeOf(entry: Pick<HistoryEntry, 'zone' | 'row'>): string {
  return `${entry.zone.file}:${lineOf(entry)}`;
}

/** The orders of magnitude by which the residual falls from one entry to another. */
export function fall(from: HistoryEntry, to: HistoryEntry): number {
  return Math.log10(from.residual) - Math.log10(to.residual);
}
