import type { Domain } from '../core/domain.js';
import { allocate } from '../core/fields.js';
import type { Scheme } from '../core/scheme.js';
import type { Task } from '../core/team.js';
import { Conserved } from '../physics/conserved.js';
import type { BaldwinLomax } from './viscous/baldwin-lomax.js';

/** A scheme whose residual is the sum of two parts, so that a multistage method can keep the second from stage to stage. */
export abstract class SplitScheme implements Scheme {
  abstract readonly cost: number;
  readonly cells: Conserved;
  readonly convection: Float64Array;
  readonly dissipation: Float64Array;
  /** For each face of a viscous flow, the diffusivity times the area over the distance across it. */
  readonly conductance?: Float64Array;
  readonly turbulence?: BaldwinLomax;
  /** The state that `cells` and both parts are of, if `isHeld`, and their sum. */
  private readonly held: Float64Array;
  private readonly sum: Float64Array;
  private isHeld = false;
  /** The state as sources read it. */
  private readonly state: Float64Array;
  private readonly evaluateHeld: Task;

  constructor(readonly domain: Domain) {
    const { mesh, team, variables } = domain;
    const size = variables * mesh.cells;
    this.cells = new Conserved(domain.equations.gas, mesh.cells, mesh.dimension, team);
    [this.convection, this.dissipation] = [allocate(size), allocate(size)];
    [this.held, this.sum] = [team.field(size), team.field(size)];
    this.state = allocate(domain.sources.length > 0 ? size : 0);
    this.evaluateHeld = team.task(() => this.evaluateOwn());
  }

  /** Sets `convection`, and `dissipation` if asked, from `cells`. Every member of the team must call it. */
  abstract evaluate(withDissipation: boolean): void;
  abstract wallPressure(q: Float64Array, face: number): number;

  /** Sets `convection` to what it is before any flux is added. */
  protected startConvection(): void {
    if (this.state.length > 0) this.cells.store(this.state);
    this.domain.startResidual(this.state, this.convection);
  }

  residual(q: Float64Array, out: Float64Array): void {
    this.held.set(q);
    this.evaluateHeld();
    this.isHeld = true;
    out.set(this.sum);
  }

  /** Leaves `take` with just the work that it would have had. */
  peek(q: Float64Array, out: Float64Array): void {
    if (!this.holds(q)) this.take(q);
    out.set(this.sum);
  }

  /** Hands `cells` and both parts at `q` to a caller who may change them. They are mostly there from the last residual. */
  take(q: Float64Array): void {
    const isReady = this.holds(q);
    this.isHeld = false;
    if (isReady) return;
    this.held.set(q);
    this.evaluateHeld();
  }

  private holds(q: Float64Array): boolean {
    const { held } = this;
    let same = 0;
    if (this.isHeld) while (same < q.length && q[same] === held[same]) same++;
    return same === q.length;
  }

  private evaluateOwn(): void {
    const { cells, convection, dissipation, sum } = this;
    cells.load(this.held);
    this.domain.team.meet();
    this.evaluate(true);
    for (let k = cells.variables * cells.first, end = cells.variables * cells.end; k < end; k++)
      sum[k] = convection[k] + dissipation[k];
  }
}

/** Any scheme, as one with no part to keep. */
export class UnsplitScheme extends SplitScheme {
  readonly cost: number;
  private readonly q: Float64Array;

  constructor(private readonly scheme: Scheme) {
    super(scheme.domain);
    this.cost = scheme.cost;
    this.q = allocate(this.convection.length);
  }

  evaluate(): void {
    this.cells.store(this.q);
    this.scheme.residual(this.q, this.convection);
  }

  wallPressure(q: Float64Array, face: number): number {
    return this.scheme.wallPressure(q, face);
  }
}
