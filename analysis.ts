/** The entry `eulerbench/analysis`, which loads neither the solver nor the canvas. The main entry exports all of it too. */

export { type GciInput, type GciResult, gci } from './harness/api/convergence/gci.js';
export { type OrderInput, type OrderResult, order } from './harness/api/convergence/order.js';
export { type RateInput, type RateResult, rate } from './harness/api/convergence/rate.js';
export { InputError } from './harness/support/errors.js';
