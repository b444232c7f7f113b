/** Park and Miller's generator of numbers between 0 and 1. Its first values are small for a small seed, so they are dropped. */
export function seeded(seed: number): () => number {
  let state = seed;
  const random = (): number => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
  for (let k = 0; k < 5; k++) random();
  return random;
}

/** A standard normal number, by Box and Muller's transform. */
export function normal(random: () => number): number {
  return Math.sqrt(-2 * Math.log(random())) * Math.cos(2 * Math.PI * random());
}
