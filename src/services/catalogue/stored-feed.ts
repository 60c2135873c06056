import { NO_POINTS } from '../../hydro/series/points.ts';
import { sourceOf } from '../../hydro/series/source.ts';
import { traceSource } from '../../store/blocks/read.ts';
import type { StoredTrace } from '../../store/traces.ts';
import type { Snapshot } from '../../store/view.ts';
import type { Feed } from '../feed.ts';
import type { StoredEntry } from './entries.ts';

/** One trace of a stored series, or no points at all without a trace. */
export function storedFeed(snapshot: Snapshot, entry: StoredEntry, trace?: StoredTrace): Feed {
  const { unit, interpolation, step, zone } = entry;
  return {
    source: trace ? traceSource(snapshot, trace) : sourceOf(NO_POINTS),
    reach: trace?.extent,
    usable: trace?.usable,
    unit,
    interpolation,
    step,
    zone,
    traces: trace ? [trace] : [],
    warnings: [],
  };
}
