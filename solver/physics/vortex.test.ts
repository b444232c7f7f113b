import { expect, test } from 'vitest';
import { differentiate } from '../../testing/helpers.js';
import { Gas } from './gas.js';
import { vortexState } from './vortex.js';

const gas = new Gas(1.4);
const stream = { rho: 1, u: 0.7 * Math.cos(0.3), v: 0.7 * Math.sin(0.3), p: 1 / 1.4 };

test('the clockwise circulation round any circle is the given one', () => {
  let circulation = 0;
  for (let k = 0; k < 400; k++) {
    const [cos, sin] = [Math.cos((Math.PI * k) / 200), Math.sin((Math.PI * k) / 200)];
    const { u, v } = vortexState(gas, stream, 0.2, 30 * cos, 30 * sin);
    circulation += ((u * sin - v * cos) * 30 * Math.PI) / 200;
  }
  expect(circulation).toBeCloseTo(0.2, 10);
});

test('a weak vortex conserves mass, and keeps the entropy and total enthalpy', () => {
  const at = ([x, y]) => vortexState(gas, stream, 1e-3, x, y);
  const [xx, , , yy] = differentiate((x) => [at(x).rho * at(x).u, at(x).rho * at(x).v], [2, 3], 1e-3);
  expect(Math.abs(xx + yy)).toBeLessThan(1e-3 * Math.abs(xx));
  expect(gas.entropy(at([2, 3]))).toBeCloseTo(gas.entropy(stream), 13);
  expect(gas.totalEnthalpy(at([2, 3]))).toBeCloseTo(gas.totalEnthalpy(stream), 13);
});
