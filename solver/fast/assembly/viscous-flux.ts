/** `ViscousFlux` for the cells and the interior faces, in double precision. */
import { entry } from '../../linear/assembly/quad';
import {
  ALONG_Z,
  AREA,
  CENTRE,
  exchange,
  FIELDS,
  FLOW,
  GRADIENT,
  LEFT,
  NORMAL,
  PRESSURE,
  RIGHT,
  SHAPE,
  STENCIL,
  VELOCITY,
} from './central-layout';
import { add, both, firsts, gather, inner, mul, seconds, sub } from './pair';

/** Writes u, v, w and c², and the viscosity, for the cells from `first` up to `end`. The law's numbers are those of `Viscosity`. */
export function loadFields(
  first: i32,
  end: i32,
  flow: usize,
  fields: usize,
  laminar: usize,
  reference: f64,
  inverseSound2: f64,
  offset: f64,
): void {
  const scale = reference * sqrt(inverseSound2) * (1 + offset);
  for (let cell = first; cell < end; cell++) {
    const from = flow + FLOW * cell;
    const c = load<f64>(from, PRESSURE + 8);
    const ratio = c * c * inverseSound2;
    v128.store(fields + FIELDS * cell, v128.load(from, VELOCITY));
    v128.store(fields + FIELDS * cell, f64x2(WIDE ? load<f64>(from, ALONG_Z + 8) : 0, c * c), 16);
    store<f64>(laminar + 8 * cell, offset === 0 ? reference : (scale * ratio * c) / (ratio + offset));
  }
}

function rise(ends: usize, direction: i32, pair: usize): v128 {
  return sub(v128.load(pair + 8 * entry(ends, 2 * direction + 1)), v128.load(pair + 8 * entry(ends, 2 * direction)));
}

/** One component of the gradient of two fields, from their rises along the grid lines. */
function slope(a: v128, b: v128, c: v128, weights: usize): v128 {
  return inner(a, b, c, v128.load64_splat(weights), v128.load64_splat(weights, 24), v128.load64_splat(weights, 48));
}

/** `Gradients.evaluate`, two fields at a time. */
export function findGradients(first: i32, end: i32, ends: usize, weights: usize, fields: usize, out: usize): void {
  for (let cell = first; cell < end; cell++) {
    for (let half = 0; half < FIELDS; half += 16) {
      const a = rise(ends + 24 * cell, 0, fields + half);
      const b = rise(ends + 24 * cell, 1, fields + half);
      const c = WIDE ? rise(ends + 24 * cell, 2, fields + half) : both(0);
      const x = slope(a, b, c, weights + 72 * cell);
      const y = slope(a, b, c, weights + 72 * cell + 8);
      const z = WIDE ? slope(a, b, c, weights + 72 * cell + 16) : both(0);
      const to = out + GRADIENT * cell + 3 * half;
      v128.store(to, firsts(x, y));
      v128.store(to, v128.shuffle<f64>(z, x, 0, 3), 16);
      v128.store(to, seconds(y, z), 32);
    }
  }
}

/** The mean of one number over the two cells of each of two faces, whose stencils start at `a`. */
function mean(a: usize, values: usize, stride: i32): v128 {
  const left = gather(values + stride * entry(a, LEFT), values + stride * entry(a + STENCIL, LEFT));
  const right = gather(values + stride * entry(a, RIGHT), values + stride * entry(a + STENCIL, RIGHT));
  return mul(both(0.5), add(left, right));
}

/** The mean of two neighbouring numbers over the two cells of one face. */
function meanOfTwo(cells: usize, values: usize, stride: i32): v128 {
  const left = v128.load(values + stride * entry(cells, LEFT));
  return mul(both(0.5), add(left, v128.load(values + stride * entry(cells, RIGHT))));
}

/** The rise of two neighbouring numbers from a face's left cell to its right one. */
function jump(cells: usize, values: usize, stride: i32): v128 {
  return sub(v128.load(values + stride * entry(cells, RIGHT)), v128.load(values + stride * entry(cells, LEFT)));
}

/**
 * Adds the viscous fluxes through the pairs of faces from `firstPair` up to `endPair` to the cells from `first` up to `end`.
 * The conductivities are the factors on the two viscosities and the gradient of c².
 */
export function addViscousFluxes(
  firstPair: i32,
  endPair: i32,
  first: i32,
  end: i32,
  stencils: usize,
  shapes: usize,
  inverseDistances: usize,
  laminar: usize,
  eddy: usize,
  conductivity: f64,
  eddyConductivity: f64,
  centres: usize,
  fields: usize,
  gradients: usize,
  out: usize,
): void {
  const zero = both(0);
  for (let pair = firstPair; pair < endPair; pair++) {
    const a = stencils + 2 * STENCIL * pair;
    const b = a + STENCIL;
    const inverse = v128.load(inverseDistances + 16 * pair);
    const dx = firsts(jump(a, centres, CENTRE), jump(b, centres, CENTRE));
    const dy = seconds(jump(a, centres, CENTRE), jump(b, centres, CENTRE));
    const dz = WIDE ? seconds(jump(a, centres + 8, CENTRE), jump(b, centres + 8, CENTRE)) : zero;
    const nx = v128.load(shapes + SHAPE * pair, NORMAL);
    const ny = v128.load(shapes + SHAPE * pair, NORMAL + 16);
    const nz = WIDE ? v128.load(shapes + SHAPE * pair, NORMAL + 32) : zero;
    const lowA = jump(a, fields, FIELDS);
    const lowB = jump(b, fields, FIELDS);
    const highA = jump(a, fields + 16, FIELDS);
    const highB = jump(b, fields + 16, FIELDS);

    // Each component's mean gradient (x, y, z) lacks something along the normal, to fit the jump between the cells.
    // t gathers (∇u + ∇uᵀ) n, but for a part along n that is added with the divergence.
    let one = meanOfTwo(a, gradients, GRADIENT);
    let other = meanOfTwo(b, gradients, GRADIENT);
    let x = firsts(one, other);
    let y = seconds(one, other);
    let z = WIDE ? mean(a, gradients + 16, GRADIENT) : zero;
    const lackU = mul(inverse, sub(firsts(lowA, lowB), inner(x, y, z, dx, dy, dz)));
    let tx = add(add(inner(x, y, z, nx, ny, nz), lackU), mul(nx, x));
    let ty = mul(nx, y);
    let tz = mul(nx, z);
    let divergence = x;

    one = meanOfTwo(a, gradients + 24, GRADIENT);
    other = meanOfTwo(b, gradients + 24, GRADIENT);
    x = firsts(one, other);
    y = seconds(one, other);
    z = WIDE ? mean(a, gradients + 40, GRADIENT) : zero;
    const lackV = mul(inverse, sub(seconds(lowA, lowB), inner(x, y, z, dx, dy, dz)));
    tx = add(tx, mul(ny, x));
    ty = add(ty, add(add(inner(x, y, z, nx, ny, nz), lackV), mul(ny, y)));
    tz = add(tz, mul(ny, z));
    divergence = add(divergence, y);

    let lackW = zero;
    if (WIDE) {
      one = meanOfTwo(a, gradients + 48, GRADIENT);
      other = meanOfTwo(b, gradients + 48, GRADIENT);
      x = firsts(one, other);
      y = seconds(one, other);
      z = mean(a, gradients + 64, GRADIENT);
      lackW = mul(inverse, sub(firsts(highA, highB), inner(x, y, z, dx, dy, dz)));
      tx = add(tx, mul(nz, x));
      ty = add(ty, mul(nz, y));
      tz = add(tz, add(add(inner(x, y, z, nx, ny, nz), lackW), mul(nz, z)));
      divergence = add(divergence, z);
    }
    const normal = sub(mul(both(1 / 3.0), inner(lackU, lackV, lackW, nx, ny, nz)), mul(both(2 / 3.0), divergence));

    one = meanOfTwo(a, gradients + 72, GRADIENT);
    other = meanOfTwo(b, gradients + 72, GRADIENT);
    x = firsts(one, other);
    y = seconds(one, other);
    z = WIDE ? mean(a, gradients + 88, GRADIENT) : zero;
    const warming = add(
      inner(x, y, z, nx, ny, nz),
      mul(inverse, sub(seconds(highA, highB), inner(x, y, z, dx, dy, dz))),
    );

    // With the area's sign turned, these are fluxes out of the left cell.
    const area = f64x2.neg(v128.load(shapes + SHAPE * pair, AREA));
    const own = mean(a, laminar, 8);
    const added = mean(a, eddy, 8);
    const scale = mul(area, add(own, added));
    const fx = mul(scale, add(tx, mul(normal, nx)));
    const fy = mul(scale, add(ty, mul(normal, ny)));
    const fz = mul(scale, add(tz, mul(normal, nz)));
    one = meanOfTwo(a, fields, FIELDS);
    other = meanOfTwo(b, fields, FIELDS);
    const work = inner(firsts(one, other), seconds(one, other), WIDE ? mean(a, fields + 16, FIELDS) : zero, fx, fy, fz);
    const conduction = mul(area, add(mul(own, both(conductivity)), mul(added, both(eddyConductivity))));
    const energy = add(work, mul(conduction, warming));
    exchange(
      entry(a, LEFT),
      entry(a, RIGHT),
      first,
      end,
      out,
      firsts(zero, fx),
      firsts(fy, energy),
      f64x2.extract_lane(fz, 0),
    );
    exchange(
      entry(b, LEFT),
      entry(b, RIGHT),
      first,
      end,
      out,
      seconds(zero, fx),
      seconds(fy, energy),
      f64x2.extract_lane(fz, 1),
    );
  }
}
