export interface ComponentFlow {
  readonly id: string;
  /** In m3/s, positive in the direction of the component's role. */
  readonly flow: Float64Array;
  readonly flags: Uint8Array;
}

/**
 * The rows of a water balance as columns, in SI units, with NaN for what is unknown. A row covers
 * the interval that ends at its time. A flag is 9 for an unknown value, 3 for a doubtful one, else 0.
 */
export interface Balance {
  readonly times: Float64Array;
  /** In seconds. */
  readonly intervals: Float64Array;
  readonly level: Float64Array;
  readonly storage: Float64Array;
  readonly storageChange: Float64Array;
  readonly inflow: Float64Array;
  readonly outflow: Float64Array;
  readonly loss: Float64Array;
  readonly gain: Float64Array;
  /** Those of the inflow, and so of the row. */
  readonly flags: Uint8Array;
  readonly outflowFlags: Uint8Array;
  readonly storageFlags: Uint8Array;
  readonly components: readonly ComponentFlow[];
  /** Short codes for why a row is incomplete, doubtful or negative. Most rows have none. */
  readonly reasonsAt: (row: number) => readonly string[];
  /** They name no counts or times, so those of several windows can be merged as a set. */
  readonly warnings: readonly string[];
}

/** Volumes in m3 over the rows that have an inflow, so that they add up. NaN if no row has one. */
export interface Totals {
  readonly inflow: number;
  readonly outflow: number;
  readonly loss: number;
  readonly gain: number;
  readonly storageChange: number;
  /** The rows that cover an interval but have no inflow. */
  readonly rowsLeftOut: number;
}

const NO_VOLUMES = { inflow: NaN, outflow: NaN, loss: NaN, gain: NaN, storageChange: NaN };
export const NO_TOTALS: Totals = { ...NO_VOLUMES, rowsLeftOut: 0 };
const ZERO_VOLUMES = { inflow: 0, outflow: 0, loss: 0, gain: 0, storageChange: 0 };

/** Adds a balance to the totals of the windows before it. */
export function addTotals(totals: Totals | undefined, balance: Balance): Totals {
  const earlier = totals && !Number.isNaN(totals.inflow) ? totals : undefined;
  const sums = { ...(earlier ?? ZERO_VOLUMES), rowsLeftOut: totals?.rowsLeftOut ?? 0 };
  let counted = earlier !== undefined;
  for (let row = 0; row < balance.times.length; row++) {
    const seconds = balance.intervals[row];
    if (Number.isNaN(balance.inflow[row])) {
      if (!Number.isNaN(seconds)) sums.rowsLeftOut++;
      continue;
    }
    counted = true;
    sums.inflow += balance.inflow[row] * seconds;
    sums.outflow += balance.outflow[row] * seconds;
    sums.loss += balance.loss[row] * seconds;
    sums.gain += balance.gain[row] * seconds;
    sums.storageChange += balance.storageChange[row];
  }
  return counted ? sums : { ...sums, ...NO_VOLUMES };
}
