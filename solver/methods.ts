/** The table of methods. Each family defines its own, in its `methods.ts`. */

import { osherAdaptive } from './adaptive/methods.js';
import { jst, jstDmr, rkImplicit, vanLeerRk } from './central/methods.js';
import type { Method } from './core/method.js';
import { dualDec, dualRk } from './dual/methods.js';
import { fastCentral } from './fast/central-method.js';
import { fast } from './fast/methods.js';
import { scalarBlock, scalarDec } from './scalar/methods.js';
import { sdHybrid, sdNewton, sdRk } from './spectral/methods.js';
import { osherDec, osherFas } from './upwind/methods.js';

/** The finite-volume methods for flows. In each of these tables, the first is the default. */
export const flowMethods = {
  fast,
  'osher-fas': osherFas,
  'osher-dec': osherDec,
  'osher-adaptive': osherAdaptive,
  jst,
  'jst-dmr': jstDmr,
  'rk-implicit': rkImplicit,
  'van-leer-rk': vanLeerRk,
  'dual-rk': dualRk,
  'dual-dec': dualDec,
  'fast-central': fastCentral,
} satisfies Record<string, Method>;

export const spectralMethods = { 'sd-hybrid': sdHybrid, 'sd-newton': sdNewton, 'sd-rk': sdRk };

export const scalarMethods = { 'scalar-block': scalarBlock, 'scalar-dec': scalarDec };

export const methods = { ...flowMethods, ...spectralMethods, ...scalarMethods };

export type MethodName = keyof typeof methods;
