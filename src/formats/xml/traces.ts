import { invalid } from '../../errors/faults.ts';
import { traceKey } from '../../hydro/series/identity.ts';
import { concatPoints, type Points } from '../../hydro/series/points.ts';
import { isTime } from '../../hydro/time/calendar.ts';
import type { Timestamp } from '../../hydro/time/iso.ts';
import { nearestTime, type Zone } from '../../hydro/time/zone.ts';
import { formatClock, settleTimes, type ReadTrace } from '../clocks.ts';
import { finishDrafts, seriesCompleter, type StatedSeries } from '../drafts.ts';
import type { Origin, ReadContext, ReadOptions, SeriesDraft, SeriesHead } from '../reading.ts';
import { pacer } from '../text/pace.ts';

/** A series of a format that may state a zone of its own, and dates without an offset. */
export interface FoundSeries {
  readonly stated: StatedSeries;
  readonly zone?: Zone;
  readonly issued?: Pick<Timestamp, 'clock' | 'offset'>;
}

export type Trace = Pick<ReadTrace, 'head' | 'points'>;

/** Puts a series' points in UTC. `zone` is the file's, else the option's, else the location's. */
type Settle<Found> = (found: Found, head: SeriesHead, zone: Zone | undefined) => Promise<Trace>;

/** Completes each series from the options, settles it, and joins those that are one and the same. */
export async function draftsOf<Found extends FoundSeries>(
  all: readonly Found[],
  context: ReadContext,
  settle: Settle<Found>,
): Promise<SeriesDraft[]> {
  const zones = await zonesOf(all, context);
  const complete = seriesCompleter(context);
  const pause = pacer();
  const joined = new Map<string, { head: SeriesHead; parts: Points[] }>();
  for (const [i, found] of all.entries()) {
    const { stated, issued } = found;
    const issuedAt = issued && timeOf(issued, zones[i], stated.origin);
    const { head, points } = await settle(found, complete({ ...stated, issuedAt }), zones[i]);
    const key = JSON.stringify([traceKey(head), head.unit, head.interpolation, head.step]);
    const trace = joined.get(key) ?? { head, parts: [] };
    joined.set(key, trace);
    trace.parts.push(points);
    await pause();
  }
  const traces = [...joined.values()].map(({ head, parts }) => ({
    head,
    points: concatPoints(parts),
    originOf: () => head.origin,
  }));
  return finishDrafts(traces, context);
}

async function zonesOf(
  all: readonly FoundSeries[],
  context: ReadContext,
): Promise<(Zone | undefined)[]> {
  const zones = all.map(({ zone }) => zone ?? context.options.timeZone);
  if (zones.every(Boolean)) return zones;
  const keyOf = seriesCompleter({ ...context, warn: () => undefined });
  const keys = all.map(({ stated }) =>
    keyOf({ ...stated, ensemble: undefined, member: undefined }),
  );
  const known = await context.lookUp(keys);
  return zones.map((zone, i) => zone ?? known[i].zone);
}

/** A single date of a header in UTC. */
export function timeOf(
  { clock, offset }: Pick<Timestamp, 'clock' | 'offset'>,
  zone: Zone | undefined,
  origin: Origin,
): number {
  if (offset !== undefined) return clock - offset;
  const time = zone && nearestTime(clock, zone);
  if (time !== undefined && isTime(time)) return time;
  const message = zone
    ? `${formatClock(clock)} in ${zone.id} is outside the years 1 to 9999.`
    : `The time ${formatClock(clock)} has no offset, and no time zone is known. Give the option timeZone, such as Europe/Lisbon or -08:00, or set the location's.`;
  throw invalid({ ...origin, message });
}

/** Turns a trace's clocks into UTC, in place, by these options instead of the sender's. */
export async function settleClocks(
  trace: Omit<ReadTrace, 'originOf'>,
  options: Pick<ReadOptions, 'timeZone' | 'dateOnly'>,
  context: ReadContext,
): Promise<void> {
  const originOf = (): Origin => trace.head.origin;
  await settleTimes([{ ...trace, originOf }], [{}], { ...context, options });
}

/** The same context, but a warning that many series or points give cause for comes only once. */
export function warningOnce(context: ReadContext): ReadContext {
  const given = new Set<string>();
  return {
    ...context,
    warn(message) {
      if (!given.has(message)) context.warn(message);
      given.add(message);
    },
  };
}
