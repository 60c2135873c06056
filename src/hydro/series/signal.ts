import { DAY, HOUR } from '../time/calendar.ts';
import { addDuration, usualLength, type Duration } from '../time/duration.ts';
import type { Zone } from '../time/zone.ts';
import { DOUBTFUL_POINT, forEachSet, GAP, pointDoubt, type Samples } from './doubts.ts';
import { isDoubtful, UNRELIABLE } from './flags.ts';
import { coversInterval, type Interpolation } from './identity.ts';
import { indexFrom, type Points } from './points.ts';
import { between, sameTimes, type Profile } from './profile.ts';
import type { TimeSeries } from './time-series.ts';

/**
 * A series as a function of time. Its n points part time into n + 1 segments: segment i ends at
 * point i, and the last one never ends.
 */
export interface Signal {
  readonly interpolation: Interpolation;
  readonly times: Float64Array;
  /** NaN where a point is missing or unreliable. */
  readonly values: Float64Array;
  readonly flags: Uint8Array;
  /** Where the interval of each mean, total or extreme starts. For other points, their time. */
  readonly starts: Float64Array;
  /** The doubts about each segment. */
  readonly doubts: Uint8Array;
}

/** Bridging more than `maxGap` milliseconds is doubtful. */
export function signalOf(series: TimeSeries, maxGap: number): Signal {
  const { interpolation, points } = series;
  return {
    interpolation,
    times: points.times,
    values: knownValues(points),
    flags: points.flags,
    starts: coversInterval(interpolation) ? intervalStarts(series) : points.times,
    doubts: segmentDoubts(series, maxGap),
  };
}

function knownValues({ values, flags }: Points): Float64Array {
  let known = values;
  forEachSet(flags, (i) => {
    if (flags[i] < UNRELIABLE) return;
    if (known === values) known = values.slice();
    known[i] = NaN;
  });
  return known;
}

function intervalStarts({ points: { times }, step, zone }: TimeSeries): Float64Array {
  const starts = new Float64Array(times.length);
  if (times.length === 0) return starts;
  starts.set(times.subarray(0, -1), 1);
  starts[0] = step ? addDuration(times[0], step, -1, zone) : times[0];
  if (!step) return starts;
  for (let i = 1; i < times.length; i++) starts[i] = reachBack(times[i], starts[i], step, zone);
  return starts;
}

function reachBack(time: number, previous: number, step: Duration, zone?: Zone): number {
  const furthest = addDuration(time, step, -1, zone);
  if (previous >= furthest) return previous;
  if (step.months === 0 && usualLength(step) % DAY !== 0) return furthest;
  // Days may have been stamped in another zone than the series states. Its clock change is no gap.
  const excess = addDuration(time, step, -1) - previous;
  return excess === 0 || excess === HOUR ? previous : furthest;
}

function segmentDoubts({ points, interpolation, step }: TimeSeries, maxGap: number): Uint8Array {
  const { times, flags } = points;
  const doubts = new Uint8Array(times.length + 1);
  const readsStart = !coversInterval(interpolation);
  const readsEnd = interpolation !== 'step';
  forEachSet(flags, (i) => {
    if (!isDoubtful(flags[i])) return;
    if (readsEnd) doubts[i] = DOUBTFUL_POINT;
    if (readsStart) doubts[i + 1] = DOUBTFUL_POINT;
  });
  const linear = interpolation === 'instant';
  // A held value does not age, and a declared step already keeps an interval from spanning a gap.
  if (!linear && (interpolation === 'step' || step)) return doubts;
  for (let i = 1; i < times.length; i++) {
    const length = times[i] - times[i - 1];
    if (length <= maxGap) continue;
    if (linear || (i > 1 && length > 1.5 * (times[i - 1] - times[i - 2]))) doubts[i] |= GAP;
  }
  return doubts;
}

/** Totals as means per second, each over its own interval. */
export function asRate(totals: Signal): Signal {
  const { times, starts } = totals;
  const values = totals.values.map((total, i) => total / ((times[i] - starts[i]) / 1000));
  return { ...totals, interpolation: 'mean', values };
}

/** The signal at each of `moments`, which rise. A `step` that changes at one has its new value. */
export function samplesAt(signal: Signal, moments: Float64Array): Samples {
  const { times, flags } = signal;
  const linear = signal.interpolation === 'instant';
  const ownsItsTime = !coversInterval(signal.interpolation);
  let segment = indexFrom(times, moments[0]);
  const end = segment + moments.length;
  if (ownsItsTime && sameTimes(times.subarray(segment, end), moments)) {
    return pointSamples(signal, segment, end);
  }
  const values = new Float64Array(moments.length);
  const doubts = new Uint8Array(moments.length);
  for (let i = 0; i < moments.length; i++) {
    const time = moments[i];
    while (segment < times.length && times[segment] < time) segment++;
    if (ownsItsTime && segment < times.length && times[segment] === time) {
      values[i] = signal.values[segment];
      doubts[i] = pointDoubt(flags[segment]);
    } else {
      values[i] = linear ? onLine(signal, segment, time) : held(signal, segment, time - 1);
      doubts[i] = signal.doubts[segment];
    }
  }
  return { values, doubts };
}

function pointSamples(signal: Signal, start: number, end: number): Samples {
  const flags = signal.flags.subarray(start, end);
  const doubts = new Uint8Array(flags.length);
  forEachSet(flags, (i) => (doubts[i] = pointDoubt(flags[i])));
  return { values: signal.values.subarray(start, end), doubts };
}

/** The signal between `cuts`, which must include the times of all its points in their span. */
export function profileOf(signal: Signal, cuts: Float64Array): Profile {
  return signal.interpolation === 'instant'
    ? linearProfile(signal, cuts)
    : flatProfile(signal, cuts);
}

function linearProfile(signal: Signal, cuts: Float64Array): Profile {
  const { times } = signal;
  let segment = indexFrom(times, cuts[0]);
  const end = segment + cuts.length;
  if (times[segment] === cuts[0] && times[end - 1] === cuts.at(-1)) {
    // Every cut is one of its points, as when a single logger wrote all inputs.
    const values = signal.values.subarray(segment, end);
    return { cuts, before: values, after: values, doubts: signal.doubts.subarray(segment, end) };
  }
  const values = new Float64Array(cuts.length);
  const doubts = new Uint8Array(cuts.length);
  for (let i = 0; i < cuts.length; i++) {
    const onPoint = segment < times.length && times[segment] === cuts[i];
    values[i] = onPoint ? signal.values[segment] : onLine(signal, segment, cuts[i]);
    doubts[i] = signal.doubts[segment];
    if (onPoint) segment++;
  }
  return { cuts, before: values, after: values, doubts };
}

function flatProfile(signal: Signal, cuts: Float64Array): Profile {
  const { times } = signal;
  const pieces = new Float64Array(cuts.length + 1);
  const doubts = new Uint8Array(cuts.length);
  let segment = indexFrom(times, cuts[0]);
  for (let i = 1; i < cuts.length; i++) {
    if (segment < times.length && times[segment] < cuts[i]) segment++;
    pieces[i] = held(signal, segment, cuts[i - 1]);
    doubts[i] = signal.doubts[segment];
  }
  return { cuts, before: pieces.subarray(0, -1), after: pieces.subarray(1), doubts };
}

function onLine({ times, values }: Signal, segment: number, time: number): number {
  if (segment === 0 || segment === times.length) return NaN;
  const share = (time - times[segment - 1]) / (times[segment] - times[segment - 1]);
  return between(values[segment - 1], values[segment], share);
}

/** The one value that a signal has from just after `time` to the end of its segment. */
function held({ interpolation, values, starts }: Signal, segment: number, time: number): number {
  if (interpolation === 'step') return segment > 0 ? values[segment - 1] : NaN;
  return segment < starts.length && starts[segment] <= time ? values[segment] : NaN;
}
