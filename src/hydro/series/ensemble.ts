import { DOUBTFUL, isDoubtful, isUsable, MISSING } from './flags.ts';
import type { Points } from './points.ts';

/** Sums up the members' values at one time. It gets them in rising order. */
export type EnsembleStatistic = (sorted: Float64Array) => number;

const NAMED_QUANTILES = new Map([
  ['min', 0],
  ['median', 0.5],
  ['max', 1],
]);

/** `mean`, `min`, `median`, `max`, or a percentile such as `p90`. */
export function parseEnsembleStatistic(name: string): EnsembleStatistic | undefined {
  if (name === 'mean')
    return (values) => values.reduce((sum, value) => sum + value) / values.length;
  const share = NAMED_QUANTILES.get(name) ?? Number(/^p(\d+(?:\.\d+)?)$/.exec(name)?.[1]) / 100;
  return share <= 1 ? (sorted) => quantile(sorted, share) : undefined;
}

/** Linear between the order statistics, as in NumPy, R and spreadsheets. */
function quantile(sorted: Float64Array, share: number): number {
  const rank = share * (sorted.length - 1);
  const below = sorted[Math.floor(rank)];
  return below + (sorted[Math.ceil(rank)] - below) * (rank - Math.floor(rank));
}

/**
 * The statistic at every time at which a member has a point. It is missing unless all have a usable
 * one, since an ensemble that quietly shrinks looks surer than it is.
 */
export function summariseMembers(members: readonly Points[], statistic: EnsembleStatistic): Points {
  const times = Float64Array.from(new Set(members.flatMap((member) => [...member.times]))).sort();
  const values = new Float64Array(times.length).fill(NaN);
  const flags = new Uint8Array(times.length);
  const cursors = new Uint32Array(members.length);
  const sample = new Float64Array(members.length);
  for (let i = 0; i < times.length; i++) {
    for (const [m, member] of members.entries()) {
      const at = member.times[cursors[m]] === times[i] ? cursors[m]++ : undefined;
      if (at === undefined || !isUsable(member.values[at], member.flags[at])) flags[i] = MISSING;
      else {
        sample[m] = member.values[at];
        if (isDoubtful(member.flags[at])) flags[i] = Math.max(flags[i], DOUBTFUL);
      }
    }
    if (flags[i] !== MISSING) values[i] = statistic(sample.sort());
  }
  return { times, values, flags };
}
