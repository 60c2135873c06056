import { createHash } from 'node:crypto';
import type { Reservoir } from '../../hydro/reservoir/schema.ts';
import { seriesKey, type SeriesKey } from '../../hydro/series/identity.ts';
import { zoneOf, type Zone } from '../../hydro/time/zone.ts';
import { definitionsById } from '../../store/definitions.ts';
import { findSeries, type SeriesSettings } from '../../store/series.ts';
import type { View } from '../../store/view.ts';
import { isComputed, outputsOf, type Output, type Shape } from '../balances/outputs.ts';
import { LOCATIONS, PARAMETERS, RESERVOIRS } from '../definitions/kinds.ts';
import type { Location, Parameter } from '../definitions/kinds.ts';
import { ownSteps } from '../time-steps/resolve.ts';
import { THRESHOLDS, type Thresholds } from './thresholds.ts';

export type Site = Location & { readonly id: string };

interface Described extends SeriesSettings {
  /** Opaque to clients. */
  readonly id: string;
  readonly place: Site;
  /** The definition of its parameter. */
  readonly quantity: Parameter;
  readonly thresholds: Thresholds;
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
  /** The one that the reservoir gives its computed series. */
  readonly shape: Shape;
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
  const stepOf = await ownSteps(view, reservoirs.values());
  const outputs = [...reservoirs].flatMap(([location, reservoir]) => {
    const { method, negatives } = reservoir.balance;
    const shape = { step: stepOf(reservoir), method, negatives };
    return outputsOf(location, reservoir)
      .filter(({ parameter }) => parameters?.includes(parameter) ?? true)
      .map((output) => ({ id: computedId(output), reservoir, shape, output }));
  });
  const [places, quantities, thresholdsById] = await Promise.all([
    definitionsById(view, LOCATIONS, [...series.map((s) => s.location), ...reservoirs.keys()]),
    definitionsById(view, PARAMETERS, parameters),
    definitionsById(
      view,
      THRESHOLDS,
      [...series, ...outputs].map(({ id }) => String(id)),
    ),
  ]);
  const about = (id: string, { location, parameter }: SeriesKey): About => {
    const place = { id: location, ...places.get(location) };
    const quantity = quantities.get(parameter);
    if (!quantity) throw new Error('A series has no parameter.');
    const { unit } = quantity;
    const thresholds = thresholdsById.get(id) ?? [];
    return { place, quantity, thresholds, unit, zone: zoneOf(place.timeZone) };
  };

  const stored = series.map((settings): Entry => {
    // Objects merged by spreading are several times as slow to make, and to read.
    const { id, location, parameter, qualifiers, source, interpolation, step } = settings;
    const { place, quantity, thresholds, unit, zone } = about(String(id), settings);
    return {
      kind: 'stored',
      id: String(id),
      seriesId: id,
      location,
      parameter,
      qualifiers,
      source,
      interpolation,
      step,
      place,
      quantity,
      thresholds,
      unit,
      zone,
    };
  });
  const computed = outputs.map((one) => computedEntry(one, about(one.id, one.output)));
  return [...stored, ...computed]
    .map((entry) => ({ entry, key: seriesKey(entry) }))
    .sort((a, b) => (a.key < b.key ? -1 : 1))
    .map(({ entry }) => entry);
}

type About = Pick<Entry, 'place' | 'quantity' | 'thresholds' | 'unit' | 'zone'>;

function computedId(series: SeriesKey): string {
  return `c${createHash('sha256').update(seriesKey(series)).digest('hex').slice(0, 20)}`;
}

function computedEntry(
  { id, reservoir, shape, output }: Pick<ComputedEntry, 'id' | 'reservoir' | 'shape' | 'output'>,
  about: About,
): ComputedEntry {
  const { location, parameter, qualifiers } = output;
  return {
    ...about,
    kind: 'computed',
    id,
    location,
    parameter,
    qualifiers,
    interpolation: output.interpolation(shape),
    step: shape.step?.duration,
    zone: zoneOf(reservoir.timeZone) ?? about.zone,
    reservoir,
    shape,
    output,
  };
}

export function storedIds(entries: readonly Entry[]): number[] {
  return entries.flatMap((entry) => (entry.kind === 'stored' ? entry.seriesId : []));
}
