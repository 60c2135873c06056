import { InvalidInput } from '../../errors/refusals.ts';
import { DAY } from '../time/calendar.ts';
import { flagsOf, GAP, pointDoubt, type Samples } from './doubts.ts';
import type { Interpolation } from './identity.ts';
import { indexFrom, NO_POINTS, type Points } from './points.ts';
import { cutAt, meansOver, type Profile } from './profile.ts';
import { profileOf, samplesAt, signalOf, type Signal } from './signal.ts';
import type { TimeSeries } from './time-series.ts';

export type Statistic = Interpolation;

const MAX_GAP = 2 * DAY;

const STATISTICS: Record<Interpolation, readonly Statistic[]> = {
  instant: ['instant', 'step', 'mean', 'min', 'max'],
  step: ['instant', 'step', 'mean', 'min', 'max'],
  mean: ['mean', 'min', 'max'],
  total: ['total', 'min', 'max'],
  min: ['min', 'max'],
  max: ['min', 'max'],
};

/** Whether the statistic means anything for such a series. The total of a level does not. */
export function canResample(interpolation: Interpolation, statistic: Statistic): boolean {
  return STATISTICS[interpolation].includes(statistic);
}

/**
 * A point at each of `boundaries` but the first, for the step that ends there. A step that usable
 * data does not cover in full is missing. It needs two points before the boundaries and one after.
 */
export function resample(
  series: TimeSeries,
  boundaries: Float64Array,
  statistic: Statistic = series.interpolation,
): Points {
  const { interpolation } = series;
  if (!canResample(interpolation, statistic)) {
    throw new InvalidInput(
      `A series of ${interpolation} values has no ${statistic}. Use one of: ${STATISTICS[interpolation].join(', ')}.`,
    );
  }
  if (boundaries.length < 2) return NO_POINTS;
  const steps = summarise(signalOf(series, MAX_GAP), boundaries, statistic);
  const flags = flagsOf(steps).subarray(1);
  return { times: boundaries.subarray(1), values: steps.values.subarray(1), flags };
}

function summarise(signal: Signal, edges: Float64Array, statistic: Statistic): Samples {
  if (statistic === 'instant' || statistic === 'step') return samplesAt(signal, edges);
  const profile = profileOf(signal, cutAt(edges, [signal.times]));
  // A step has a mean just when it is covered, so the other statistics start from the means.
  const steps = meansOver(profile, edges);
  if (statistic === 'total') replaceByTotals(steps, signal, edges);
  else if (statistic !== 'mean') replaceByExtremes(steps, signal, profile, edges, statistic);
  return steps;
}

function replaceByTotals(steps: Samples, signal: Signal, edges: Float64Array): void {
  const { times, starts, values } = signal;
  let first = 0;
  for (let step = 1; step < edges.length; step++) {
    if (Number.isNaN(steps.values[step])) continue;
    const [from, to] = [edges[step - 1], edges[step]];
    while (times[first] <= from) first++;
    let total = 0;
    for (let i = first; i < times.length && starts[i] < to; i++) {
      const inside = Math.min(times[i], to) - Math.max(starts[i], from);
      total += values[i] * (inside / (times[i] - starts[i]));
    }
    steps.values[step] = total;
  }
}

function replaceByExtremes(
  steps: Samples,
  signal: Signal,
  profile: Profile,
  edges: Float64Array,
  statistic: 'min' | 'max',
): void {
  const pick = statistic === 'min' ? Math.min : Math.max;
  const { interpolation, times, values, flags } = signal;
  const linear = interpolation === 'instant';
  // A total or an extreme says nothing of a part of its interval.
  const knownBetweenPoints = canResample(interpolation, 'mean');
  let next = indexFrom(times, edges[0] + 1);
  let cut = 0;
  for (let step = 1; step < edges.length; step++) {
    const [from, to] = [edges[step - 1], edges[step]];
    while (profile.cuts[cut] < from) cut++;
    if (next === times.length || times[next] > to) {
      const [start, end] = [profile.after[cut], profile.before[cut + 1]];
      steps.values[step] = knownBetweenPoints ? pick(start, end) : NaN;
      continue;
    }
    let extreme = interpolation === 'step' ? profile.after[cut] : values[next];
    // Of an instant series only the points in the step are read, not their neighbours.
    let doubts = linear ? steps.doubts[step] & GAP : steps.doubts[step];
    // If such a neighbour is missing, the true extreme may lie in the stretch next to it.
    if (Number.isNaN(steps.values[step])) doubts |= GAP;
    const covered = linear
      ? next > 0 && times[times.length - 1] >= to
      : !Number.isNaN(steps.values[step]);
    for (; next < times.length && times[next] <= to; next++) {
      extreme = pick(extreme, values[next]);
      doubts |= pointDoubt(flags[next]);
    }
    steps.values[step] = covered ? extreme : NaN;
    steps.doubts[step] = doubts;
  }
}
