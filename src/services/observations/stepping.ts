import type { Interpolation } from '../../hydro/series/identity.ts';
import { ownShape } from '../balances/outputs.ts';
import type { Plan } from '../balances/plan.ts';
import { computedFeed } from '../balances/run.ts';
import type { ComputedEntry, Entry } from '../catalogue/entries.ts';
import type { Trace } from '../catalogue/traces.ts';
import { checkStepCount, type Feed } from '../feed.ts';
import { hull, windowsOf, type ObservationQuery } from './query.ts';
import { resampled } from './resampling.ts';

/** The trace at the step that the query asks for, or as it is. */
export function feedAtStep(trace: Trace, query: ObservationQuery): Feed {
  const feed =
    'plan' in trace
      ? computedAtStep(trace.entry, trace.plan, query)
      : atStep(trace.entry, trace.feed, query);
  const makesSteps = query.step !== undefined || 'plan' in trace;
  if (makesSteps && query.last === undefined)
    checkStepCount(feed, hull(windowsOf(query, feed.zone)));
  return feed;
}

function atStep(entry: Entry, feed: Feed, query: ObservationQuery): Feed {
  const { step, offset, timeZone: zone } = query;
  if (!step) return feed;
  const until = hull(windowsOf(query, feed.zone)).to;
  const statistic = statisticOf(entry, query);
  return resampled(entry, feed, { step, offset, zone, until, statistic });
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
