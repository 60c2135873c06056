import { POWERS_OF_TEN } from './powers.ts';

const DIGITS = 13;

/**
 * `value × factor + offset`, without the noise that the sum leaves in a short decimal:
 * 107.2 − 100 gives 7.2. Other results keep all their digits.
 */
export function rescale(values: Float64Array, factor: number, offset: number): Float64Array {
  if (factor === 1 && offset === 0) return values;
  return values.map((value) => {
    const scaled = value * factor;
    const result = scaled + offset;
    // The noise is that of the larger term, however small the result.
    const size = Math.max(Math.abs(scaled), Math.abs(offset));
    const decimals = DIGITS - 1 - Math.floor(Math.log10(size));
    if (!(decimals in POWERS_OF_TEN)) return result;
    const scale = POWERS_OF_TEN[decimals];
    const short = Math.round(result * scale) / scale + 0;
    return Math.abs(short - result) <= 4 * Number.EPSILON * size ? short : result;
  });
}
