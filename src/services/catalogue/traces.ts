import { Refusal } from '../../errors/refusals.ts';
import type { ForecastKey } from '../../hydro/series/identity.ts';
import { findTraces, type TraceChoice } from '../../store/traces.ts';
import type { Snapshot } from '../../store/view.ts';
import type { Plan } from '../balances/plan.ts';
import { plannerFor, type Planner } from '../balances/planner.ts';
import type { Feed } from '../feed.ts';
import { groupBy } from '../group-by.ts';
import { storedIds, type ComputedEntry, type Entry, type StoredEntry } from './entries.ts';
import { storedFeed } from './stored-feed.ts';

/** A series' record, or one member of one of its forecasts. */
export type Trace = ForecastKey &
  (
    | { readonly entry: StoredEntry; readonly feed: Feed }
    | { readonly entry: ComputedEntry; readonly plan: Plan }
  );

/**
 * The chosen traces of each entry: the record first, then by issue time, ensemble and member. A
 * series with nothing to show has an empty record, unless only forecasts are wanted.
 */
export async function tracesOf(
  snapshot: Snapshot,
  entries: readonly Entry[],
  choice: TraceChoice,
  wereNamed = true,
): Promise<Trace[][]> {
  const [stored, planner] = await Promise.all([
    findTraces(snapshot, storedIds(entries), choice),
    plannerFor(snapshot, entries),
  ]);
  const bySeries = groupBy(stored, ({ seriesId }) => seriesId);
  const traces = entries.map(async (entry): Promise<Trace[]> => {
    if (entry.kind === 'computed') {
      const found = computedTraces(entry, planner, choice);
      return wereNamed ? found : found.catch((error: unknown) => excused(entry, choice, error));
    }
    const own = bySeries.get(entry.seriesId) ?? (choice.observed ? [undefined] : []);
    return own.map((trace) => {
      const { issuedAt, ensemble, member } = trace ?? {};
      return { entry, issuedAt, ensemble, member, feed: storedFeed(snapshot, entry, trace) };
    });
  });
  return (await Promise.all(traces)).map((own) => own.sort(byForecast));
}

async function computedTraces(
  entry: ComputedEntry,
  planner: Planner,
  { observed, forecasts }: TraceChoice,
): Promise<Trace[]> {
  const record = observed ? planner.record(entry) : undefined;
  try {
    const plans = forecasts ? await planner.forecasts(entry, forecasts) : [];
    return [...(record ? [{ plan: record }] : []), ...plans].map((trace) => ({ ...trace, entry }));
  } catch (error) {
    // Trouble with a forecast is no reason to withhold the record.
    if (!record || !(error instanceof Refusal)) throw error;
    const warnings = [...record.warnings, `Its forecast is left out. ${error.message}`];
    return [{ entry, plan: { ...record, warnings } }];
  }
}

/** A reservoir that was only swept up in a wide selection must not hold back the other series. */
function excused(entry: ComputedEntry, { observed }: TraceChoice, error: unknown): Trace[] {
  if (!(error instanceof Refusal)) throw error;
  const { reservoir, zone } = entry;
  const plan = {
    reservoir,
    zone,
    inputs: new Map(),
    readings: undefined,
    warnings: [error.message],
  };
  return observed ? [{ entry, plan }] : [];
}

const naturalOrder = new Intl.Collator('en', { numeric: true });

export function byForecast(a: ForecastKey, b: ForecastKey): number {
  return (
    (a.issuedAt ?? -Infinity) - (b.issuedAt ?? -Infinity) ||
    naturalOrder.compare(a.ensemble ?? '', b.ensemble ?? '') ||
    naturalOrder.compare(a.member ?? '', b.member ?? '')
  );
}
