import type { OutputBuffer } from './buffer.ts';

const [MINUS, POINT, ZERO] = Buffer.from('-.0');
const LONGEST_NUMBER = 25;

// Nine digits and six decimals make fifteen, and no two such numbers are the same float64.
const SHORT_LIMIT = 1e9;
const DECIMALS = 6;
const SCALE = 10 ** DECIMALS;

/** The shortest text that reads back as the same float64. */
export function numberText(value: number): string {
  return Object.is(value, -0) ? '-0' : String(value);
}

/** Writes `numberText(value)`, or `missing` for what is not finite. */
export function writeNumber(out: OutputBuffer, value: number, missing: Uint8Array): void {
  if (!Number.isFinite(value)) {
    out.put(missing);
    return;
  }
  out.reserve(LONGEST_NUMBER);
  if (value < 0 || Object.is(value, -0)) out.bytes[out.length++] = MINUS;
  const size = Math.abs(value);
  const scaled = Math.round(size * SCALE);
  if (size < SHORT_LIMIT && scaled / SCALE === size) {
    const whole = size | 0;
    writeDecimal(out, whole, (scaled - whole * SCALE) | 0);
  } else {
    writeAscii(out, String(size));
  }
}

function writeDecimal(out: OutputBuffer, whole: number, millionths: number): void {
  let digits = 1;
  for (let rest = whole; rest >= 10; rest = (rest / 10) | 0) digits++;
  let end = putDigits(out.bytes, out.length, whole, digits);
  if (millionths > 0) {
    out.bytes[end] = POINT;
    end = putDigits(out.bytes, end + 1, millionths, DECIMALS);
    while (out.bytes[end - 1] === ZERO) end--;
  }
  out.length = end;
}

function writeAscii(out: OutputBuffer, text: string): void {
  const { bytes, length } = out;
  for (let i = 0; i < text.length; i++) bytes[length + i] = text.charCodeAt(i);
  out.length = length + text.length;
}

/** Puts a whole number as `count` digits with leading zeros, and gives the position after them. */
export function putDigits(bytes: Uint8Array, at: number, value: number, count: number): number {
  let rest = value | 0;
  for (let i = at + count - 1; i >= at; i--) {
    const tens = (rest / 10) | 0;
    bytes[i] = ZERO + rest - tens * 10;
    rest = tens;
  }
  return at + count;
}
