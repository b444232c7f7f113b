// A stand-in for your solver: quasi-one-dimensional flow through a nozzle, from Mach 1.5 to Mach 2.5.
// Every wave runs downstream, so the flux is extrapolated from upstream. Usage: node nozzle.mjs LEVEL
import { writeFileSync } from 'node:fs';

const GAMMA = 1.4;
const cells = 20 * 2 ** Number(process.argv[2]);
const dx = 1 / cells;

const isentropicArea = (mach) => ((5 + mach * mach) / 6) ** 3 / mach;
const area = (x) => 1 + (isentropicArea(2.5) / isentropicArea(1.5) - 1) * Math.sin(0.5 * Math.PI * x) ** 2;

/** A state is the mass, momentum and energy in unit length. */
function primitive([mass, momentum, energy], x) {
  const u = momentum / mass;
  return { rho: mass / area(x), u, p: ((GAMMA - 1) * (energy - 0.5 * momentum * u)) / area(x) };
}

function flux(state, x) {
  const { u, p } = primitive(state, x);
  return [state[1], state[1] * u + p * area(x), (state[2] + p * area(x)) * u];
}

const inflow = [1, 1.5, 1 / (GAMMA * (GAMMA - 1)) + 0.5 * 1.5 ** 2];
const centres = Array.from({ length: cells }, (_, i) => (i + 0.5) * dx);

/** The flux on every face, and each cell's rate of change. */
function evaluate(states) {
  const own = states.map((state, i) => flux(state, centres[i]));
  const faces = [flux(inflow, 0)];
  for (const [i, here] of own.entries()) {
    faces.push(here.map((value, k) => (i === 0 ? 2 * value - faces[0][k] : 1.5 * value - 0.5 * own[i - 1][k])));
  }
  const rates = states.map((state, i) => {
    const push = primitive(state, centres[i]).p * (area((i + 1) * dx) - area(i * dx));
    return state.map((_, k) => (faces[i][k] - faces[i + 1][k] + (k === 1 ? push : 0)) / dx);
  });
  return { faces, rates };
}

const advance = (states, rates, dt) => states.map((state, i) => state.map((value, k) => value + dt * rates[i][k]));

let states = centres.map((x) => inflow.map((value) => value * area(x)));
const history = ['iteration,residual,exitMomentum'];
for (let step = 0, residual = 1; step < 100 * cells && residual > 1e-11; step++) {
  const { faces, rates } = evaluate(states);
  residual = rates.flat().reduce((sum, rate) => sum + Math.abs(rate) * dx, 0);
  history.push([step, residual, faces[cells][1]].join());
  states = advance(states, evaluate(advance(states, rates, 0.075 * dx)).rates, 0.15 * dx);
}

const rows = states.map((state, i) => [centres[i], dx, ...Object.values(primitive(state, centres[i]))].join());
writeFileSync('cells.csv', `x,volume,rho,u,p\n${rows.join('\n')}\n`);
writeFileSync('history.csv', `${history.join('\n')}\n`);
console.log(`solved on ${cells} cells`);
