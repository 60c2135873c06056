import { DAY } from '../../hydro/time/calendar.ts';
import { writableOffset } from '../../hydro/time/iso.ts';
import { formatOffset, type Zone } from '../../hydro/time/zone.ts';
import { literal, type OutputBuffer } from './buffer.ts';
import { putPair } from './numbers.ts';

const [COLON, POINT, ZERO] = Buffer.from(':.0');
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
      putDate(dateText.view, date);
    }
    out.put(dateText);
    writeTimeOfDay(out, (clock - midnight) | 0);
  };
}

function putDate(view: DataView, date: Date): void {
  const year = date.getUTCFullYear();
  putPair(view, 0, (year / 100) | 0);
  putPair(view, 2, year % 100);
  putPair(view, 5, date.getUTCMonth() + 1);
  putPair(view, 8, date.getUTCDate());
}

function writeTimeOfDay(out: OutputBuffer, elapsed: number): void {
  const view = out.reserve(LONGEST_TIME_OF_DAY);
  const at = out.length;
  const seconds = (elapsed / 1000) | 0;
  const minutes = (seconds / 60) | 0;
  view.setUint8(putPair(view, at, (minutes / 60) | 0), COLON);
  view.setUint8(putPair(view, at + 3, minutes % 60), COLON);
  out.length = putPair(view, at + 6, seconds % 60);
  const milliseconds = elapsed % 1000;
  if (milliseconds === 0) return;
  view.setUint8(at + 8, POINT);
  view.setUint8(at + 9, ZERO + ((milliseconds / 100) | 0));
  out.length = putPair(view, at + 10, milliseconds % 100);
}
