/**
 * The largest figure that a cycle log or history may hold. It is beyond any real figure, and low
 * enough for sums and squares to stay finite.
 */
export const LARGEST = 1e100;
