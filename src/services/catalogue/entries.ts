import { createHash } from 'node:crypto';
import type { Reservoir } from '../../hydro/reservoir/schema.ts';
import { seriesKey } from '../../hydro/series/identity.ts';
import { zoneOf, type Zone } from '../../hydro/time/zone.ts';
import { definitionsById } from '../../store/definitions.ts';
import { findSeries, type SeriesSettings } from '../../store/series.ts';
import type { View } from '../../store/view.ts';
import { isComputed, outputsOf, ownShape, type Output } from '../balances/outputs.ts';
import { LOCATIONS, PARAMETERS, RESERVOIRS } from '../definitions/kinds.ts';
import type { Location, Parameter } from '../definitions/kinds.ts';

export type Site = Location & { readonly id: string };

interface Described extends SeriesSettings {
  /** Opaque to clients. */
  readonly id: string;
  readonly place: Site;
  readonly parameterName?: string;
  readonly unit?: string;
  readonly zone?: Zone;
}

export interface StoredEntry extends Described {
  readonly kind: 'stored';
  readonly seriesId: number;
}

export interface ComputedEntry extends Described {
  readonly kind: 'computed';
  readonly reservoir: Reservoir;
  readonly output: Output;
}

/** A series in the catalogue. */
export type Entry = StoredEntry | ComputedEntry;

export interface EntryFilter {
  readonly locations?: readonly string[];
  readonly parameters?: readonly string[];
}

/** The stored and computed series, sorted by identity. Unknown ids match nothing. */
export async function findEntries(view: View, filter: EntryFilter): Promise<Entry[]> {
  const { locations, parameters } = filter;
  const wantsComputed = parameters?.some(isComputed) ?? true;
  const [series, reservoirs] = await Promise.all([
    findSeries(view, { locations, parameters }),
    definitionsById(view, RESERVOIRS, wantsComputed ? locations : []),
  ]);
  const [places, quantities] = await Promise.all([
    definitionsById(view, LOCATIONS, [...series.map((s) => s.location), ...reservoirs.keys()]),
    definitionsById(view, PARAMETERS, parameters),
  ]);
  const about = ({ location, parameter }: Pick<Entry, 'location' | 'parameter'>): About =>
    describe({ id: location, ...places.get(location) }, quantities.get(parameter));

  const stored = series.map((settings): Entry => {
    const { id } = settings;
    return { ...settings, ...about(settings), kind: 'stored', id: String(id), seriesId: id };
  });
  const computed = [...reservoirs].flatMap(([location, reservoir]) =>
    outputsOf(location, reservoir)
      .filter(({ parameter }) => parameters?.includes(parameter) ?? true)
      .map((output) => computedEntry(reservoir, output, about(output))),
  );
  return [...stored, ...computed]
    .map((entry) => ({ entry, key: seriesKey(entry) }))
    .sort((a, b) => (a.key < b.key ? -1 : 1))
    .map(({ entry }) => entry);
}

type About = Pick<Entry, 'place' | 'parameterName' | 'unit' | 'zone'>;

function describe(place: Site, parameter: Parameter | undefined): About {
  const zone = zoneOf(place.timeZone);
  return { place, zone, parameterName: parameter?.name, unit: parameter?.unit };
}

function computedEntry(reservoir: Reservoir, output: Output, about: About): ComputedEntry {
  const { location, parameter, qualifiers } = output;
  const shape = ownShape(reservoir);
  return {
    ...about,
    kind: 'computed',
    id: `c${createHash('sha256').update(seriesKey(output)).digest('hex').slice(0, 20)}`,
    location,
    parameter,
    qualifiers,
    interpolation: output.interpolation(shape),
    step: shape.step,
    zone: zoneOf(reservoir.timeZone) ?? about.zone,
    reservoir,
    output,
  };
}

export function storedIds(entries: readonly Entry[]): number[] {
  return entries.flatMap((entry) => (entry.kind === 'stored' ? entry.seriesId : []));
}
