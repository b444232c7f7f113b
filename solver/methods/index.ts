import { fast } from './fast.js';
import type { Method } from './method.js';
import { osherDec, osherFas } from './osher.js';
import { jst, jstDmr, rkImplicit, vanLeerRk } from './runge-kutta.js';

export const methods = {
  fast,
  'osher-fas': osherFas,
  'osher-dec': osherDec,
  jst,
  'jst-dmr': jstDmr,
  'rk-implicit': rkImplicit,
  'van-leer-rk': vanLeerRk,
} satisfies Record<string, Method>;

export type MethodName = keyof typeof methods;

export const DEFAULT_METHOD: MethodName = 'fast';
