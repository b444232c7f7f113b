/** Joins the many small polygons and segments of a field into few long paths, which keeps a vector figure small. */
import type { Path } from './scene.js';

/** Points are rounded to so many steps for each unit, and must lie within `REACH` steps of the origin. */
const STEPS = 50;
const REACH = 2 ** 25;

/** Directed edges between points. */
export class Edges {
  private readonly ends = new Map<number, number[]>();

  /** If it `cancels`, an edge whose reverse is here takes that away instead. */
  add(fromX: number, fromY: number, toX: number, toY: number, cancels = false): void {
    const [from, to] = [keyOf(fromX, fromY), keyOf(toX, toY)];
    if (from === to) return;
    const back = cancels ? this.ends.get(to) : undefined;
    const reverse = back?.indexOf(from) ?? -1;
    if (back && reverse >= 0) back.splice(reverse, 1);
    else if (!this.ends.get(from)?.push(to)) this.ends.set(from, [to]);
  }

  /** The edges of a polygon, taken in one sense whatever its own, so that those between neighbours cancel. */
  addPolygon(path: Path): void {
    const { length } = path;
    let area = 0;
    for (let k = 0; k < length; k += 2) area += path[k] * path[(k + 3) % length] - path[(k + 2) % length] * path[k + 1];
    for (let k = 0; k < length; k += 2) {
      const [a, b] = area > 0 ? [k, (k + 2) % length] : [(k + 2) % length, k];
      this.add(path[a], path[a + 1], path[b], path[b + 1], true);
    }
  }

  /** Uses up the edges. Those of polygons give closed paths. */
  paths(): Path[] {
    const entered = new Set([...this.ends.values()].flat());
    const starts = [...this.ends.keys()];
    const paths: Path[] = [];
    for (const start of [...starts.filter((key) => !entered.has(key)), ...starts]) {
      while (this.ends.get(start)?.length) {
        const path: number[] = [];
        for (let key: number | undefined = start; key !== undefined; key = this.ends.get(key)?.pop())
          path.push((Math.floor(key / (2 * REACH)) - REACH) / STEPS, ((key % (2 * REACH)) - REACH) / STEPS);
        paths.push(path);
      }
    }
    return paths;
  }
}

function keyOf(x: number, y: number): number {
  return stepOf(x) * 2 * REACH + stepOf(y);
}

function stepOf(value: number): number {
  return Math.max(0, Math.min(2 * REACH - 1, Math.round((value || 0) * STEPS) + REACH));
}
