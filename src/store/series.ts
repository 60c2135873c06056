import { createHash } from 'node:crypto';
import { and, eq, isNull, sql } from 'drizzle-orm';
import { seriesKey, type Interpolation, type SeriesKey } from '../hydro/series/identity.ts';
import { formatDuration, parseStep, type Duration } from '../hydro/time/duration.ts';
import { given } from './database.ts';
import { series } from './schema.ts';
import { among, inForce, type View, type Write } from './view.ts';

export interface SeriesSettings extends SeriesKey {
  readonly interpolation: Interpolation;
  readonly step?: Duration;
}

export interface StoredSeries extends SeriesSettings {
  readonly id: number;
}

/** A series must match one value of every list that is given. */
export interface SeriesFilter {
  readonly ids?: readonly number[];
  readonly keys?: readonly SeriesKey[];
  readonly locations?: readonly string[];
  readonly parameters?: readonly string[];
}

export async function findSeries(view: View, filter: SeriesFilter): Promise<StoredSeries[]> {
  const { ids, keys, parameters } = filter;
  // Only current identities are indexed, so their locations narrow the search.
  const locations = filter.locations ?? keys?.map(({ location }) => location);
  const found = await view.db
    .select()
    .from(series)
    .where(
      and(
        among(series.id, ids),
        among(series.identity, keys?.map(identityOf)),
        among(series.location, locations && [...new Set(locations)]),
        among(series.parameter, parameters),
        inForce(view, series),
      ),
    );
  return found.map(({ id, location, parameter, qualifiers, source, interpolation, step }) => ({
    id,
    location,
    parameter,
    qualifiers,
    source: source ?? undefined,
    interpolation,
    step: step === null ? undefined : parseStep(step),
  }));
}

/** Adds those that do not exist, even if another write is adding them too. Returns how many. */
export async function addSeries(
  write: Write,
  additions: readonly (SeriesSettings & { readonly id?: number })[],
): Promise<number> {
  if (additions.length === 0) return 0;
  const table = given(additions, {
    id: ['bigint', ({ id }) => id],
    location: ['text', ({ location }) => location],
    parameter: ['text', ({ parameter }) => parameter],
    qualifiers: ['text', ({ qualifiers }) => qualifiers.join('\n')],
    source: ['text', ({ source }) => source],
    identity: ['bytea', identityOf],
    interpolation: ['text', ({ interpolation }) => interpolation],
    step: ['text', ({ step }) => step && formatDuration(step)],
  });
  const { rowCount } = await write.db.execute(sql`
    insert into forebay.series
      (id, location, parameter, qualifiers, source, identity, interpolation, step, created_by)
    select coalesce(id, nextval('forebay.series_ids')), location, parameter,
           string_to_array(qualifiers, chr(10)), source, identity, interpolation, step, ${write.id}
    from ${table} order by identity
    on conflict do nothing`);
  if (rowCount) write.noteChange();
  return rowCount ?? 0;
}

/** Gives a series a new identity or settings. Its points stay as they are. */
export async function reviseSeries(write: Write, revised: StoredSeries): Promise<void> {
  await retireSeries(write, revised.id);
  if ((await addSeries(write, [revised])) === 0) throw new Error('The identity is taken.');
}

/** Its points stay stored, for reads of the past. */
export async function retireSeries(write: Write, id: number): Promise<void> {
  await write.db
    .update(series)
    .set({ supersededBy: write.id })
    .where(and(eq(series.id, id), isNull(series.supersededBy)));
  write.noteChange();
}

function identityOf(key: SeriesKey): Buffer {
  return createHash('sha256').update(seriesKey(key)).digest();
}
