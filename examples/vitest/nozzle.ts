/**
 * The solver under test: steady supersonic flow through a nozzle of area 1 + x², from Mach 2 at x = 0. It marches
 * dM/dx = M (1 + 0.2 M²) / (M² − 1) · A′/A by Heun's method, and gives the Mach number at x = 1.
 */
export function exitMach(cells: number): number {
  const slope = (x: number, mach: number): number =>
    ((mach * (1 + 0.2 * mach ** 2)) / (mach ** 2 - 1)) * ((2 * x) / (1 + x ** 2));
  const h = 1 / cells;
  let mach = 2;
  for (let cell = 0; cell < cells; cell++) {
    const first = slope(cell * h, mach);
    mach += (h * (first + slope((cell + 1) * h, mach + h * first))) / 2;
  }
  return mach;
}
