import { quote } from '../../errors/faults.ts';
import { isText } from '../../hydro/series/identity.ts';
import type { ReadOptions, SeriesDraft } from '../reading.ts';
import { fault, filled, type Element } from './elements.ts';

const DECIMAL = /^[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?$/;

/** A finite number as XML writes it. `Number` alone would also take `0x10` and an empty text. */
export function parseDecimal(text: string | undefined): number | undefined {
  const value = text !== undefined && DECIMAL.test(text.trim()) ? Number(text) : NaN;
  return Number.isFinite(value) ? value : undefined;
}

/** Reads the value that `element` states as `text`; NaN if it is missing. */
export type ValueReader = (text: string | undefined, element: Element) => number;

export function valueReader({ missing = [] }: ReadOptions): ValueReader {
  const missingTexts = new Set(['', 'nan', ...missing.map((text) => text.trim().toLowerCase())]);
  const missingNumbers = missing.map(parseDecimal);
  return (text = '', element) => {
    const value = parseDecimal(text);
    if (value !== undefined) return missingNumbers.includes(value) ? NaN : value;
    if (missingTexts.has(text.trim().toLowerCase())) return NaN;
    throw fault(
      element,
      `The value ${quote(text)} is not a finite number such as 12.5. If it means missing, give it as the option missing.`,
    );
  };
}

/** A name, unless it is one that cannot be stored. It is never worth a refusal. */
export function usableName(text: string | undefined): string | undefined {
  return text !== undefined && isText(text) ? filled(text) : undefined;
}

/** Both coordinates, or neither: some producers put a local grid or a placeholder there. */
export function coordinates(
  lat: string | undefined,
  lon: string | undefined,
): SeriesDraft['place'] {
  const [latitude = NaN, longitude = NaN] = [lat, lon].map(parseDecimal);
  return Math.abs(latitude) <= 90 && Math.abs(longitude) <= 180 ? { latitude, longitude } : {};
}
