/** Beyond any real figure, and low enough for sums and squares to stay finite. */
export const LARGEST = 1e100;
