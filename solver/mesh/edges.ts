import { allocateIndices } from '../core/fields.js';

/** Directed edges between numbered nodes. They are numbered as they are added, and found by their ends. */
export class DirectedEdges {
  readonly from: Int32Array;
  readonly to: Int32Array;
  /** The first edge that was added twice, by its two numbers. */
  repeated?: [first: number, second: number] = undefined;
  /** The edges that start at each node, as linked lists. */
  private readonly latest: Int32Array;
  private readonly earlier: Int32Array;
  private count = 0;

  constructor(nodes: number, edges: number) {
    this.from = allocateIndices(edges);
    this.to = allocateIndices(edges);
    this.latest = allocateIndices(nodes).fill(-1);
    this.earlier = allocateIndices(edges);
  }

  /** Returns the edge's number. */
  add(from: number, to: number): number {
    const edge = this.count++;
    const same = this.find(from, to);
    if (same >= 0) this.repeated ??= [same, edge];
    this.from[edge] = from;
    this.to[edge] = to;
    this.earlier[edge] = this.latest[from];
    this.latest[from] = edge;
    return edge;
  }

  /** The number of the last such edge, or −1. */
  find(from: number, to: number): number {
    let edge = this.latest[from];
    while (edge >= 0 && this.to[edge] !== to) edge = this.earlier[edge];
    return edge;
  }

  /** For each edge, the one that runs the other way, or −1. */
  twins(): Int32Array {
    return this.from.map((from, edge) => this.find(this.to[edge], from));
  }
}
