import { parseUnit } from './parse.ts';
import { POWERS_OF_TEN } from './powers.ts';

/** Turns values in one unit into another. It may return the array that it was given. */
export type Converter = (values: Float64Array) => Float64Array;

const unchanged: Converter = (values) => values;

/**
 * For values that are stored or computed on. It keeps all digits, unless the result is a short
 * decimal but for rounding noise. Undefined if the units measure different things; an unknown
 * unit converts only to itself.
 */
export function converter(from: string, to: string): Converter | undefined {
  return converterWith(from, to, (value) => {
    const short = rounded(value, 13);
    return Math.abs(short - value) <= 2 * Number.EPSILON * Math.abs(value) ? short : value;
  });
}

/** For values on their way out. With 15 digits, 754 ft does not return as 753.9999999999999. */
export function outputConverter(from: string, to: string): Converter | undefined {
  return converterWith(from, to, (value) => rounded(value, 15));
}

function converterWith(
  from: string,
  to: string,
  tidy: (value: number) => number,
): Converter | undefined {
  if (from === to) return unchanged;
  const source = parseUnit(from);
  const target = parseUnit(to);
  if (!source || source.dimension.join() !== target?.dimension.join()) return undefined;
  const times = source.size * target.per;
  const over = source.per * target.size;
  if (times === over) return unchanged;
  return (values) => values.map((value) => tidy((value * times) / over));
}

function rounded(value: number, digits: number): number {
  if (value === 0 || !Number.isFinite(value)) return value;
  const decimals = digits - 1 - Math.floor(Math.log10(Math.abs(value)));
  // Only these powers of ten are exact. Going through text is right everywhere, but slow.
  if (decimals < 0 || decimals >= POWERS_OF_TEN.length) return Number(value.toPrecision(digits));
  return Math.round(value * POWERS_OF_TEN[decimals]) / POWERS_OF_TEN[decimals];
}
