import type { FaultList } from '../../errors/faults.ts';
import { MISSING } from '../../hydro/series/flags.ts';
import { coversInterval, describeSeries, type Interpolation } from '../../hydro/series/identity.ts';
import { sortPoints } from '../../hydro/series/points-builder.ts';
import { concatPoints, filterPoints, indexFrom, type Points } from '../../hydro/series/points.ts';
import { clockAt, type Zone } from '../../hydro/time/zone.ts';
import { formatTime } from '../../hydro/time/iso.ts';
import { converter } from '../../hydro/units/convert.ts';
import { formatClock, type ReadTrace } from '../clocks.ts';
import { samePoint } from '../drafts.ts';
import { EMPTY } from './collector.ts';

/** A trace with what is known about it beyond the file. */
export interface PlacedTrace extends ReadTrace {
  readonly interpolation: Interpolation;
  /** The zone that its times were read in, if they had no offset. */
  readonly zone?: Zone;
}

const SENTINELS = new Set([-777, -999, -999.9, -999.99, -9998, -9999, -9999.9, -99999, -999999]);

/** The points in rising time, each once. Two different values at one time are a fault. */
export function tidyPoints(
  trace: PlacedTrace,
  faults: FaultList,
  warn: (message: string) => void,
): Points {
  const all = trace.points;
  const filled = filledPoints(all);
  let notesDiffer: number | undefined;
  const sorted = sortPoints(filled, (a, b) => {
    if (!sameValue(filled.values[a], filled.values[b])) addClash([trace], filled.times[a], faults);
    else if (!samePoint(filled, a, b)) notesDiffer ??= filled.times[a];
  });
  if (notesDiffer !== undefined) {
    warn(
      `${describeSeries(trace.head)} has ${formatTime(notesDiffer)} twice, with different flags or comments. The later row was kept.`,
    );
  }
  // Without a missing point, the next mean or total would be taken to cover the gap.
  return filled === all || !coversInterval(trace.interpolation) ? sorted : withGaps(sorted, all);
}

/** One series may come in several units; at one time, they must agree. */
export function compareUnits(traces: readonly PlacedTrace[], faults: FaultList): void {
  const { unit } = traces[0].head;
  const joined = concatPoints(
    traces.map(({ head, points }) => {
      const filled = filledPoints(points);
      const convert = head.unit && unit ? converter(head.unit, unit) : undefined;
      return { ...filled, values: convert?.(filled.values) ?? filled.values };
    }),
  );
  sortPoints(joined, (a, b) => {
    if (!sameValue(joined.values[a], joined.values[b])) addClash(traces, joined.times[a], faults);
  });
}

export function sentinelWarning({ head, points, originOf }: ReadTrace): string | undefined {
  const { values } = points;
  for (let i = 0; i < values.length; i++) {
    if (values[i] > -777 || !SENTINELS.has(values[i])) continue;
    return `Line ${originOf(i).line ?? ''}: ${values[i]} was taken as a value of ${describeSeries(head)}. If it marks a missing one, send the file again with missing=${values[i]}.`;
  }
  return undefined;
}

function filledPoints(points: Points): Points {
  const { flags } = points;
  return flags.includes(EMPTY) ? filterPoints(points, (i) => flags[i] !== EMPTY) : points;
}

function withGaps(sorted: Points, all: Points): Points {
  const isTaken = (time: number): boolean => sorted.times[indexFrom(sorted.times, time)] === time;
  const gaps = filterPoints(all, (i) => all.flags[i] === EMPTY && !isTaken(all.times[i]));
  return sortPoints(concatPoints([sorted, { ...gaps, flags: gaps.flags.map(() => MISSING) }]));
}

function sameValue(a: number, b: number): boolean {
  return a === b || Object.is(a, b);
}

/** Rare, so the lines are looked up anew rather than carried through the sorting. */
function addClash(traces: readonly PlacedTrace[], time: number, faults: FaultList): void {
  const readings = new Map<string, number | undefined>();
  for (const { head, points, originOf } of traces) {
    const { times, values, flags } = points;
    for (let i = times.indexOf(time); i >= 0 && readings.size < 2; i = times.indexOf(time, i + 1)) {
      const unit = traces.length > 1 && head.unit ? ` ${head.unit}` : '';
      const value = Number.isNaN(values[i]) ? 'missing' : `${values[i]}${unit}`;
      if (flags[i] !== EMPTY && !readings.has(value)) readings.set(value, originOf(i).line);
    }
  }
  const [{ head, zone }] = traces;
  const when = zone ? formatClock(clockAt(time, zone)) : formatTime(time);
  const both = [...readings].map(([value, line]) => `${value} on line ${line ?? ''}`).join(' and ');
  faults.add({
    line: [...readings.values()].at(-1),
    message: `${when} occurs twice with different values for ${describeSeries(head)}: ${both}. Remove one, or check that the time zone is right.`,
  });
}
