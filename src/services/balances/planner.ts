import { readingsKey } from '../../hydro/reservoir/inputs.ts';
import { ALL_TIME } from '../../hydro/time/window.ts';
import { findTraces, type ForecastChoice, type StoredTrace } from '../../store/traces.ts';
import type { Snapshot } from '../../store/view.ts';
import type { ComputedEntry, Entry } from '../catalogue/entries.ts';
import { storedFeed } from '../catalogue/stored-feed.ts';
import { placedInputs, type PlacedInput } from '../definitions/readers.ts';
import { checkStepCount, type Feed } from '../feed.ts';
import { planForecasts, type Forecast, type ForecastPlan } from './forecasts.ts';
import { findInputs } from './inputs.ts';
import { onlyMatch, planBalance, type Plan } from './plan.ts';
import { computedFeed } from './run.ts';

/** Plans the balances of stored reservoirs. It refuses one whose inputs do not serve. */
export interface Planner {
  record(entry: ComputedEntry): Plan;
  forecasts(entry: ComputedEntry, choice: ForecastChoice): Promise<ForecastPlan[]>;
}

// The recursions end, because a cycle is refused when a reservoir is stored.
export async function plannerFor(snapshot: Snapshot, entries: readonly Entry[]): Promise<Planner> {
  const inputs = await findInputs(snapshot, entries);
  const records = new Map<string, Plan>();
  const forecastPlans = new Map<string, Promise<ForecastPlan[]>>();

  const traceOf = (entry: Entry): StoredTrace | undefined =>
    inputs.tracesOf(entry).find(({ issuedAt }) => issuedAt === undefined);

  function observedFeed(id: string, input: PlacedInput): Feed | undefined {
    const matches = inputs
      .matching(input.selector)
      .filter((e) => e.kind === 'computed' || traceOf(e));
    const entry = onlyMatch(id, input.path, matches);
    if (entry?.kind === 'computed') return upstreamFeed(entry, record(entry));
    return entry && storedFeed(snapshot, entry, traceOf(entry));
  }

  function record({ location: id, reservoir, zone }: ComputedEntry): Plan {
    const plan =
      records.get(id) ?? planBalance({ id, reservoir, zone }, (input) => observedFeed(id, input));
    records.set(id, plan);
    return plan;
  }

  /** A balance has forecasts only if its readings have, since they make its rows. */
  function hasForecasts(entry: Entry): boolean {
    if (entry.kind === 'stored')
      return inputs.tracesOf(entry).some((t) => t.issuedAt !== undefined);
    return placedInputs(entry.location, entry.reservoir)
      .filter(({ key }) => key === readingsKey(entry.reservoir))
      .some(({ selector }) => inputs.matching(selector).some(hasForecasts));
  }

  async function forecastsOf(entry: Entry, choice: ForecastChoice): Promise<Forecast[]> {
    if (entry.kind === 'stored') {
      const traces = await findTraces(snapshot, [entry.seriesId], {
        observed: false,
        forecasts: choice,
      });
      return traces.map(({ issuedAt = NaN, ensemble, member }, i) => ({
        issuedAt,
        ensemble,
        member,
        feed: storedFeed(snapshot, entry, traces[i]),
      }));
    }
    const plans = await forecasts(entry, choice);
    return plans.map(({ plan, ...key }) => ({
      ...key,
      feed: upstreamFeed(entry, plan),
    }));
  }

  async function forecasts(entry: ComputedEntry, choice: ForecastChoice): Promise<ForecastPlan[]> {
    if (!hasForecasts(entry)) return [];
    const { location: id, reservoir, zone } = entry;
    const key = JSON.stringify([id, choice]);
    const plans =
      forecastPlans.get(key) ??
      planForecasts({ id, reservoir, zone }, choice, {
        observed: (input) => observedFeed(id, input),
        async forecasts({ path, selector }, wanted) {
          const match = onlyMatch(id, path, inputs.matching(selector).filter(hasForecasts));
          return match ? forecastsOf(match, wanted) : [];
        },
      });
    forecastPlans.set(key, plans);
    return plans;
  }

  return { record, forecasts };
}

/** Two readings downstream may lie any number of the upstream's steps apart. */
function upstreamFeed({ shape, output }: ComputedEntry, plan: Plan): Feed {
  checkStepCount(shape.step, plan.readings?.reach, ALL_TIME);
  return computedFeed(plan, shape, output);
}
