import { invalid, quote } from '../../errors/faults.ts';
import { NotFound } from '../../errors/refusals.ts';
import type { BalanceDocument } from '../../formats/balance/document.ts';
import type { Place, SeriesDocument } from '../../formats/writing.ts';
import { outletIds } from '../../hydro/reservoir/inputs.ts';
import type { ForecastKey } from '../../hydro/series/identity.ts';
import type { Zone } from '../../hydro/time/zone.ts';
import type { Store } from '../../store/store.ts';
import type { View } from '../../store/view.ts';
import { findEntries } from '../catalogue/entries.ts';
import { listed, unknownDefinition } from '../definitions/collection.ts';
import { RESERVOIRS } from '../definitions/kinds.ts';
import { checkStepCount } from '../feed.ts';
import { documentOf } from '../observations/document.ts';
import { hull, traceChoice, windowsOf, type Period } from '../observations/query.ts';
import { ownStep, resolveBalanceStep, type StepChoice } from '../time-steps/resolve.ts';
import type { ForecastPlan } from './forecasts.ts';
import { inlinePlan, UNNAMED, type InlineBalance } from './inline-plan.ts';
import { outputsOf, type Shape } from './outputs.ts';
import type { Plan } from './plan.ts';
import { calendarOf, computedFeed, runBalance } from './run.ts';
import { plannerFor } from './planner.ts';

export interface BalanceQuery extends Pick<Shape, 'method' | 'negatives'>, StepChoice {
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
      const shaped = await withStep(snapshot, query);
      const planner = await plannerFor(snapshot, [entry]);
      const choice = traceChoice(query);
      if (choice.observed) return resultOf(id, entry.place, planner.record(entry), shaped);
      const plans = choice.forecasts ? await planner.forecasts(entry, choice.forecasts) : [];
      const { plan, ...forecast } = onlyForecast(id, plans);
      return resultOf(id, entry.place, plan, shaped, forecast);
    },

    async ofInline(inline, query) {
      const snapshot = await store.snapshot(query.asOf);
      const shaped = await withStep(snapshot, query);
      // It shapes nothing here, but a reservoir that could not be stored is not taken either.
      await ownStep(snapshot, inline.reservoir, 'reservoir.balance.');
      const { id, plan } = await inlinePlan(snapshot, inline, query.timeZone);
      return resultOf(id, { id: id ?? UNNAMED, name: inline.reservoir.name }, plan, shaped);
    },
  };
}

type ShapedQuery = Omit<BalanceQuery, keyof StepChoice> & Shape;

async function withStep(view: View, query: BalanceQuery): Promise<ShapedQuery> {
  return { ...query, step: await resolveBalanceStep(view, query), zone: query.timeZone };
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
  query: ShapedQuery,
  forecast: ForecastKey = {},
): BalanceResult {
  const window = hull(windowsOf(query, calendarOf(plan, query)));
  checkStepCount(query.step, plan.readings?.reach, window);
  const traces = outputsOf(place.id, plan.reservoir).map((output) => {
    const { location, parameter, qualifiers } = output;
    return {
      location,
      parameter,
      qualifiers,
      ...forecast,
      place,
      feed: computedFeed(plan, query, output),
    };
  });
  return {
    table: {
      reservoir: id,
      forecast,
      method: query.method,
      components: outletIds(plan.reservoir),
      warnings: plan.warnings,
      pieces: runBalance(plan, query, window, 'forward'),
      zone: query.timeZone,
    },
    series: documentOf(traces, query),
  };
}
