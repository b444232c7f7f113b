/** The bytes of a cell's state (c, u, v, w), or of its residual. In 3D the velocity along z follows. */
export const STATE = WIDE ? 40 : 32;

/** ρ = (c/w)^(2/(γ−1)) / w². */
export function density(c: f64, w: f64, gamma: f64): f64 {
  const byW = 1 / w;
  const r = c * byW;
  return (gamma === 1.4 ? r * r * (r * r) * r : r ** (2 / (gamma - 1))) * (byW * byW);
}
