import { quote } from '../../errors/faults.ts';
import { Conflict } from '../../errors/refusals.ts';
import { computeBalance } from '../../hydro/reservoir/balance.ts';
import { readingsKey, reservoirWarnings } from '../../hydro/reservoir/inputs.ts';
import type { Reservoir } from '../../hydro/reservoir/schema.ts';
import { describeSeries, type SeriesKey } from '../../hydro/series/identity.ts';
import { NO_POINTS } from '../../hydro/series/points.ts';
import { ALL_TIME } from '../../hydro/time/window.ts';
import type { Zone } from '../../hydro/time/zone.ts';
import { listed } from '../definitions/collection.ts';
import { placedInputs, type PlacedInput } from '../definitions/readers.ts';
import type { Feed } from '../feed.ts';

/** A reservoir with its inputs found and checked, so that computing can no longer be refused. */
export interface Plan {
  readonly reservoir: Reservoir;
  readonly zone: Zone | undefined;
  /** By the keys of `inputsOf`, without those for which there is no series. */
  readonly inputs: ReadonlyMap<string, Feed>;
  readonly readings: Feed | undefined;
  readonly warnings: readonly string[];
}

/** A reservoir in its place. */
export interface Dam {
  readonly id: string;
  readonly reservoir: Reservoir;
  readonly zone: Zone | undefined;
}

export function planBalance(
  { id, reservoir, zone }: Dam,
  feedOf: (input: PlacedInput) => Feed | undefined,
): Plan {
  const inputs = new Map<string, Feed>();
  const warnings = new Set(reservoirWarnings(reservoir));
  for (const need of placedInputs(id, reservoir)) {
    const feed = feedOf(need);
    const series = describeSeries({ ...need.selector, source: need.selector.source ?? undefined });
    if (feed) inputs.set(need.key, feed);
    else if (!need.optional) {
      warnings.add(`${need.path} reads ${series}, which has no data.`);
    }
    for (const warning of feed?.warnings ?? []) {
      warnings.add(`${need.path} reads ${series}: ${warning}`);
    }
  }
  for (const warning of checkInputs(reservoir, inputs)) warnings.add(warning);
  const readings = inputs.get(readingsKey(reservoir));
  return { reservoir, zone, inputs, readings, warnings: [...warnings] };
}

/** The series that an input of the reservoir `id` selects, if any. Several are refused. */
export function onlyMatch<Series extends SeriesKey>(
  id: string,
  path: string,
  matches: readonly Series[],
): Series | undefined {
  if (matches.length <= 1) return matches.at(0);
  const names = listed(matches.map(describeSeries).sort());
  const message = `It matches several series: ${names}. Name the source in it (null for none), or give the others a qualifier.`;
  throw new Conflict(`${path} of the reservoir ${quote(id)} is ambiguous. ${message}`, [
    { path, message },
  ]);
}

/** A balance of no points has the same objections to units and interpolations as any other. */
function checkInputs(reservoir: Reservoir, feeds: ReadonlyMap<string, Feed>): readonly string[] {
  const inputs = new Map([...feeds].map(([key, feed]) => [key, { ...feed, points: NO_POINTS }]));
  const options = { window: ALL_TIME, method: 'integral', negatives: 'keep' } as const;
  return computeBalance(reservoir, inputs, options).warnings;
}
