import { Refusal } from '../../errors/refusals.ts';
import type { ForecastKey } from '../../hydro/series/identity.ts';
import { ALL_TIME, span, type Window } from '../../hydro/time/window.ts';
import { findTraces, type ForecastChoice } from '../../store/traces.ts';
import type { Snapshot } from '../../store/view.ts';
import { plannerFor, type Planner } from '../balances/planner.ts';
import { groupBy } from '../group-by.ts';
import { storedIds, type ComputedEntry, type Entry } from './entries.ts';

/** One forecast of one series. */
export interface Issue {
  readonly entry: Entry;
  readonly issuedAt: number;
  readonly members: readonly Pick<ForecastKey, 'ensemble' | 'member'>[];
  /** No point lies outside it. */
  readonly extent: Window;
}

type Reaching = ForecastKey & { readonly extent: Window | undefined };

/** The chosen forecasts of the entries, each entry's oldest first. */
export async function findIssues(
  snapshot: Snapshot,
  entries: readonly Entry[],
  choice: ForecastChoice = { issued: [ALL_TIME] },
): Promise<Issue[]> {
  const [traces, planner] = await Promise.all([
    findTraces(snapshot, storedIds(entries), { observed: false, forecasts: choice }),
    plannerFor(snapshot, entries),
  ]);
  const bySeries = groupBy(traces, ({ seriesId }) => seriesId);
  const issues = entries.map(async (entry) =>
    entry.kind === 'stored'
      ? issuesAmong(entry, bySeries.get(entry.seriesId) ?? [])
      : computedIssues(entry, planner, choice),
  );
  return (await Promise.all(issues)).flat();
}

export async function computedIssues(
  entry: ComputedEntry,
  planner: Planner,
  choice: ForecastChoice,
): Promise<Issue[]> {
  try {
    const plans = await planner.forecasts(entry, choice);
    return issuesAmong(
      entry,
      plans.map(({ plan, ...key }) => ({ ...key, extent: plan.readings?.reach })),
    );
  } catch (error) {
    // One reservoir's trouble must not hide the others. Reading its forecast gives the reason.
    if (error instanceof Refusal) return [];
    throw error;
  }
}

export function issuesAmong(entry: Entry, traces: readonly Reaching[]): Issue[] {
  return [...groupBy(traces, ({ issuedAt }) => issuedAt)]
    .flatMap(([issuedAt, own]) => {
      const extent = own.map((trace) => trace.extent).reduce(span);
      const members = own.map(({ ensemble, member }) => ({ ensemble, member }));
      return issuedAt !== undefined && extent ? { entry, issuedAt, members, extent } : [];
    })
    .sort((a, b) => a.issuedAt - b.issuedAt);
}
