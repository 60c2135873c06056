import { invalid, quote } from '../../errors/faults.ts';
import { suggestion } from '../../errors/suggest.ts';
import type { SeriesDocument } from '../../formats/writing.ts';
import { qualifierSet } from '../../hydro/series/identity.ts';
import type { Stepping } from '../../hydro/time/stepping.ts';
import type { Window } from '../../hydro/time/window.ts';
import type { Store } from '../../store/store.ts';
import { OBSERVED, tracesWrittenIn } from '../../store/traces.ts';
import type { Snapshot } from '../../store/view.ts';
import type { Entry } from '../catalogue/entries.ts';
import { select } from '../catalogue/selection.ts';
import { tracesOf, type Trace } from '../catalogue/traces.ts';
import { resolveStep } from '../time-steps/resolve.ts';
import { documentOf, type Chosen } from './document.ts';
import { withEnsemblesSummarised } from './ensembles.ts';
import { traceChoice, type ObservationQuery } from './query.ts';
import { feedAtStep } from './stepping.ts';
import { inUnit } from './units.ts';

/** Whatever can be refused is refused here, before the first byte of the answer. */
export async function readObservations(
  store: Store,
  query: ObservationQuery,
): Promise<SeriesDocument> {
  const snapshot = await store.snapshot(query.asOf);
  const step = await resolveStep(snapshot, query);
  const entries = await select(snapshot, query);
  checkNamedParameters(query, entries);
  let chosen = (await chooseTraces(snapshot, entries, query)).map((trace) =>
    shaped(trace, query, step),
  );
  if (query.written) chosen = await onlyWrittenIn(snapshot, chosen, query.written);
  if (query.ensembleStatistics) chosen = withEnsemblesSummarised(chosen, query.ensembleStatistics);
  return documentOf(chosen, query);
}

async function chooseTraces(
  snapshot: Snapshot,
  entries: readonly Entry[],
  query: ObservationQuery,
): Promise<Trace[]> {
  const wereNamed = query.parameters !== undefined;
  const traces = await tracesOf(snapshot, entries, traceChoice(query), wereNamed);
  const bare = query.orObserved ? entries.filter((_, i) => traces[i].length === 0) : [];
  if (bare.length === 0) return traces.flat();
  const latest = await tracesOf(snapshot, bare, traceChoice({ issuedAt: 'latest' }), wereNamed);
  const neverForecast = bare.filter((_, i) => latest[i].length === 0);
  const records = await tracesOf(snapshot, neverForecast, OBSERVED, wereNamed);
  const recordOf = new Map(neverForecast.map((entry, i) => [entry, records[i]]));
  return entries.flatMap((entry, i) => recordOf.get(entry) ?? traces[i]);
}

function shaped(trace: Trace, query: ObservationQuery, step: Stepping | undefined): Chosen {
  const { entry, issuedAt, ensemble, member } = trace;
  const { location, parameter, source, place } = entry;
  const feed = feedAtStep(trace, query, step);
  const qualifiers = feed.qualifier
    ? qualifierSet([...entry.qualifiers, feed.qualifier])
    : entry.qualifiers;
  const key = { location, parameter, qualifiers, source, issuedAt, ensemble, member };
  const converted = inUnit(entry, feed, query);
  return { ...key, place, parameterName: entry.quantity.name, ...converted };
}

/** A computed trace counts as written when any of its inputs was. */
async function onlyWrittenIn(
  snapshot: Snapshot,
  chosen: readonly Chosen[],
  period: Window,
): Promise<Chosen[]> {
  const traces = new Set(chosen.flatMap(({ feed }) => feed.traces));
  const written = await tracesWrittenIn(snapshot, [...traces], period);
  return chosen.filter(({ feed }) => feed.traces.some(({ traceId }) => written.has(traceId)));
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
