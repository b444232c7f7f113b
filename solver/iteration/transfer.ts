import { allocate, VARIABLES } from '../fields.js';
import type { Transfer } from './multigrid.js';
import { addLimited } from './step-limit.js';

/** Transfers by a parent map alone: states are averaged, residuals summed, and corrections piecewise constant. */
export class ParentTransfer implements Transfer {
  private readonly children: Float64Array;

  constructor(
    private readonly parent: Int32Array,
    coarseCells: number,
  ) {
    this.children = allocate(coarseCells);
    for (const cell of parent) this.children[cell]++;
  }

  restrictState(fine: Float64Array, coarse: Float64Array): void {
    coarse.fill(0);
    this.addResidual(fine, coarse);
    for (let cell = 0; cell < this.children.length; cell++) {
      for (let k = 0; k < VARIABLES; k++) coarse[VARIABLES * cell + k] /= this.children[cell];
    }
  }

  addResidual(fine: Float64Array, coarse: Float64Array): void {
    const { parent } = this;
    for (let cell = 0; cell < parent.length; cell++) {
      for (let k = 0; k < VARIABLES; k++) coarse[VARIABLES * parent[cell] + k] += fine[VARIABLES * cell + k];
    }
  }

  addCorrection(coarse: Float64Array, fine: Float64Array): void {
    const { parent } = this;
    for (let cell = 0; cell < parent.length; cell++)
      addLimited(fine, VARIABLES * cell, coarse, VARIABLES * parent[cell]);
  }

  interpolate(coarse: Float64Array, fine: Float64Array): void {
    const { parent } = this;
    for (let cell = 0; cell < parent.length; cell++) {
      for (let k = 0; k < VARIABLES; k++) fine[VARIABLES * cell + k] = coarse[VARIABLES * parent[cell] + k];
    }
  }
}
