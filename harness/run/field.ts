import type { Box } from '../../cases/case.js';
import type { Field } from '../../references/results.js';
import { VARIABLES } from '../../solver/fields.js';
import type { Solution } from '../../solver/solve.js';

/** Six digits are more than a picture can show, and keep the file small. */
const round = (value: number): number => Number(value.toPrecision(6));

/** The part of a solution that lies in `box`, or all of it. Nothing if a value is not finite. */
export function exportField({ scheme, q }: Solution, box?: Box): Field | undefined {
  const { mesh, equations } = scheme.domain;
  const { gas, freeStream } = equations;
  const [left, right] = box?.x ?? extent(mesh.nodes, 0);
  const [bottom, top] = box?.y ?? extent(mesh.nodes, 1);
  const nodes: number[] = [];
  // Nodes are found by position, so that the two sides of a cut share theirs.
  const numbers = new Map<string, number>();
  const number = (x: number, y: number): number => {
    const key = `${x} ${y}`;
    const known = numbers.get(key);
    if (known !== undefined) return known;
    numbers.set(key, numbers.size);
    nodes.push(round(x), round(y));
    return numbers.size - 1;
  };

  const cells: number[][] = [];
  const mach: number[] = [];
  const density: number[] = [];
  for (let cell = 0; cell < mesh.cells; cell++) {
    const corners = [...mesh.cellNodes.subarray(mesh.cellStart[cell], mesh.cellStart[cell + 1])];
    const xs = corners.map((node) => mesh.nodes[2 * node]);
    const ys = corners.map((node) => mesh.nodes[2 * node + 1]);
    if (Math.max(...xs) < left || Math.min(...xs) > right || Math.max(...ys) < bottom || Math.min(...ys) > top)
      continue;
    const flow = gas.load(q, VARIABLES * cell);
    cells.push(xs.map((x, k) => number(x, ys[k])));
    mach.push(round(gas.mach(flow)));
    density.push(round(flow.rho / freeStream.rho));
  }
  if (!mach.every(Number.isFinite) || !density.every(Number.isFinite)) return undefined;
  return {
    formatVersion: 1,
    nodes,
    cells,
    values: { 'Mach number': mach, 'density ratio': density },
    view: { left, right, bottom, top },
  };
}

function extent(points: Float64Array, axis: number): [number, number] {
  let [low, high] = [Infinity, -Infinity];
  for (let k = axis; k < points.length; k += 2) [low, high] = [Math.min(low, points[k]), Math.max(high, points[k])];
  return [low, high];
}
