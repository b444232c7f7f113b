/** The compiled kernels of `assembly/`. The build writes `binary.js`. */
export const binary: Uint8Array<ArrayBuffer>;
