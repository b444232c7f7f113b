import { fast } from './fast.js';
import type { Method } from './method.js';
import { osherDec, osherFas } from './osher.js';

export const methods = {
  fast,
  'osher-fas': osherFas,
  'osher-dec': osherDec,
} satisfies Record<string, Method>;

export type MethodName = keyof typeof methods;

export const DEFAULT_METHOD: MethodName = 'fast';
