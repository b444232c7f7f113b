/** Bounds on input, far above real use, so that a wrong file gets a quick refusal. docs/reference/input.md lists them. */
export const LIMITS = {
  /** Tables, logs and grids. */
  fileBytes: 500e6,
  /** One file of a flow field, and the arrays that it unpacks to. */
  fieldBytes: 4e9,
  jsonBytes: 100e6,
  jsonDepth: 32,
  lineLength: 100_000,
  airfoilPoints: 100_000,
  gridCells: 20e6,
  gridBlocks: 1000,
  /** Grids in one sequence. */
  grids: 100,
  jobs: 10_000,
  /** Characters and nesting of one formula. */
  formulaLength: 10_000,
  formulaDepth: 400,
  /** Entries under one key of a case file, such as `define`. */
  formulaNames: 300,
  /** Different terms in all formulas of a case, with their derivatives. */
  formulaTerms: 50_000,
  /** For one pattern to search one output. */
  patternSeconds: 10,
} as const;
