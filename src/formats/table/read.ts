import { FaultList } from '../../errors/faults.ts';
import { traceKey } from '../../hydro/series/identity.ts';
import { fixedZone } from '../../hydro/time/zone.ts';
import type { ReadContext, SeriesDraft } from '../reading.ts';
import { pacer } from '../text/pace.ts';
import { Collector, stepOf } from './collector.ts';
import { findLayout, type Layout } from './layout.ts';
import type { Sheet } from './sheet.ts';
import { compareUnits, sentinelWarning, tidyPoints, type PlacedTrace } from './track-points.ts';
import { tracesInUtc } from './track-times.ts';

const MOST_SENTINEL_WARNINGS = 10;

/** Cells to layout to series. `sheets` are the ways to split one file, the likeliest first. */
export async function readTable(
  sheets: readonly Sheet[],
  context: ReadContext,
): Promise<SeriesDraft[]> {
  const layout = await findLayout(sheets, context);
  const { tracks: byKey, survey } = await collect(layout, context);
  const tracks = [...byKey.values()];
  if (tracks.length === 0) return [];

  const known = await context.lookUp(tracks.map(({ head }) => head));
  const traces = await tracesInUtc(tracks, known, survey, layout, context);
  const ownZone = layout.offset === undefined ? context.options.timeZone : fixedZone(layout.offset);
  const placed = traces.map((trace, i) => ({
    ...trace,
    interpolation: trace.head.interpolation ?? known[i].interpolation ?? 'instant',
    zone: trace.stampAt && (ownZone ?? known[i].zone),
  }));
  return draftsOf(placed, context);
}

/** Reads the rows, and once more if the first reading shows that it mistook the decimal mark. */
async function collect(layout: Layout, context: ReadContext): Promise<Collector> {
  const warnings: string[] = [];
  const collector = new Collector(layout, { ...context, warn: (text) => warnings.push(text) });
  await layout.sheet.scan((row) => {
    collector.add(row);
    return true;
  });
  warnings.push(...collector.margins.close());
  collector.faults.throwIfAny();
  const decimalMark = collector.numbers.verdict(layout.sheet.delimiter, context.warn);
  if (decimalMark) {
    collector.tracks.clear();
    return collect(layout, { ...context, options: { ...context.options, decimalMark } });
  }
  for (const warning of warnings) context.warn(warning);
  return collector;
}

async function draftsOf(
  traces: readonly PlacedTrace[],
  context: ReadContext,
): Promise<SeriesDraft[]> {
  const faults = new FaultList();
  const pause = pacer();
  const drafts: SeriesDraft[] = [];
  let sentinelWarnings = 0;
  const bySeries = new Map<string, PlacedTrace[]>();
  for (const trace of traces) {
    const points = tidyPoints(trace, faults, context.warn);
    if (points.times.length > 0) drafts.push({ ...trace.head, points });
    const key = [traceKey(trace.head), trace.interpolation, stepOf(trace.head)].join('\n');
    if (!bySeries.get(key)?.push(trace)) bySeries.set(key, [trace]);
    const warning = sentinelWarning(trace);
    if (warning && sentinelWarnings++ < MOST_SENTINEL_WARNINGS) context.warn(warning);
    await pause();
  }
  faults.throwIfAny();
  for (const inUnits of bySeries.values()) if (inUnits.length > 1) compareUnits(inUnits, faults);
  faults.throwIfAny();
  return drafts;
}
