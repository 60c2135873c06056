/** 10^0 to 10^22, all that a float64 holds exactly. Parsing is exact, which `**` need not be. */
export const POWERS_OF_TEN: readonly number[] = Array.from({ length: 23 }, (_, power) =>
  Number(`1e${power}`),
);
