import { allocateIndices } from '../fields.js';
import type { Mesh } from './mesh.js';

/** The cells along one grid line, through cuts and from block to block. */
export interface Line {
  readonly cells: Int32Array;
  /** Its last cell is next to its first. */
  readonly closed: boolean;
}

export interface GridLines {
  readonly lines: readonly Line[];
  /** For each interior face, the next interior one along its line on the left and on the right, or else itself. */
  readonly onLeft: Int32Array;
  readonly onRight: Int32Array;
}

/** Lines that are parallel in a block come together, so that a pass over all takes one direction after another. */
export function gridLines(mesh: Mesh): GridLines {
  const { left, right, cellStart, cellFaces, interiorFaces } = mesh;
  const slotOf = (cell: number, face: number): number => cellFaces.indexOf(face, cellStart[cell]) - cellStart[cell];
  const opposite = (cell: number, face: number): number => cellFaces[cellStart[cell] + (slotOf(cell, face) ^ 2)];
  const next = (cells: Int32Array): Int32Array =>
    allocateIndices(interiorFaces).map((_, face) => {
      const other = opposite(cells[face], face);
      return other < interiorFaces ? other : face;
    });

  const seen = new Uint8Array(mesh.faces);
  const found: (Line & { direction: number })[] = [];
  // Boundary faces come last, and every open line starts at one. What is left then lies on closed lines.
  for (let first = mesh.faces - 1; first >= 0; first--) {
    if (seen[first]) continue;
    const cells: number[] = [];
    let [face, cell] = [first, left[first]];
    for (; cell >= 0 && !seen[face]; cell = left[face] + right[face] - cell) {
      seen[face] = 1;
      cells.push(cell);
      face = opposite(cell, face);
    }
    seen[face] = 1;
    found.push({
      cells: Int32Array.from(cells),
      closed: first < interiorFaces,
      direction: slotOf(cells[0], first) & 1,
    });
  }
  return { lines: found.sort((a, b) => a.direction - b.direction), onLeft: next(left), onRight: next(right) };
}
