import type { Interpolation } from '../../hydro/series/identity.ts';
import type { Stepping } from '../../hydro/time/stepping.ts';
import type { Plan } from '../balances/plan.ts';
import { computedFeed } from '../balances/run.ts';
import type { ComputedEntry, Entry } from '../catalogue/entries.ts';
import type { Trace } from '../catalogue/traces.ts';
import { checkStepCount, type Feed } from '../feed.ts';
import { hull, windowsOf, type ObservationQuery } from './query.ts';
import { resampled } from './resampling.ts';

/** The trace at the step that the query asks for, or as it is. */
export function feedAtStep(trace: Trace, query: ObservationQuery, step?: Stepping): Feed {
  const feed =
    'plan' in trace
      ? computedAtStep(trace.entry, trace.plan, query, step)
      : atStep(trace.entry, trace.feed, query, step);
  const made = step ?? ('plan' in trace ? trace.entry.shape.step : undefined);
  if (made) checkStepCount(made, feed.reach, hull(windowsOf(query, feed.zone)));
  return feed;
}

function atStep(entry: Entry, feed: Feed, query: ObservationQuery, step?: Stepping): Feed {
  if (!step) return feed;
  const zone = step.zone ?? query.timeZone ?? entry.zone;
  const until = hull(windowsOf(query, zone)).to;
  return resampled(entry, feed, { step, zone, until, statistic: statisticOf(entry, query) });
}

/** Where it can, the balance itself takes the step, so that it agrees with the balance's own route. */
function computedAtStep(
  entry: ComputedEntry,
  plan: Plan,
  query: ObservationQuery,
  step?: Stepping,
): Feed {
  const stepped = { ...entry.shape, step, zone: query.timeZone };
  const natural = entry.output.interpolation(stepped);
  if (step && !step.periods && (statisticOf(entry, query) ?? natural) === natural) {
    return computedFeed(plan, stepped, entry.output);
  }
  return atStep(entry, computedFeed(plan, entry.shape, entry.output), query, step);
}

function statisticOf(entry: Entry, { statistics }: ObservationQuery): Interpolation | undefined {
  const named = (parameter?: string): Interpolation | undefined =>
    statistics?.findLast((statistic) => statistic.parameter === parameter)?.value;
  return named(entry.parameter) ?? named();
}
