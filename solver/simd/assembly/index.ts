/** The loops that dominate `fast`, in AssemblyScript. Arrays are passed as addresses; `../heap.ts` has the callers' view. */
export { addFluxes } from './flux';
export { addJacobians, addTimeTerms } from './jacobian';
export { addBlockProducts, addCorrection, factor, restrictDefect, smooth, smoothFromZero, sumBlocks } from './matrix';
export { advance, combine, dot, narrow } from './vector';
