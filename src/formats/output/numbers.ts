import type { Literal, OutputBuffer } from './buffer.ts';

const [MINUS, POINT, ZERO] = Buffer.from('-.0');
const LONGEST_NUMBER = 25;

// Nine digits and six decimals make fifteen, and no two such numbers are the same float64.
const SHORT_LIMIT = 1e9;
const SCALE = 1e6;

/** The shortest text that reads back as the same float64. */
export function numberText(value: number): string {
  return Object.is(value, -0) ? '-0' : String(value);
}

/** Writes `numberText(value)`, or `missing` for what is not finite. */
export function writeNumber(out: OutputBuffer, value: number, missing: Literal): void {
  if (!Number.isFinite(value)) {
    out.put(missing);
    return;
  }
  const view = out.reserve(LONGEST_NUMBER);
  if (value < 0 || Object.is(value, -0)) view.setUint8(out.length++, MINUS);
  const size = Math.abs(value);
  const scaled = Math.floor(size * SCALE + 0.5);
  if (size < SHORT_LIMIT && scaled / SCALE === size) {
    const whole = size | 0;
    out.length = putDecimals(view, putWhole(view, out.length, whole), (scaled - whole * SCALE) | 0);
  } else {
    // The same text as `String` gives, but it does not go through the engine's cache of numbers.
    out.length = putAscii(view, out.length, JSON.stringify(size));
  }
}

// Each of these gives the position after what it put.

function putWhole(view: DataView, at: number, whole: number): number {
  let end = at + 1;
  for (let power = 10; power <= whole; power *= 10) end++;
  for (let i = end - 1, rest = whole; i >= at; i--, rest = (rest / 10) | 0) {
    view.setUint8(i, ZERO + (rest % 10));
  }
  return end;
}

function putDecimals(view: DataView, at: number, millionths: number): number {
  if (millionths === 0) return at;
  view.setUint8(at, POINT);
  putPair(view, at + 1, (millionths / 10_000) | 0);
  putPair(view, at + 3, ((millionths / 100) | 0) % 100);
  let end = putPair(view, at + 5, millionths % 100);
  while (view.getUint8(end - 1) === ZERO) end--;
  return end;
}

function putAscii(view: DataView, at: number, text: string): number {
  for (let i = 0; i < text.length; i++) view.setUint8(at + i, text.charCodeAt(i));
  return at + text.length;
}

/** Puts 0 to 99 as two digits. */
export function putPair(view: DataView, at: number, value: number): number {
  const tens = (value / 10) | 0;
  view.setUint16(at, ((ZERO + tens) << 8) | (ZERO + value - tens * 10));
  return at + 2;
}
