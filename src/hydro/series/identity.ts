import { z } from 'zod';
import { quote } from '../../errors/faults.ts';

// XML 1.0 cannot carry these, nor PostgreSQL a NUL, so they are refused at the door.
const UNWRITABLE = /[^\t\n\r\u0020-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/u;
export const LONGEST_ID = 256;
const ID = new RegExp(`^\\P{Cc}{1,${LONGEST_ID}}$`, 'u');

/** Whether every format can carry this text. */
export function isText(text: string): boolean {
  return !UNWRITABLE.test(text);
}

export function isId(text: string): boolean {
  return ID.test(text) && isText(text);
}

export const Text = z.string().refine(isText, 'It must not hold control characters.');

export const Id = z
  .string()
  .refine(isId, 'An id has 1 to 256 characters, and no control characters.');

/** How a value relates to the time around it. The last four cover the interval that ends at it. */
export const Interpolation = z.enum(['instant', 'step', 'mean', 'total', 'min', 'max']);
export type Interpolation = z.infer<typeof Interpolation>;

export function coversInterval(interpolation: Interpolation): boolean {
  return interpolation !== 'instant' && interpolation !== 'step';
}

/** What tells one series from another. `qualifiers` is sorted and has no repeats. */
export interface SeriesKey {
  readonly location: string;
  readonly parameter: string;
  readonly qualifiers: readonly string[];
  readonly source?: string;
}

/** Tells apart the traces of a series: the observed record has none of these fields. */
export interface ForecastKey {
  readonly issuedAt?: number;
  readonly ensemble?: string;
  readonly member?: string;
}

/** A trace is a series' observed record, or one member of one of its forecasts. */
export type TraceKey = SeriesKey & ForecastKey;

export function qualifierSet(qualifiers: Iterable<string>): string[] {
  return [...new Set(qualifiers)].sort();
}

// Ids hold no control characters, so these separators cannot be forged.
export function seriesKey({ location, parameter, qualifiers, source = '' }: SeriesKey): string {
  return [location, parameter, qualifiers.join('\t'), source].join('\n');
}

export function forecastKey({ issuedAt, ensemble = '', member = '' }: ForecastKey): string {
  return [issuedAt ?? '', ensemble, member].join('\n');
}

export function traceKey(key: TraceKey): string {
  return `${seriesKey(key)}\n${forecastKey(key)}`;
}

/** For messages: `"opening@gate.1" at "alder"`. */
export function describeSeries({ location, parameter, qualifiers, source }: SeriesKey): string {
  const name = quote([parameter, ...qualifiers].join('@'));
  return `${name} at ${quote(location)}${source === undefined ? '' : ` from ${quote(source)}`}`;
}
