import { invalid, quote } from '../../errors/faults.ts';
import { suggestion } from '../../errors/suggest.ts';
import type { SeriesDocument } from '../../formats/writing.ts';
import type { ForecastKey, Interpolation } from '../../hydro/series/identity.ts';
import type { Store } from '../../store/store.ts';
import { findTraces, OBSERVED, type StoredTrace } from '../../store/traces.ts';
import type { Snapshot } from '../../store/view.ts';
import { ownShape } from '../balances/outputs.ts';
import type { Plan } from '../balances/plan.ts';
import { computedFeed } from '../balances/run.ts';
import { plannerFor } from '../balances/stored-plans.ts';
import { storedIds, type ComputedEntry, type Entry } from '../catalogue/entries.ts';
import { select } from '../catalogue/selection.ts';
import { storedFeed } from '../catalogue/stored-feed.ts';
import { checkStepCount, type Feed } from '../feed.ts';
import { groupBy } from '../group-by.ts';
import { documentOf, type Chosen } from './document.ts';
import { hull, traceChoice, windowsOf, type ObservationQuery } from './query.ts';
import { resampled } from './resampling.ts';
import { inUnit } from './units.ts';

/** Whatever can be refused is refused here, before the first byte of the answer. */
export async function readObservations(
  store: Store,
  query: ObservationQuery,
): Promise<SeriesDocument> {
  const snapshot = await store.snapshot(query.asOf);
  const entries = await select(snapshot, query);
  checkNamedParameters(query, entries);
  const choice = traceChoice(query);
  const instead = query.orObserved && !choice.observed ? await unforecast(snapshot, entries) : [];
  const observed = new Set(choice.observed ? entries : instead);
  const [traces, records, planOf] = await Promise.all([
    findTraces(snapshot, storedIds(entries), choice),
    findTraces(snapshot, storedIds(instead), OBSERVED),
    plannerFor(snapshot, [...observed]),
  ]);
  const tracesOf = groupBy([...traces, ...records], ({ seriesId }) => seriesId);

  const chosen = entries.flatMap((entry): Chosen[] => {
    if (entry.kind === 'computed') {
      return observed.has(entry)
        ? [chose(entry, computedAtStep(entry, planOf(entry), query), query)]
        : [];
    }
    // A series with nothing to show is still listed, unless only forecasts are wanted.
    const own =
      tracesOf.get(entry.seriesId)?.sort(byForecast) ?? (observed.has(entry) ? [undefined] : []);
    return own.map((trace) =>
      chose(entry, atStep(entry, storedFeed(snapshot, entry, trace), query), query, trace),
    );
  });
  return documentOf(chosen, query);
}

async function unforecast(snapshot: Snapshot, entries: readonly Entry[]): Promise<Entry[]> {
  const newest = await findTraces(
    snapshot,
    storedIds(entries),
    traceChoice({ issuedAt: 'latest' }),
  );
  const forecast = new Set(newest.map(({ seriesId }) => seriesId));
  return entries.filter((entry) => entry.kind === 'computed' || !forecast.has(entry.seriesId));
}

function chose(entry: Entry, feed: Feed, query: ObservationQuery, trace: ForecastKey = {}): Chosen {
  const window = hull(windowsOf(query, feed.zone));
  const makesSteps = query.step !== undefined || entry.kind === 'computed';
  if (makesSteps && query.last === undefined) checkStepCount(feed, window);
  const { location, parameter, qualifiers, source, place, parameterName } = entry;
  const { issuedAt, ensemble, member } = trace;
  const key = { location, parameter, qualifiers, source, issuedAt, ensemble, member };
  return { ...key, place, parameterName, feed: inUnit(entry, feed, query.units ?? []) };
}

function atStep(entry: Entry, feed: Feed, query: ObservationQuery): Feed {
  const { step, offset, timeZone: zone } = query;
  if (!step) return feed;
  const until = hull(windowsOf(query, feed.zone)).to;
  return resampled(entry, feed, {
    step,
    offset,
    zone,
    until,
    statistic: statisticOf(entry, query),
  });
}

/** Where it can, the balance itself takes the step, so that it agrees with the balance's own route. */
function computedAtStep(entry: ComputedEntry, plan: Plan, query: ObservationQuery): Feed {
  const { step, offset, timeZone: zone } = query;
  const own = ownShape(entry.reservoir);
  const stepped = { ...own, step, offset, zone };
  const natural = entry.output.interpolation(stepped);
  if (step && (statisticOf(entry, query) ?? natural) === natural) {
    return computedFeed(plan, stepped, entry.output);
  }
  return atStep(entry, computedFeed(plan, own, entry.output), query);
}

function statisticOf(entry: Entry, { statistics }: ObservationQuery): Interpolation | undefined {
  const named = (parameter?: string): Interpolation | undefined =>
    statistics?.findLast((statistic) => statistic.parameter === parameter)?.value;
  return named(entry.parameter) ?? named();
}

/** A slip in `statistic=levl:max` would otherwise change the numbers without a word. */
function checkNamedParameters(query: ObservationQuery, entries: readonly Entry[]): void {
  const selected = new Set(query.parameters ?? entries.map(({ parameter }) => parameter));
  const settings = { statistic: query.statistics, unit: query.units };
  for (const [path, values = []] of Object.entries(settings)) {
    for (const { parameter } of values) {
      if (parameter === undefined || selected.has(parameter)) continue;
      const hint = suggestion(parameter, selected);
      throw invalid({ path, message: `${quote(parameter)} is not a selected parameter.${hint}` });
    }
  }
}

const naturalOrder = new Intl.Collator('en', { numeric: true });

/** The observed record first, then by issue time, ensemble and member. */
function byForecast(a: StoredTrace, b: StoredTrace): number {
  return (
    (a.issuedAt ?? -Infinity) - (b.issuedAt ?? -Infinity) ||
    naturalOrder.compare(a.ensemble ?? '', b.ensemble ?? '') ||
    naturalOrder.compare(a.member ?? '', b.member ?? '')
  );
}
