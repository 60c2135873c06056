import { FaultList, quote } from '../../errors/faults.ts';
import { suggestion } from '../../errors/suggest.ts';
import type { SeriesDraft } from '../../formats/reading.ts';
import { seriesKey, Text, type SeriesKey } from '../../hydro/series/identity.ts';
import { addDefinitions, definitionsById, type Kind } from '../../store/definitions.ts';
import { addSeries, findSeries, type StoredSeries } from '../../store/series.ts';
import type { Write } from '../../store/view.ts';
import { Location, type Parameter } from '../definitions/kinds.ts';
import { groupBy } from '../group-by.ts';
import { newSettings } from './conform.ts';

/** How an upload makes the locations or the parameters that it names. */
export interface Origination<Body> {
  readonly kind: Kind<Body>;
  readonly idOf: (draft: SeriesDraft) => string;
  readonly describe: (drafts: readonly SeriesDraft[]) => Body;
}

/** The definitions that the drafts name, and the ids of those that had to be made. */
export async function ensureDefinitions<Body>(
  write: Write,
  drafts: readonly SeriesDraft[],
  { kind, idOf, describe }: Origination<Body>,
  mayCreate: boolean,
): Promise<{ bodies: Map<string, Body>; created: string[] }> {
  const naming = groupBy(drafts, idOf);
  const bodies = await definitionsById(write, kind, naming.keys());
  const unknown = [...naming].filter(([id]) => !bodies.has(id));
  if (unknown.length === 0) return { bodies, created: [] };
  if (!mayCreate) {
    const known = [...(await definitionsById(write, kind)).keys()];
    const faults = new FaultList();
    for (const [id, [{ origin }]] of unknown) {
      const message = `There is no ${kind} ${quote(id)}, and create is false.${suggestion(id, known)}`;
      faults.add({ ...origin, message });
    }
    faults.throwIfAny();
  }
  const additions = new Map(unknown.map(([id, own]) => [id, describe(own)]));
  const created = await addDefinitions(write, kind, additions);
  // Another upload may have made some of them first, and differently.
  return { bodies: await definitionsById(write, kind, naming.keys()), created };
}

export function describeLocation(
  [draft]: readonly SeriesDraft[],
  warn: (message: string) => void,
): Location {
  const { name, latitude, longitude, elevation } = draft.place ?? {};
  const described = Location.safeParse({ name, latitude, longitude, elevation });
  if (described.success) return described.data;
  warn(
    `The position of ${quote(draft.location)} was left out: ${described.error.issues[0].message}`,
  );
  return { name: Text.safeParse(name).data };
}

export function describeParameter(drafts: readonly SeriesDraft[]): Parameter {
  const stated = new Set(drafts.flatMap(({ interpolation }) => interpolation ?? []));
  // A max or min belongs to its series. As the default, it would relabel plain readings sent later.
  const usual = [...stated].find((interpolation) => !['min', 'max'].includes(interpolation));
  return {
    name: Text.safeParse(drafts[0].parameterName).data,
    unit: drafts.find(({ unit }) => unit !== undefined)?.unit,
    interpolation: stated.size === 1 && usual ? usual : 'instant',
    usesDatum: false,
  };
}

/** The series of the drafts by `seriesKey`, and those that had to be made. */
export async function ensureSeries(
  write: Write,
  drafts: readonly SeriesDraft[],
  parameters: ReadonlyMap<string, Parameter>,
): Promise<{ series: Map<string, StoredSeries>; created: SeriesKey[] }> {
  const groups = groupBy(drafts, seriesKey);
  const keys = [...groups.values()].map(([first]) => first);
  const find = async (): Promise<Map<string, StoredSeries>> =>
    new Map((await findSeries(write, { keys })).map((stored) => [seriesKey(stored), stored]));
  const series = await find();
  if (series.size === groups.size) return { series, created: [] };
  const additions = [...groups]
    .filter(([key]) => !series.has(key))
    .map(([, own]) => newSettings(own, parameters.get(own[0].parameter)));
  await addSeries(write, additions);
  return { series: await find(), created: additions };
}
