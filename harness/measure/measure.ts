/** All that is measured of one snapshot, whichever solver made it. */

import type { Measured } from '../model/adapter.js';
import type { Snapshot } from '../model/snapshot.js';
import { samplerOf } from './quantities/own.js';
import { wallEntropyErrors } from './quantities/wall-entropy.js';
import type { FlowStandard, Standard } from './quantity.js';
import { quantities } from './quantity.js';

export function measure(snapshot: Snapshot, standard: Standard): Measured {
  const [{ flow }, found] = [standard, {}];
  for (const quantity of quantities.values()) Object.assign(found, quantity(snapshot, standard, found));
  return {
    quantities: found,
    ...(flow && { ...wallLine(snapshot, flow), ...ownLines(snapshot, flow) }),
  };
}

/** The distributions along a 2D body, if they are finite. */
function wallLine(snapshot: Snapshot, flow: FlowStandard): Pick<Measured, 'wall'> {
  const { wall = [] } = snapshot;
  const isSound = wall.every(({ cp, friction }) => Number.isFinite(cp + (friction?.cf ?? 0)));
  if (wall.length === 0 || wall[0].span !== undefined || !isSound) return {};
  const { theory } = flow;
  return {
    wall: {
      x: wall.map(({ x }) => x),
      y: wall.map(({ y }) => y),
      cp: wall.map(({ cp }) => cp),
      ...(wall[0].friction && { cf: wall.map(({ friction }) => friction?.cf ?? 0) }),
      entropy: wallEntropyErrors(snapshot, flow),
      theory: theory && wall.map(({ x, y }) => theory(x, y)),
    },
  };
}

/** The lines that the case defines, as far as they are finite. They start from the wall, so they need one. */
function ownLines(snapshot: Snapshot, { lines }: FlowStandard): Pick<Measured, 'lines'> {
  const found = Object.entries((snapshot.wall && lines?.(samplerOf(snapshot))) ?? {}).filter(([, columns]) =>
    Object.values(columns).flat().every(Number.isFinite),
  );
  return found.length > 0 ? { lines: Object.fromEntries(found) } : {};
}
