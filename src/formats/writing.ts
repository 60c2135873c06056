import type { Interpolation, TraceKey } from '../hydro/series/identity.ts';
import type { Points } from '../hydro/series/points.ts';
import type { Duration } from '../hydro/time/duration.ts';
import type { Window } from '../hydro/time/window.ts';
import type { Zone } from '../hydro/time/zone.ts';
import type { FlagCode } from './output/flags.ts';

/** What a document says about a location. */
export interface Place {
  readonly id: string;
  readonly name?: string;
  readonly latitude?: number;
  readonly longitude?: number;
  readonly elevation?: number;
}

/** One trace on its way out: stored, computed and forecast series all look like this. */
export interface SeriesStream extends TraceKey {
  readonly place: Place;
  readonly parameterName?: string;
  readonly unit?: string;
  readonly interpolation: Interpolation;
  readonly step?: Duration;
  /** In the unit of the values. */
  readonly thresholds?: readonly { readonly name: string; readonly value: number }[];
  /** What a user of these numbers must know, such as that a legacy formula made them. */
  readonly warnings: readonly string[];
  /** The first and last time that `blocks` gives; undefined if it gives nothing. */
  readonly extent: Window | undefined;
  /** The points in rising time, in blocks of any size but 0. Every call gives the same points. */
  blocks(): AsyncIterable<Points>;
}

export interface SeriesDocument {
  /** The locations of all the series, for formats that list them first. */
  readonly places: readonly Place[];
  /** Can be gone through once. */
  readonly series: AsyncIterable<SeriesStream>;
  /** The period asked for, which stands in for the extent of a series without points. */
  readonly window: Window;
  /** The zone to write times in; UTC if undefined. */
  readonly zone?: Zone;
  /** What to write for each flag from 0 to 9, in place of its number. */
  readonly flagCodes?: readonly FlagCode[];
}

/** A document in pieces. A failure is never caught, so that no short document looks whole. */
export type Output = AsyncIterable<Uint8Array>;

export interface Writer {
  /** The value of `format` that asks for it. */
  readonly name: string;
  /** The first is sent as `Content-Type`; any of them asks for it in `Accept`. */
  readonly mediaTypes: readonly [string, ...string[]];
  write(document: SeriesDocument): Output;
}
