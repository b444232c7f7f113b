// A first-order Euler solver for supersonic flow, with Rusanov's flux and file formats of its own.
import { readFileSync, writeFileSync } from 'node:fs';

const { gamma, cfl, tolerance, ...settings } = JSON.parse(readFileSync(process.argv[2], 'utf8'));
const { points, cells, boundaries } = JSON.parse(readFileSync(settings.grid, 'utf8'));

const conserved = ([rho, u, v, p]) => [rho, rho * u, rho * v, p / (gamma - 1) + (rho * (u * u + v * v)) / 2];
const primitive = ([rho, a, b, e]) => [rho, a / rho, b / rho, (gamma - 1) * (e - (a * a + b * b) / (2 * rho))];

/** The states in a boundary's table, whose rows are in the order of its faces. */
function statesIn(file) {
  const [names, ...rows] = readFileSync(file, 'utf8')
    .trim()
    .split('\n')
    .map((line) => line.split(','));
  return rows.map((row) => conserved(['density', 'u', 'v', 'pressure'].map((key) => Number(row[names.indexOf(key)]))));
}

// Each face has a cell on its left, and on its right another cell or a boundary.
const byCorners = new Map();
for (const [cell, corners] of cells.entries()) {
  for (const [k, from] of corners.entries()) {
    const to = corners[(k + 1) % corners.length];
    const [nx, ny] = [points[to][1] - points[from][1], points[from][0] - points[to][0]];
    const twin = byCorners.get(`${to},${from}`);
    if (twin) twin.right = cell;
    else byCorners.set(`${from},${to}`, { left: cell, nx, ny });
  }
}
for (const { name, kind, faces: table } of settings.boundaries) {
  const outer = kind === 'supersonic-inflow' ? statesIn(table) : [];
  for (const [k, corners] of boundaries[name].entries())
    Object.assign(byCorners.get(`${corners}`), { isWall: kind === 'wall', outer: outer[k] });
}
const faces = [...byCorners.values()];

/** The flux of one state through a face, and its fastest wave. */
function through({ nx, ny }, q) {
  const [rho, u, v, p] = primitive(q);
  const speed = u * nx + v * ny;
  const flux = [rho * speed, q[1] * speed + p * nx, q[2] * speed + p * ny, (q[3] + p) * speed];
  return { flux, p, wave: Math.abs(speed) + Math.sqrt(((gamma * p) / rho) * (nx * nx + ny * ny)) };
}

let flow = cells.map(() => faces.find(({ outer }) => outer).outer);
for (let step = 0, first; step < 10_000; step++) {
  const [net, waves] = [cells.map(() => [0, 0, 0, 0]), cells.map(() => 0)];
  for (const face of faces) {
    const { left, right, outer, isWall, nx, ny } = face;
    const [inside, outside] = [flow[left], flow[right] ?? outer ?? flow[left]];
    const [a, b] = [through(face, inside), through(face, outside)];
    const wave = Math.max(a.wave, b.wave);
    for (let k = 0; k < 4; k++) {
      const between = (a.flux[k] + b.flux[k] - wave * (outside[k] - inside[k])) / 2;
      const flux = isWall ? a.p * [0, nx, ny, 0][k] : outer ? b.flux[k] : between;
      net[left][k] += flux;
      if (right !== undefined) net[right][k] -= flux;
    }
    waves[left] += wave;
    if (right !== undefined) waves[right] += wave;
  }
  const residual = Math.sqrt(net.reduce((sum, [mass]) => sum + mass * mass, 0));
  first ??= residual;
  console.log(`step ${step} residual ${residual}`);
  if (!(residual > tolerance * first)) break;
  flow = flow.map((q, cell) => q.map((value, k) => value - (2 * cfl * net[cell][k]) / waves[cell]));
}
writeFileSync('flow.toy', Float64Array.from(flow.flatMap(primitive)));
