import { quote } from '../../errors/faults.ts';
import { readingsKey } from '../../hydro/reservoir/inputs.ts';
import { forecastKey, type ForecastKey } from '../../hydro/series/identity.ts';
import { chainSources, clipSource } from '../../hydro/series/source.ts';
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

/** The newest forecast of each input at one time, by the input's key. */
type InForce = ReadonlyMap<string, readonly Forecast[]>;

/**
 * A forecast of the readings gives a forecast of the balance, member by member. So does a later
 * forecast of another input, such as a new release plan, while that of the readings still runs.
 */
export async function planForecasts(
  dam: Dam,
  choice: ForecastChoice,
  feeds: InputFeeds,
): Promise<ForecastPlan[]> {
  const inputs = placedInputs(dam.id, dam.reservoir);
  const ofEach = async (issued: ForecastChoice['issued'], newest?: number): Promise<InForce> => {
    const found = await Promise.all(
      inputs.map((input) => feeds.forecasts(input, { issued, newest })),
    );
    return new Map(inputs.map(({ key }, i) => [key, found[i]]));
  };
  const picksMembers = Boolean(choice.ensembles ?? choice.members);
  // The newest issue may lack the members asked for.
  const candidates = await ofEach(choice.issued, picksMembers ? undefined : choice.newest);
  const times = new Set([...candidates.values()].flat().map(({ issuedAt }) => issuedAt));

  const issues: ForecastPlan[][] = [];
  for (const issuedAt of [...times].sort((a, b) => b - a)) {
    const inForce = await ofEach([{ from: MIN_TIME, to: issuedAt }], 1);
    const members = membersAt(issuedAt, inForce, readingsKey(dam.reservoir)).filter(
      ({ ensemble = '', member = '' }) =>
        (choice.ensembles?.includes(ensemble) ?? true) &&
        (choice.members?.includes(member) ?? true),
    );
    if (members.length === 0) continue;
    issues.push(members.map((key) => ({ ...key, plan: planMember(dam, key, inForce, feeds) })));
    if (issues.length === choice.newest) break;
  }
  return issues.flat();
}

/** Those of the readings, or of the other inputs if the readings have only one trace. */
function membersAt(issuedAt: number, inForce: InForce, readings: string): Issued[] {
  const running = (forecast: Forecast): boolean =>
    forecast.issuedAt === issuedAt || (forecast.feed.reach?.to ?? MIN_TIME) > issuedAt;
  const own = inForce.get(readings)?.filter(running) ?? [];
  if (own.length === 0) return [];
  const hasMember = ({ member }: Forecast): boolean => member !== undefined;
  const others = [...inForce.values()].flat().filter(running);
  const leading = own.some(hasMember) || !others.some(hasMember) ? own : others.filter(hasMember);
  const keys = leading.map(({ ensemble, member }) => ({ issuedAt, ensemble, member }));
  return [...new Map(keys.map((key) => [forecastKey(key), key])).values()];
}

function planMember(dam: Dam, key: Issued, inForce: InForce, feeds: InputFeeds): Plan {
  const lacking: string[] = [];
  const readings = readingsKey(dam.reservoir);
  const start = inForce.get(readings)?.at(0)?.feed.reach?.from ?? MIN_TIME;
  const plan = planBalance(dam, (input) => {
    const traces = inForce.get(input.key) ?? [];
    const trace =
      traces.find(({ ensemble, member }) => ensemble === key.ensemble && member === key.member) ??
      traces.find(({ member }) => member === undefined);
    // A forecast's bias against the gauge would show as inflow, so the readings are not joined on.
    if (input.key === readings) return trace?.feed;
    const observed = feeds.observed(input);
    if (trace) return observed ? spliced(observed, trace.feed) : trace.feed;
    const current = traces.find(({ feed }) => (feed.reach?.to ?? MIN_TIME) >= start);
    if (!current) return observed;
    lacking.push(
      `The forecast of ${input.path} has no member that matches ${quote(key.member ?? 'none')}.`,
    );
    return { ...current.feed, source: chainSources(), reach: undefined };
  });
  return { ...plan, warnings: [...plan.warnings, ...lacking] };
}

/** The forecast where it has points, and the observed record before and after. */
function spliced(observed: Feed, forecast: Feed): Feed {
  const { reach } = forecast;
  if (!reach) return observed;
  if (observed.interpolation !== forecast.interpolation) return forecast;
  return {
    ...forecast,
    source: chainSources(
      clipSource(observed.source, [{ from: MIN_TIME, to: reach.from - 1 }]),
      forecast.source,
      clipSource(observed.source, [{ from: reach.to + 1, to: MAX_TIME }]),
    ),
    reach: span(observed.reach, reach),
    usable: undefined,
    traces: [...observed.traces, ...forecast.traces],
  };
}
