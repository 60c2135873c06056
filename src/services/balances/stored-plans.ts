import { findTraces, OBSERVED } from '../../store/traces.ts';
import type { Snapshot } from '../../store/view.ts';
import { findEntries, storedIds } from '../catalogue/entries.ts';
import type { ComputedEntry, Entry } from '../catalogue/entries.ts';
import { storedFeed } from '../catalogue/stored-feed.ts';
import { placedInputs, selects } from '../definitions/readers.ts';
import { groupBy } from '../group-by.ts';
import { ownShape } from './outputs.ts';
import { planBalance, type Candidate, type Plan } from './plan.ts';
import { computedFeed } from './run.ts';

/** The plan of an entry's reservoir. It throws if that one reservoir's inputs do not serve. */
export type Planner = (entry: ComputedEntry) => Plan;

/** Finds the inputs of all the reservoirs among `entries` at once, and of those upstream. */
export async function plannerFor(snapshot: Snapshot, entries: readonly Entry[]): Promise<Planner> {
  const reservoirs = new Map(
    entries.flatMap((entry) => (entry.kind === 'computed' ? [[entry.location, entry]] : [])),
  );
  const candidates = reservoirs.size > 0 ? await candidatesOf(snapshot, reservoirs.values()) : [];
  const byLocation = groupBy(candidates, ({ location }) => location);
  const plans = new Map<string, Plan>();
  return ({ location: id, reservoir, zone }) => {
    const plan =
      plans.get(id) ??
      planBalance({ id, reservoir, zone }, (location) => byLocation.get(location) ?? []);
    plans.set(id, plan);
    return plan;
  };
}

async function candidatesOf(
  snapshot: Snapshot,
  reservoirs: Iterable<ComputedEntry>,
): Promise<Candidate[]> {
  const selectors = [...reservoirs]
    .flatMap(({ location, reservoir }) => placedInputs(location, reservoir))
    .map(({ selector }) => selector);
  const byLocation = groupBy(selectors, ({ location }) => location);
  const near = await findEntries(snapshot, {
    locations: [...byLocation.keys()],
    parameters: [...new Set(selectors.map(({ parameter }) => parameter))],
  });
  const entries = near.filter((entry) =>
    byLocation.get(entry.location)?.some((selector) => selects(selector, entry)),
  );
  // The recursion ends, because a cycle is refused when a reservoir is stored.
  const [traces, planOf] = await Promise.all([
    findTraces(snapshot, storedIds(entries), OBSERVED),
    plannerFor(snapshot, entries),
  ]);
  const observed = new Map(traces.map((trace) => [trace.seriesId, trace]));
  return entries.flatMap((entry): Candidate | [] => {
    if (entry.kind === 'computed') {
      const { reservoir, output } = entry;
      return { ...entry, open: () => computedFeed(planOf(entry), ownShape(reservoir), output) };
    }
    const trace = observed.get(entry.seriesId);
    return trace ? { ...entry, open: () => storedFeed(snapshot, entry, trace) } : [];
  });
}
