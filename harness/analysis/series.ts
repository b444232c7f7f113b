/** A quantity on one grid. A series of these runs from the coarsest grid to the finest, with h falling strictly. */
export interface Sample {
  readonly h: number;
  readonly value: number;
}

/** Values that differ by less than this fraction of their size differ by round-off alone. */
export const RELATIVE_ROUND_OFF = 1e-13;
