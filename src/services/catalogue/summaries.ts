import { Refusal } from '../../errors/refusals.ts';
import type { Balance } from '../../hydro/reservoir/rows.ts';
import type { Direction } from '../../hydro/series/source.ts';
import { ALL_TIME, type Window } from '../../hydro/time/window.ts';
import { findTraces, LATEST, RECORD_AND_LATEST, type StoredTrace } from '../../store/traces.ts';
import type { Snapshot } from '../../store/view.ts';
import type { Shape } from '../balances/outputs.ts';
import type { Plan } from '../balances/plan.ts';
import { gridOf, runBalance } from '../balances/run.ts';
import { plannerFor, type Planner } from '../balances/planner.ts';
import { checkStepCount } from '../feed.ts';
import { groupBy } from '../group-by.ts';
import { storedIds, type ComputedEntry, type Entry } from './entries.ts';
import { computedIssues, issuesAmong, type Issue } from './issues.ts';

/** What a series holds. All but `forecast` is about the observed or computed record. */
export interface Summary {
  readonly entry: Entry;
  readonly count: number;
  readonly extent?: Window;
  readonly latest?: { readonly value: number; readonly flag: number };
  /** The latest forecast. */
  readonly forecast?: Issue;
  /** Why a computed series cannot be computed. One such reservoir must not hide all the others. */
  readonly problem?: string;
}

export async function summarise(snapshot: Snapshot, entries: readonly Entry[]): Promise<Summary[]> {
  const [traces, planner] = await Promise.all([
    findTraces(snapshot, storedIds(entries), RECORD_AND_LATEST),
    plannerFor(snapshot, entries),
  ]);
  const tracesOf = groupBy(traces, ({ seriesId }) => seriesId);
  const records = new Map<string, Promise<BalanceRecord>>();
  const summaries = entries.map(async (entry) => {
    if (entry.kind === 'stored') return storedSummary(entry, tracesOf.get(entry.seriesId) ?? []);
    const record = records.get(entry.location) ?? recordOf(entry, planner);
    records.set(entry.location, record);
    const forecast = (await computedIssues(entry, planner, LATEST)).at(0);
    return { ...computedSummary(entry, await record), forecast };
  });
  return Promise.all(summaries);
}

function storedSummary(entry: Entry, traces: readonly StoredTrace[]): Summary {
  const { count = 0, extent, latest } = traces.find((trace) => trace.issuedAt === undefined) ?? {};
  return { entry, count, extent, latest, forecast: issuesAmong(entry, traces).at(0) };
}

/** What all the series of one reservoir share. */
interface BalanceRecord {
  readonly count: number;
  readonly extent?: Window;
  readonly lastRows?: Balance;
  readonly problem?: string;
}

async function recordOf(entry: ComputedEntry, planner: Planner): Promise<BalanceRecord> {
  try {
    const plan = planner.record(entry);
    const { shape } = entry;
    checkStepCount(shape.step, plan.readings?.reach, ALL_TIME);
    const [firstRows, lastRows] = await Promise.all([
      endRows(plan, shape, 'forward'),
      endRows(plan, shape, 'backward'),
    ]);
    if (!firstRows || !lastRows) return { count: 0 };
    const extent = { from: firstRows.times[0], to: lastRows.times[lastRows.times.length - 1] };
    return { count: await countRows(plan, shape, extent), extent, lastRows };
  } catch (error) {
    if (error instanceof Refusal) return { count: 0, problem: error.message };
    throw error;
  }
}

/** The very end of the readings is tried first, since that nearly always has a row and costs little. */
async function endRows(plan: Plan, shape: Shape, from: Direction): Promise<Balance | undefined> {
  const reach = plan.readings?.reach;
  if (!reach) return undefined;
  const margin = shape.step ? Math.ceil(2 * shape.step.spacing) : 0;
  const end =
    from === 'forward'
      ? { ...reach, to: reach.from + margin }
      : { ...reach, from: reach.to - margin };
  for (const window of [end, reach]) {
    for await (const rows of runBalance(plan, shape, window, from)) return rows;
  }
  return undefined;
}

async function countRows(plan: Plan, shape: Shape, extent: Window): Promise<number> {
  const grid = gridOf(plan, shape);
  let count = 0;
  if (grid) for (let time = extent.from; time <= extent.to; time = grid.next(time)) count++;
  else if (plan.readings?.usable !== undefined) count = plan.readings.usable;
  else
    for await (const { times } of runBalance(plan, shape, extent, 'forward')) count += times.length;
  return count;
}

function computedSummary(entry: ComputedEntry, { lastRows, ...record }: BalanceRecord): Summary {
  if (!lastRows) return { entry, ...record };
  const { values, flags } = entry.output.points(lastRows);
  const last = values.length - 1;
  return { entry, ...record, latest: { value: values[last], flag: flags[last] } };
}
