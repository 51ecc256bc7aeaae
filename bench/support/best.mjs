export const ROUNDS = 2;

/** The milliseconds that the fastest of `ROUNDS` runs took. */
export function bestMs(run) {
  const times = Array.from({ length: ROUNDS }, () => {
    const start = performance.now();
    run();
    return performance.now() - start;
  });
  return Math.min(...times);
}

/** The milliseconds that one of several runs in a row took, with its share of garbage collection. */
export function meanMs(run, runs) {
  const start = performance.now();
  for (let left = runs; left > 0; left--) run();
  return (performance.now() - start) / runs;
}
