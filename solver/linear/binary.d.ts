/** The compiled kernels of the `assembly/` folders, in Base64, for four unknowns and for five. The build writes `binary.js`. */
export const plane: string;
export const wide: string;
