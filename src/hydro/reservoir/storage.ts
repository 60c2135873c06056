import { indexFrom } from '../series/points.ts';
import { cutAt } from '../series/profile.ts';
import { profileOf, type Signal } from '../series/signal.ts';
import { isOnCurve, storagesAt, type Curve, type Lookup } from './curves.ts';
import type { Reservoir } from './schema.ts';
import type { Timeline } from './timeline.ts';

// Why a storage or its change is unknown, as bits.
export const NO_CURVE = 1;
export const OUTSIDE_CURVE = 2;
export const NOT_IN_TABLE = 4;

/** For each edge: the storage there, and its change over the interval that ends there. */
export interface StorageColumns {
  readonly storage: Float64Array;
  readonly change: Float64Array;
  readonly faults: Uint8Array;
}

/** The cuts from `first` to `last`, all read on one curve, or on none. */
interface Stretch {
  readonly first: number;
  readonly last: number;
  readonly curve: Curve | undefined;
}

export function storageOver(
  { lookup, bankStorage }: Reservoir,
  curves: readonly Curve[],
  readings: Signal,
  timeline: Timeline,
): StorageColumns {
  const { edges } = timeline;
  const cuts = cutAt(edges, [timeline.readings]);
  const values = profileOf(readings, cuts).before;
  const storage = new Float64Array(edges.length);
  const change = new Float64Array(edges.length);
  const faults = new Uint8Array(edges.length);
  let row = 0;
  for (const { first, last, curve } of stretchesOf(curves, timeline.readings, cuts)) {
    const read = values.subarray(first, last + 1);
    const volumes = curves.length === 0 ? read : lookUp(curve, lookup, read);
    for (let i = row === 0 ? 0 : 1; i < volumes.length; i++) {
      const previous = i === 0 ? 0 : i - 1;
      const rise = volumes[i] - volumes[previous];
      change[row] += (1 + bankStorage) * rise;
      if (Number.isNaN(rise)) {
        faults[row] |= faultOf(curve, read[Number.isNaN(volumes[i]) ? i : previous]);
      }
      if (cuts[first + i] === edges[row]) storage[row++] = volumes[i];
    }
  }
  change[0] = NaN;
  return { storage, change, faults };
}

/**
 * A reading interval is read on the curve in force just before its end, at both of its ends, so a
 * resurvey creates no inflow. A curve thus takes over at the last reading at or before its date.
 */
function stretchesOf(
  curves: readonly Curve[],
  readings: Float64Array,
  cuts: Float64Array,
): Stretch[] {
  const stretches: Stretch[] = [];
  let first = 0;
  let curve: Curve | undefined;
  for (const next of curves) {
    if (next.validFrom >= readings[0]) {
      const takeover = readings[indexFrom(readings, next.validFrom + 1) - 1];
      const last = Math.min(indexFrom(cuts, takeover), cuts.length - 1);
      // A record that starts just when its oldest curve does has no earlier curve to start on.
      const startsOnIt = !curve && next.validFrom === readings[0];
      if (takeover >= cuts[0] && !startsOnIt) stretches.push({ first, last, curve });
      first = last;
    }
    curve = next;
  }
  return [...stretches, { first, last: cuts.length - 1, curve }];
}

function lookUp(curve: Curve | undefined, lookup: Lookup, levels: Float64Array): Float64Array {
  return curve ? storagesAt(curve, lookup, levels) : new Float64Array(levels.length).fill(NaN);
}

function faultOf(curve: Curve | undefined, level: number): number {
  if (!curve) return NO_CURVE;
  return isOnCurve(curve, level) ? NOT_IN_TABLE : OUTSIDE_CURVE;
}
