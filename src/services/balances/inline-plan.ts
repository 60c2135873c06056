import { z } from 'zod';
import { invalid, quote } from '../../errors/faults.ts';
import { readJsonSeries } from '../../formats/json/reader.ts';
import type { SeriesDraft } from '../../formats/reading.ts';
import { inputsOf } from '../../hydro/reservoir/inputs.ts';
import type { Reservoir } from '../../hydro/reservoir/schema.ts';
import { describeSeries } from '../../hydro/series/identity.ts';
import { extentOf } from '../../hydro/series/points.ts';
import { sourceOf } from '../../hydro/series/source.ts';
import { zoneOf, type Zone } from '../../hydro/time/zone.ts';
import { definitionsById } from '../../store/definitions.ts';
import type { View } from '../../store/view.ts';
import { listed } from '../definitions/collection.ts';
import { PARAMETERS, type Parameter } from '../definitions/kinds.ts';
import { placedInputs, selects } from '../definitions/readers.ts';
import type { Feed } from '../feed.ts';
import { groupBy } from '../group-by.ts';
import { inStoredUnits, newSettings } from '../ingest/conform.ts';
import { describeParameter } from '../ingest/register.ts';
import { separateVariants } from '../ingest/variants.ts';
import { onlyMatch, planBalance, type Plan } from './plan.ts';

/** A reservoir and its data, sent with the request. `series` is as in a JSON upload. */
export interface InlineBalance {
  readonly id?: string;
  readonly reservoir: Reservoir;
  readonly series: readonly unknown[];
}

export const UNNAMED = 'reservoir';

/** Treats the series just as an upload would, so that the result equals that of stored data. */
export async function inlinePlan(
  view: View,
  inline: InlineBalance,
  timeZone: Zone | undefined,
): Promise<{ id: string | undefined; plan: Plan }> {
  const { reservoir } = inline;
  const named = inline.id ?? ownLocation(inline);
  const id = named ?? UNNAMED;
  const zone = zoneOf(reservoir.timeZone);
  const warnings: string[] = [];
  const warn = (message: string): void => {
    warnings.push(message);
  };
  const parameters = await definitionsById(view, PARAMETERS);

  const located = inline.series.map((series) =>
    Unlocated.safeParse(series).success ? { ...(series as object), location: id } : series,
  );
  const read = await readJsonSeries(located, {
    options: { timeZone },
    parameters: [...parameters.keys()],
    lookUp: (keys) => Promise.resolve(keys.map(() => ({ zone }))),
    warn,
  });
  for (const [parameter, own] of groupBy(read, (draft) => draft.parameter)) {
    if (!parameters.has(parameter)) parameters.set(parameter, describeParameter(own));
  }
  const drafts = inStoredUnits(separateVariants(read, warn), parameters, warn);

  const inputs = placedInputs(id, reservoir);
  for (const draft of drafts) {
    if (inputs.some(({ selector }) => selects(selector, draft))) continue;
    warn(`${describeSeries(draft)} is no input of the reservoir, and was not used.`);
  }
  const plan = planBalance({ id, reservoir, zone }, ({ path, selector }) => {
    const draft = onlyMatch(
      id,
      path,
      drafts.filter((one) => selects(selector, one)),
    );
    return draft && feedOf(draft, parameters.get(draft.parameter), zone);
  });
  return { id: named, plan: { ...plan, warnings: [...plan.warnings, ...warnings] } };
}

const Unlocated = z.object({ location: z.undefined().optional() });
const Located = z.object({ location: z.string() });

/** The location that the series name and no input does. */
function ownLocation({ reservoir, series }: InlineBalance): string | undefined {
  const locations = new Set(series.flatMap((one) => Located.safeParse(one).data?.location ?? []));
  const allLocated = series.every((one) => Located.safeParse(one).success);
  if (locations.size === 1 && allLocated) return [...locations][0];
  for (const { selector } of inputsOf(reservoir)) locations.delete(selector.location ?? '');
  if (locations.size <= 1) return [...locations].at(0);
  const names = listed([...locations].map(quote));
  const message = `The series are at several locations: ${names}. Say which is the reservoir's.`;
  throw invalid({ path: 'reservoir.id', message });
}

function feedOf(draft: SeriesDraft, parameter: Parameter | undefined, zone?: Zone): Feed {
  const { points, unit } = draft;
  const { interpolation, step } = newSettings([draft], parameter);
  const settings = { unit, interpolation, step, zone };
  return {
    ...settings,
    source: sourceOf(points),
    reach: extentOf(points),
    traces: [],
    warnings: [],
  };
}
