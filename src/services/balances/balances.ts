import { invalid, quote } from '../../errors/faults.ts';
import { NotFound } from '../../errors/refusals.ts';
import type { BalanceDocument } from '../../formats/balance/document.ts';
import type { Place, SeriesDocument } from '../../formats/writing.ts';
import { outletIds } from '../../hydro/reservoir/inputs.ts';
import type { ForecastKey } from '../../hydro/series/identity.ts';
import type { Zone } from '../../hydro/time/zone.ts';
import type { Store } from '../../store/store.ts';
import { findEntries } from '../catalogue/entries.ts';
import { listed, unknownDefinition } from '../definitions/collection.ts';
import { RESERVOIRS } from '../definitions/kinds.ts';
import { checkStepCount } from '../feed.ts';
import { documentOf } from '../observations/document.ts';
import { hull, traceChoice, windowsOf, type Period } from '../observations/query.ts';
import type { ForecastPlan } from './forecasts.ts';
import { inlinePlan, UNNAMED, type InlineBalance } from './inline-plan.ts';
import { outputsOf, type Shape } from './outputs.ts';
import type { Plan } from './plan.ts';
import { computedFeed, runBalance } from './run.ts';
import { plannerFor } from './planner.ts';

export interface BalanceQuery extends Omit<Shape, 'zone'> {
  readonly period?: Period;
  readonly timeZone?: Zone;
  readonly asOf?: number;
  /** Any of these three asks for the balance of a forecast, and must leave just one member. */
  readonly issuedAt?: number | 'latest';
  readonly ensembles?: readonly string[];
  readonly members?: readonly string[];
}

/** One balance in two shapes. Nothing is computed until one of them is read. */
export interface BalanceResult {
  readonly table: BalanceDocument;
  readonly series: SeriesDocument;
}

export interface Balances {
  ofStored(id: string, query: BalanceQuery): Promise<BalanceResult>;
  /** Stores nothing, and reads no stored points. */
  ofInline(inline: InlineBalance, query: BalanceQuery): Promise<BalanceResult>;
}

export function balances(store: Store): Balances {
  return {
    async ofStored(id, query) {
      const snapshot = await store.snapshot(query.asOf);
      const entries = await findEntries(snapshot, {
        locations: [id],
        parameters: ['balance.inflow'],
      });
      const entry = entries.find((found) => found.kind === 'computed');
      if (!entry) throw await unknownDefinition(snapshot, RESERVOIRS, id);
      const planner = await plannerFor(snapshot, [entry]);
      const choice = traceChoice(query);
      if (choice.observed) return resultOf(id, entry.place, planner.record(entry), query);
      const plans = choice.forecasts ? await planner.forecasts(entry, choice.forecasts) : [];
      const { plan, ...forecast } = onlyForecast(id, plans);
      return resultOf(id, entry.place, plan, query, forecast);
    },

    async ofInline(inline, query) {
      const { id, plan } = await inlinePlan(
        await store.snapshot(query.asOf),
        inline,
        query.timeZone,
      );
      return resultOf(id, { id: id ?? UNNAMED, name: inline.reservoir.name }, plan, query);
    },
  };
}

function onlyForecast(id: string, plans: readonly ForecastPlan[]): ForecastPlan {
  if (plans.length === 1) return plans[0];
  if (plans.length === 0) {
    throw new NotFound(
      'forecast',
      `The reservoir ${quote(id)} has no such forecast of its readings.`,
    );
  }
  const names = plans.map(
    ({ ensemble, member = '' }) =>
      quote(member) + (ensemble === undefined ? '' : ` of ${quote(ensemble)}`),
  );
  throw invalid({
    path: 'member',
    message: `The forecast has several members. Name one: ${listed(names)}.`,
  });
}

function resultOf(
  id: string | undefined,
  place: Place,
  plan: Plan,
  query: BalanceQuery,
  forecast: ForecastKey = {},
): BalanceResult {
  const shape = { ...query, zone: query.timeZone };
  const window = hull(windowsOf(query, plan.zone));
  checkStepCount({ step: shape.step, reach: plan.readings?.reach }, window);
  const traces = outputsOf(place.id, plan.reservoir).map((output) => {
    const { location, parameter, qualifiers } = output;
    return {
      location,
      parameter,
      qualifiers,
      ...forecast,
      place,
      feed: computedFeed(plan, shape, output),
    };
  });
  return {
    table: {
      reservoir: id,
      forecast,
      method: shape.method,
      components: outletIds(plan.reservoir),
      warnings: plan.warnings,
      pieces: runBalance(plan, shape, window, 'forward'),
      zone: query.timeZone,
    },
    series: documentOf(traces, query),
  };
}
