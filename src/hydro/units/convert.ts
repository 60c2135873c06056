import { parseUnit } from './parse.ts';

/** Turns values in one unit into another. It may return the array that it was given. */
export type Converter = (values: Float64Array) => Float64Array;

const unchanged: Converter = (values) => values;

/** Undefined if the units measure different things. An unknown unit converts only to itself. */
export function converter(from: string, to: string): Converter | undefined {
  if (from === to) return unchanged;
  const source = parseUnit(from);
  const target = parseUnit(to);
  if (!source || source.dimension.join() !== target?.dimension.join()) return undefined;
  const times = source.size * target.per;
  const over = source.per * target.size;
  if (times === over) return unchanged;
  return (values) => values.map((value) => roundTo15Digits((value * times) / over));
}

const POWERS_OF_TEN = Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

/** Drops the last bit's noise, so that 754 ft does not come back as 753.9999999999999. */
function roundTo15Digits(value: number): number {
  if (value === 0 || !Number.isFinite(value)) return value;
  const decimals = 14 - Math.floor(Math.log10(Math.abs(value)));
  // Only these powers of ten are exact. Going through text is right everywhere, but slow.
  if (decimals < 0 || decimals >= POWERS_OF_TEN.length) return Number(value.toPrecision(15));
  return Math.round(value * POWERS_OF_TEN[decimals]) / POWERS_OF_TEN[decimals];
}
