import { isDeepStrictEqual } from 'node:util';
import { quote } from '../../errors/faults.ts';
import { readingsKey } from '../../hydro/reservoir/inputs.ts';
import { forecastKey, type ForecastKey } from '../../hydro/series/identity.ts';
import {
  chainSources,
  clipSource,
  lastPoints,
  type PointSource,
} from '../../hydro/series/source.ts';
import { MAX_TIME, MIN_TIME } from '../../hydro/time/calendar.ts';
import { span } from '../../hydro/time/window.ts';
import type { ForecastChoice } from '../../store/traces.ts';
import { placedInputs, type PlacedInput } from '../definitions/readers.ts';
import type { Feed } from '../feed.ts';
import { planBalance, type Dam, type Plan } from './plan.ts';

type Issued = ForecastKey & { readonly issuedAt: number };
export type Forecast = Issued & { readonly feed: Feed };
export type ForecastPlan = Issued & { readonly plan: Plan };

export interface InputFeeds {
  observed(input: PlacedInput): Feed | undefined;
  forecasts(input: PlacedInput, choice: ForecastChoice): Promise<Forecast[]>;
}

/** What one input has to offer at an issue time. */
interface Offer {
  readonly observed?: Feed;
  /** The time of its last observation by then. */
  readonly observedUntil: number;
  /** The traces of its newest forecast by then, if that still has anything to say. */
  readonly traces: readonly Forecast[];
}

type Offers = ReadonlyMap<string, Offer>;

/**
 * A forecast of the readings gives a forecast of the balance, member by member. So does a later
 * forecast of another input, such as a new release plan, while that of the readings still runs.
 */
export async function planForecasts(
  dam: Dam,
  choice: ForecastChoice,
  feeds: InputFeeds,
): Promise<ForecastPlan[]> {
  const { issued, ensembles, members } = choice;
  // The newest issue may lack the members asked for.
  const newest = (ensembles ?? members) ? undefined : choice.newest;
  const inputs = placedInputs(dam.id, dam.reservoir);
  const candidates = await Promise.all(
    inputs.map((input) => feeds.forecasts(input, { issued, newest })),
  );
  const times = new Set(candidates.flat().map(({ issuedAt }) => issuedAt));

  const issues: ForecastPlan[][] = [];
  for (const issuedAt of [...times].sort((a, b) => b - a)) {
    const offers = await offersAt(issuedAt, dam, feeds);
    const keys = membersAt(issuedAt, dam, offers).filter(
      ({ ensemble = '', member = '' }) =>
        (ensembles?.includes(ensemble) ?? true) && (members?.includes(member) ?? true),
    );
    if (keys.length === 0) continue;
    issues.push(keys.map((key) => ({ ...key, plan: planMember(dam, key, offers) })));
    if (issues.length === choice.newest) break;
  }
  return issues.flat();
}

async function offersAt(issuedAt: number, dam: Dam, feeds: InputFeeds): Promise<Offers> {
  const past = { from: MIN_TIME, to: issuedAt };
  const offers = placedInputs(dam.id, dam.reservoir).map(
    async (input): Promise<[string, Offer]> => {
      const traces = await feeds.forecasts(input, { issued: [past], newest: 1 });
      // A forecast's bias against the gauge would show as inflow, so the readings are not joined on.
      const isReadings = input.key === readingsKey(dam.reservoir);
      const observed = isReadings ? undefined : feeds.observed(input);
      const last =
        observed &&
        traces.length > 0 &&
        (await lastPoints(observed.clock ?? observed.source, past, 1));
      const observedUntil = (last ? last.times.at(0) : undefined) ?? -Infinity;
      const counts = ({ issuedAt: own, feed }: Forecast): boolean => {
        const end = feed.reach?.to ?? MIN_TIME;
        if (own === issuedAt || end > issuedAt) return true;
        // A gate stays where an old plan left it, until it is seen to be elsewhere.
        return (
          !isReadings && feed.interpolation === 'step' && observedUntil <= Math.max(own, end - 1)
        );
      };
      return [input.key, { observed, observedUntil, traces: traces.some(counts) ? traces : [] }];
    },
  );
  return new Map(await Promise.all(offers));
}

/** Those of the readings, or of the other inputs if the readings have only one trace. */
function membersAt(issuedAt: number, { reservoir }: Dam, offers: Offers): Issued[] {
  const own = offers.get(readingsKey(reservoir))?.traces ?? [];
  if (own.length === 0) return [];
  const members = (traces: readonly Forecast[]): Forecast[] =>
    traces.filter(({ member }) => member !== undefined);
  const all = members([...offers.values()].flatMap(({ traces }) => traces));
  const leading = members(own).length > 0 || all.length === 0 ? own : all;
  const keys = leading.map(({ ensemble, member }) => ({ issuedAt, ensemble, member }));
  return [...new Map(keys.map((key) => [forecastKey(key), key])).values()];
}

function planMember(dam: Dam, key: Issued, offers: Offers): Plan {
  const lacking: string[] = [];
  const plan = planBalance(dam, (input) => {
    const offer = offers.get(input.key);
    if (!offer?.traces.length) return offer?.observed;
    const trace =
      offer.traces.find(
        ({ ensemble, member }) => ensemble === key.ensemble && member === key.member,
      ) ?? offer.traces.find(({ member }) => member === undefined);
    if (trace) return spliced(offer, trace);
    lacking.push(
      `The forecast of ${input.path} has no member that matches ${quote(key.member ?? 'none')}.`,
    );
    return { ...offer.traces[0].feed, source: chainSources(), clock: undefined, reach: undefined };
  });
  return { ...plan, warnings: [...plan.warnings, ...lacking] };
}

/** The record up to the forecast's start, or for as long as it is newer, and then the forecast. */
function spliced({ observed, observedUntil }: Offer, { issuedAt, feed }: Forecast): Feed {
  if (!observed || !feed.reach) return feed;
  const cut =
    observedUntil > issuedAt ? observedUntil : Math.min(observedUntil, feed.reach.from - 1);
  // Points that mean different things cannot be read as one series.
  const isAlike =
    observed.interpolation === feed.interpolation && isDeepStrictEqual(observed.step, feed.step);
  const join = (record: PointSource, forecast: PointSource): PointSource =>
    chainSources(
      clipSource(record, isAlike ? [{ from: MIN_TIME, to: cut }] : []),
      clipSource(forecast, [{ from: cut + 1, to: MAX_TIME }]),
    );
  return {
    ...feed,
    source: join(observed.source, feed.source),
    clock: join(observed.clock ?? observed.source, feed.clock ?? feed.source),
    reach: span(observed.reach, feed.reach),
    usable: undefined,
    traces: [...observed.traces, ...feed.traces],
  };
}
