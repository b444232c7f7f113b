import type { Static } from '@sinclair/typebox';
import { converges } from './converges.js';
import { entropy } from './entropy.js';
import { gridConvergence } from './grid-convergence.js';
import { order } from './order.js';
import { rate } from './rate.js';
import { value } from './value.js';

export const checks = { converges, entropy, 'grid-convergence': gridConvergence, order, rate, value };

export type CheckSpec = Static<(typeof checks)[keyof typeof checks]['schema']>;
