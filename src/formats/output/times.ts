import { DAY } from '../../hydro/time/calendar.ts';
import { writableOffset } from '../../hydro/time/iso.ts';
import { formatOffset, type Zone } from '../../hydro/time/zone.ts';
import { literal, type OutputBuffer } from './buffer.ts';
import { putDigits } from './numbers.ts';

const [COLON, POINT] = Buffer.from(':.');
const LONGEST_TIME_OF_DAY = '00:00:00.000'.length;
const Z = literal('Z');

/** A function that writes what `formatTime` gives, fast enough to call per point. */
export function timeWriter(out: OutputBuffer, zone?: Zone): (time: number) => void {
  const writeClock = clockWriter(out, 'T');
  let offset = 0;
  let suffix = Z;
  return (time) => {
    const current = zone ? writableOffset(time, zone) : 0;
    if (current !== offset) {
      offset = current;
      suffix = offset === 0 ? Z : literal(formatOffset(offset));
    }
    writeClock(time + offset);
    out.put(suffix);
  };
}

/** A function that writes a clock's date, then `between`, then its time of day. */
export function clockWriter(out: OutputBuffer, between: string): (clock: number) => void {
  const dateText = literal(`0000-00-00${between}`);
  const date = new Date(0);
  let midnight = Infinity;
  return (clock) => {
    if (clock < midnight || clock >= midnight + DAY) {
      midnight = date.setTime(Math.floor(clock / DAY) * DAY);
      putDigits(dateText, 0, date.getUTCFullYear(), 4);
      putDigits(dateText, 5, date.getUTCMonth() + 1, 2);
      putDigits(dateText, 8, date.getUTCDate(), 2);
    }
    out.put(dateText);
    writeTimeOfDay(out, (clock - midnight) | 0);
  };
}

function writeTimeOfDay(out: OutputBuffer, elapsed: number): void {
  out.reserve(LONGEST_TIME_OF_DAY);
  const { bytes, length: at } = out;
  const seconds = (elapsed / 1000) | 0;
  const minutes = (seconds / 60) | 0;
  putDigits(bytes, at, minutes / 60, 2);
  bytes[at + 2] = COLON;
  putDigits(bytes, at + 3, minutes % 60, 2);
  bytes[at + 5] = COLON;
  out.length = putDigits(bytes, at + 6, seconds % 60, 2);
  if (elapsed === seconds * 1000) return;
  bytes[at + 8] = POINT;
  out.length = putDigits(bytes, at + 9, elapsed % 1000, 3);
}
