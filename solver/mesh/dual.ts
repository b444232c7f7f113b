/** Meshes that are given by their faces alone, such as the median dual (Désidéri and others 1994, section 2.2). */
import { allocate, allocateIndices } from '../core/fields.js';
import { withoutLines } from './elements.js';
import type { Mesh, Patch } from './mesh.js';

/** A mesh by its faces alone. `normal` holds each face's normal times its area, and is scaled in place. */
type Faces = Pick<
  Mesh,
  'interiorFaces' | 'patches' | 'volume' | 'centre' | 'left' | 'right' | 'normal' | 'midpoint' | 'dual'
>;

export function fromFaces(given: Faces): Mesh {
  const { interiorFaces, patches, volume, centre, left, right, normal, midpoint, dual } = given;
  const cells = volume.length;
  const faces = left.length;
  const area = allocate(faces);
  const cellStart = allocateIndices(cells + 1);
  for (let face = 0; face < faces; face++) {
    area[face] = Math.sqrt(normal[2 * face] ** 2 + normal[2 * face + 1] ** 2);
    normal[2 * face] = area[face] > 0 ? normal[2 * face] / area[face] : 1;
    normal[2 * face + 1] /= area[face] || 1;
    cellStart[left[face] + 1]++;
    if (right[face] >= 0) cellStart[right[face] + 1]++;
  }
  for (let cell = 0; cell < cells; cell++) cellStart[cell + 1] += cellStart[cell];
  const cellFaces = allocateIndices(cellStart[cells]);
  const next = cellStart.slice();
  for (let face = 0; face < faces; face++) {
    cellFaces[next[left[face]]++] = face;
    if (right[face] >= 0) cellFaces[next[right[face]]++] = face;
  }
  // Every level has the same keys, so that code which V8 optimised on one level serves the next.
  return withoutLines({
    dimension: 2,
    cells,
    faces,
    interiorFaces,
    patches,
    volume,
    centre,
    left,
    right,
    normal,
    area,
    midpoint,
    cellStart,
    cellFaces,
    cellNodes: allocateIndices(0),
    nodes: allocate(0),
    dual,
  });
}

/**
 * A cell for each node of `primal`, bounded by the lines from the middles of its edges to the centres of its elements. Each
 * edge gives one face, whose area is the sum of its two pieces, and each edge of the boundary two more.
 */
export function medianDual(primal: Mesh): Mesh {
  const { nodes, cellStart, cellNodes, cellFaces, faces: edges, interiorFaces: inner } = primal;
  const faces = edges + 2 * (edges - inner);
  const volume = allocate(nodes.length / 2);
  const support = volume.slice();
  const [left, right] = [allocateIndices(faces), allocateIndices(faces).fill(-1)];
  const [normal, midpoint, weights] = [allocate(2 * faces), allocate(2 * faces), allocate(4 * edges)];
  const [partner, share] = [allocateIndices(faces - edges), allocate(faces - edges)];
  midpoint.set(primal.midpoint);
  /** Adds to the weight that the value across an edge has in the gradient at one end of it. */
  const weigh = (edge: number, forwards: boolean, x: number, y: number): void => {
    weights[4 * edge + (forwards ? 0 : 2)] += forwards ? x : -x;
    weights[4 * edge + (forwards ? 1 : 3)] += forwards ? y : -y;
  };
  for (let cell = 0; cell < primal.cells; cell++) {
    const first = cellStart[cell];
    const size = cellStart[cell + 1] - first;
    let centreX = 0;
    let centreY = 0;
    for (let k = 0; k < size; k++) {
      centreX += nodes[2 * cellNodes[first + k]] / size;
      centreY += nodes[2 * cellNodes[first + k] + 1] / size;
    }
    for (let k = 0; k < size; k++) {
      const back = first + ((k + size - 1) % size);
      const node = cellNodes[first + k];
      const next = cellNodes[first + ((k + 1) % size)];
      const edge = cellFaces[first + k];
      const forwards = primal.left[edge] === cell;
      const x = nodes[2 * node];
      const y = nodes[2 * node + 1];
      const ax = nodes[2 * next] - x;
      const ay = nodes[2 * next + 1] - y;
      const bx = nodes[2 * cellNodes[back]] - x;
      const by = nodes[2 * cellNodes[back] + 1] - y;
      if (forwards) {
        left[edge] = node;
        right[edge] = next;
      }
      normal[2 * edge] += (forwards ? 1 : -1) * (centreY - y - ay / 2);
      normal[2 * edge + 1] += (forwards ? -1 : 1) * (centreX - x - ax / 2);
      volume[node] += ((ax - bx) * (centreY - y) - (ay - by) * (centreX - x)) / 4;
      // The gradient on the corner's triangle, times twice its area: (2.9).
      support[node] += ax * by - ay * bx;
      weigh(edge, forwards, by, -bx);
      weigh(cellFaces[back], primal.left[cellFaces[back]] !== cell, -ay, ax);
    }
  }
  for (let at = 0; at < weights.length; at++) weights[at] /= support[(at & 2 ? right : left)[at >> 2]];
  for (let k = 0; k < partner.length; k++) {
    const edge = inner + (k >> 1);
    const [node, other] = k & 1 ? [right[edge], left[edge]] : [left[edge], right[edge]];
    left[edges + k] = node;
    partner[k] = other;
    // With these shares, the fluxes of a linear field add up exactly round a vertex of the boundary.
    share[k] = cellStart[primal.left[edge] + 1] - cellStart[primal.left[edge]] === 3 ? 1 / 6 : 0;
    for (let axis = 0; axis < 2; axis++) {
      normal[2 * (edges + k) + axis] = 0.5 * primal.area[edge] * primal.normal[2 * edge + axis];
      midpoint[2 * (edges + k) + axis] =
        nodes[2 * node + axis] + share[k] * (nodes[2 * other + axis] - nodes[2 * node + axis]);
    }
  }
  const patches = primal.patches.map(({ name, start, end }) => ({
    name,
    start: edges + 2 * (start - inner),
    end: edges + 2 * (end - inner),
  }));
  for (const patch of patches) alignAtVertices(patch, left, normal);
  return fromFaces({
    interiorFaces: edges,
    patches,
    volume,
    centre: nodes,
    left,
    right,
    normal,
    midpoint,
    dual: { weights, partner, share },
  });
}

/** The cosine of the largest turn of a boundary that is no corner. */
const SMOOTH = 0.5;

/**
 * Turns the two faces that a patch has at a vertex to their mean normal, and keeps their sum. A flow along a bent wall would
 * else run into one and away from the other, and lose energy in the waves that stop it.
 */
function alignAtVertices({ start, end }: Patch, left: Int32Array, normal: Float64Array): void {
  const met = new Map<number, number>();
  for (let face = start; face < end; face++) {
    const other = met.get(left[face]);
    met.set(left[face], face);
    if (other === undefined) continue;
    const [a, b] = [other, face].map((each) => normal.subarray(2 * each, 2 * each + 2));
    if (a[0] * b[0] + a[1] * b[1] < SMOOTH * Math.hypot(...a) * Math.hypot(...b)) continue;
    const [x, y] = [a[0] + b[0], a[1] + b[1]];
    for (const own of [a, b]) {
      const part = (own[0] * x + own[1] * y) / (x * x + y * y);
      own.set([part * x, part * y]);
    }
  }
}
