/** What SU2 is given, without SU2. `su2.tools.test.ts` runs it. */
import { expect, test } from 'vitest';
import { expectClose } from '../../../testing/helpers.js';
import { flowChoice } from '../../problem/cases.js';
import { handOver } from '../../problem/handover/files.js';
import { commandAdapter } from '../command/adapter.js';
import { su2 } from './program.js';

function input(name, parameters = {}, options = {}, timed = false) {
  const files = su2.files(handOver(flowChoice(name, parameters), 0, 'su2'), { options, tolerance: 1e-8, timed });
  const lines = String(files.get('su2.cfg')).trim().split('\n');
  return { files, settings: Object.fromEntries(lines.map((line) => line.split('= '))) };
}

test.each([
  ['manufactured', {}, 'SU2 takes no sources'],
  ['burgers-normal', {}, 'SU2 solves no scalar laws'],
  ['turbulent-plate', {}, 'SU2 has no model of Baldwin and Lomax'],
  ['naca0012', { vortex: true }, "SU2's far field has no vortex"],
  ['swirl-wall', {}, undefined],
])('%s with %j: %s', (name, parameters, reason) => {
  expect(commandAdapter.whyUnable({ adapter: 'su2' }, flowChoice(name, parameters))).toBe(reason);
});

test('a varying outer state is given at each node, as temperature, pressure and velocity', () => {
  const { files, settings } = input('supersonic-vortex');
  expect(settings).toMatchObject({ MARKER_EULER: '( south, north )', MARKER_SUPERSONIC_OUTLET: '( east )' });
  const rows = files.get('inlet.dat').trim().split('\n').slice(4);
  expect(rows).toHaveLength(3);
  for (const [x, r, ...state] of rows.map((row) => row.split(' ').map(Number))) {
    const temperature = 1 + 0.2 * 2.25 ** 2 * (1 - 1 / r ** 2);
    expectClose([x, ...state], [0, temperature, temperature ** 3.5 / 1.4, 2.25 / r, 0], 1e-12);
  }
});

test("the plate has the Resource's model and total conditions", () => {
  const { settings } = input('tmr-plate');
  expect(settings).toMatchObject({ SOLVER: 'RANS', KIND_TURB_MODEL: 'SA', FREESTREAM_NU_FACTOR: '3', REF_AREA: '2' });
  const [, temperature, pressure] = settings.MARKER_INLET.split(', ').map(Number);
  expectClose([temperature, pressure / settings.FREESTREAM_PRESSURE], [1.008, 1.02828], 1e-5);
});

test('a uniform solution is not the first guess', () => {
  expect(String(input('uniform-flow').files.get('guess.csv')).split('\n')[1].split(',')[3]).toBe('1.05');
});

test('it goes an order past the tolerance, unless it is timed', () => {
  expect([false, true].map((timed) => input('wedge', {}, {}, timed).settings.CONV_RESIDUAL_MINVAL)).toEqual([
    '-9',
    '-8',
  ]);
});

test("the user's options replace ours, and cannot add lines or move the results", () => {
  const { settings } = input(
    'wedge',
    {},
    { CONV_NUM_METHOD_FLOW: 'HLLC', CFL_ADAPT_PARAM: null, MG_PRE_SMOOTH: [1, 2] },
  );
  expect(settings).toMatchObject({ CONV_NUM_METHOD_FLOW: 'HLLC', MUSCL_FLOW: 'YES', MG_PRE_SMOOTH: '( 1, 2 )' });
  expect(settings).not.toHaveProperty('CFL_ADAPT_PARAM');
  const faulty = { iter: 1, RESTART_FILENAME: 'x', CFL_NUMBER: '1\nITER= 0' };
  expect(su2.optionIssues({ ...faulty, ITER: 5 }).flatMap(({ path }) => path)).toEqual(Object.keys(faulty));
});
