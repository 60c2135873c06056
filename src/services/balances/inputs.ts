import { findTraces, RECORD_AND_LATEST, type StoredTrace } from '../../store/traces.ts';
import type { Snapshot } from '../../store/view.ts';
import { findEntries, storedIds } from '../catalogue/entries.ts';
import type { ComputedEntry, Entry } from '../catalogue/entries.ts';
import { placedInputs, selects, type PlacedSelector } from '../definitions/readers.ts';
import { groupBy } from '../group-by.ts';

/** The series that some reservoirs read, and those that the reservoirs upstream of them read. */
export interface Inputs {
  matching(selector: PlacedSelector): Entry[];
  /** The stored record and the latest stored forecast, as far as they exist. */
  tracesOf(entry: Entry): readonly StoredTrace[];
}

/** It takes a few queries for each step upstream, however many reservoirs there are. */
export async function findInputs(snapshot: Snapshot, entries: readonly Entry[]): Promise<Inputs> {
  const found = new Map<string, Entry>();
  const visited = new Set<string>();
  const isNewReservoir = (entry: Entry): entry is ComputedEntry =>
    entry.kind === 'computed' && visited.size < visited.add(entry.location).size;
  for (let next = entries.filter(isNewReservoir); next.length > 0;) {
    const inputs = await readBy(snapshot, next);
    for (const input of inputs) found.set(input.id, input);
    next = inputs.filter(isNewReservoir);
  }
  const traces = await findTraces(snapshot, storedIds([...found.values()]), RECORD_AND_LATEST);
  const bySeries = groupBy(traces, ({ seriesId }) => String(seriesId));
  const byLocation = groupBy(found.values(), ({ location }) => location);
  return {
    matching: (selector) =>
      byLocation.get(selector.location)?.filter((entry) => selects(selector, entry)) ?? [],
    tracesOf: ({ id }) => bySeries.get(id) ?? [],
  };
}

async function readBy(snapshot: Snapshot, reservoirs: readonly ComputedEntry[]): Promise<Entry[]> {
  const selectors = reservoirs
    .flatMap(({ location, reservoir }) => placedInputs(location, reservoir))
    .map(({ selector }) => selector);
  const byLocation = groupBy(selectors, ({ location }) => location);
  const near = await findEntries(snapshot, {
    locations: [...byLocation.keys()],
    parameters: [...new Set(selectors.map(({ parameter }) => parameter))],
  });
  return near.filter((entry) =>
    byLocation.get(entry.location)?.some((selector) => selects(selector, entry)),
  );
}
