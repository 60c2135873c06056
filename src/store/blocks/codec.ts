import type { Note } from '../../hydro/series/points.ts';
import { commonTick, MIN_TIME } from '../../hydro/time/calendar.ts';
import { POWERS_OF_TEN } from '../../hydro/units/powers.ts';
import type { Block } from './block.ts';
import { BlockReader, BlockWriter } from './bytes.ts';

/*
 * Version 1 of a block. Stored blocks must open in every later release, and the SQL function
 * forebay.block_points reads them too, so a change of layout needs a new version in both.
 *
 *   version, count
 *   first time − MIN_TIME, tick, column of (time − previous time) / tick
 *   column of flag, plus 16 where the value is missing
 *   decimals, then a column of value × 10^decimals; or RAW, then each value as a float64
 *   column of revisions
 *   number of texts, the texts; if any, a column each for flagSource and comment (0 is none)
 */

const VERSION = 1;
const NO_VALUE = 16;
const RAW = 127;
const MOST_DECIMALS = 15;
const LARGEST_SCALED = 2 ** 50;

export function encodeBlock({ times, values, flags, revisions, notes }: Block): Buffer {
  const out = new BlockWriter();
  out.whole(VERSION);
  out.whole(times.length);
  writeTimes(out, times);
  out.column(flags.map((flag, i) => (Number.isNaN(values[i]) ? flag + NO_VALUE : flag)));
  writeValues(out, values);
  out.column(revisions);
  writeNotes(out, notes ?? []);
  return out.finish();
}

export function decodeBlock(data: Buffer): Block {
  const input = new BlockReader(data);
  const version = input.whole();
  if (version !== VERSION) throw new Error(`A stored block has the unknown version ${version}.`);
  const count = input.whole();
  const times = readTimes(input, count);
  const flags = input.column(new Uint8Array(count));
  const values = readValues(input, count);
  for (let i = 0; i < count; i++) {
    if (flags[i] < NO_VALUE) continue;
    flags[i] -= NO_VALUE;
    values[i] = NaN;
  }
  const revisions = input.column(new Uint32Array(count));
  const notes = readNotes(input, count);
  input.expectEnd();
  return { times, values, flags, revisions, notes };
}

function writeTimes(out: BlockWriter, times: Float64Array): void {
  const gaps = new Float64Array(times.length);
  let tick = 0;
  for (let i = 1; i < times.length; i++) {
    gaps[i] = times[i] - times[i - 1];
    if (gaps[i] !== gaps[i - 1]) tick = commonTick(gaps[i], tick);
  }
  for (let i = 1; i < gaps.length; i++) gaps[i] /= tick;
  out.whole(times[0] - MIN_TIME);
  out.whole(tick);
  out.column(gaps);
}

function readTimes(input: BlockReader, count: number): Float64Array {
  let time = input.whole() + MIN_TIME;
  const tick = input.whole();
  const times = input.column(new Float64Array(count));
  for (let i = 0; i < count; i++) times[i] = time += times[i] * tick;
  return times;
}

function writeValues(out: BlockWriter, values: Float64Array): void {
  const scaled = new Float64Array(values.length);
  for (let decimals = 0; decimals <= MOST_DECIMALS; decimals++) {
    if (!scalesExactly(values, POWERS_OF_TEN[decimals], scaled)) continue;
    out.whole(decimals);
    out.column(scaled);
    return;
  }
  out.whole(RAW);
  out.floats(values);
}

/** Fills `scaled`, for as long as dividing gives back the very same bits. */
function scalesExactly(values: Float64Array, scale: number, scaled: Float64Array): boolean {
  let whole = 0;
  for (let i = 0; i < values.length; i++) {
    // A missing value repeats the one before, which costs least.
    if (!Number.isNaN(values[i])) {
      // Adding 0 turns −0 into the 0 that would be read back.
      whole = Math.round(values[i] * scale) + 0;
      if (Math.abs(whole) > LARGEST_SCALED || !Object.is(whole / scale, values[i])) return false;
    }
    scaled[i] = whole;
  }
  return true;
}

function readValues(input: BlockReader, count: number): Float64Array {
  const decimals = input.whole();
  if (decimals === RAW) return input.floats(count);
  const scale = POWERS_OF_TEN[decimals];
  const values = input.column(new Float64Array(count));
  for (let i = 0; i < count; i++) values[i] /= scale;
  return values;
}

function writeNotes(out: BlockWriter, notes: readonly (Note | undefined)[]): void {
  const texts = new Map<string, number>();
  const numberOf = (text: string | undefined): number => {
    if (text === undefined) return 0;
    const number = texts.get(text) ?? texts.size + 1;
    texts.set(text, number);
    return number;
  };
  const flagSources = notes.map((note) => numberOf(note?.flagSource));
  const comments = notes.map((note) => numberOf(note?.comment));
  out.whole(texts.size);
  if (texts.size === 0) return;
  for (const text of texts.keys()) out.text(text);
  out.column(flagSources);
  out.column(comments);
}

function readNotes(input: BlockReader, count: number): (Note | undefined)[] | undefined {
  const textCount = input.whole();
  if (textCount === 0) return undefined;
  const texts = [undefined, ...Array.from({ length: textCount }, () => input.text())];
  const flagSources = input.column(new Float64Array(count));
  const comments = input.column(new Float64Array(count));
  return Array.from(comments, (comment, i) =>
    comment + flagSources[i] === 0
      ? undefined
      : { flagSource: texts[flagSources[i]], comment: texts[comment] },
  );
}
