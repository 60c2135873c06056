import { buffer } from 'node:stream/consumers';
import { invalid, quote } from '../../errors/faults.ts';
import { describeSeries } from '../../hydro/series/identity.ts';
import { pointsOf, type Points } from '../../hydro/series/points.ts';
import { usualLength } from '../../hydro/time/duration.ts';
import type { Zone } from '../../hydro/time/zone.ts';
import type { InputFile, SeriesHead } from '../reading.ts';
import { timeOf } from '../xml/traces.ts';
import type { ReadHeader } from './header-reader.ts';

const FLOAT32 = 4;

/** The `.bin` part with the file's name, or else the one that no other part is named like. */
export function companionOf(file: InputFile, others: readonly InputFile[]): InputFile | undefined {
  const stem = ({ name = '' }: InputFile): string => name.replace(/\.[^.]*$/, '').toLowerCase();
  const isBinary = ({ name = '' }: InputFile): boolean => /\.bin$/i.test(name);
  const binaries = others.filter(isBinary);
  const claimed = new Set(others.filter((other) => !isBinary(other)).map(stem));
  const free = binaries.filter((binary) => !claimed.has(stem(binary)));
  return (
    binaries.find((each) => stem(each) === stem(file)) ?? (free.length === 1 ? free[0] : undefined)
  );
}

/** The values of a document's series, as little-endian float32, in the order of the headers. */
export interface BinaryValues {
  next(header: ReadHeader, head: SeriesHead, zone: Zone | undefined): Points;
  /** Refuses a file that holds more than the headers asked for. */
  end(): void;
}

export async function binaryValues(file: InputFile): Promise<BinaryValues> {
  const bytes = await buffer(file.chunks());
  const name = quote(file.name ?? '');
  let at = 0;
  return {
    next(header, head, zone) {
      const refuse = (problem: string): Error =>
        invalid({ ...head.origin, message: `${name} ${problem} for ${describeSeries(head)}.` });
      const slots = slotsOf(header, head, zone);
      if (at + slots.count * FLOAT32 > bytes.length)
        throw refuse('is too short to hold the values');
      const times = new Float64Array(slots.count).map((_, i) => slots.first + i * slots.length);
      const values = times.map((_, i) => bytes.readFloatLE(at + i * FLOAT32));
      if (values.some((value) => Math.abs(value) === Infinity))
        throw refuse('has an infinite value');
      at += slots.count * FLOAT32;
      const missVal = Math.fround(header.missVal);
      return pointsOf(
        times,
        values.map((value) => (value === missVal ? NaN : value)),
      );
    },
    end() {
      if (at === bytes.length) return;
      throw invalid({
        message: `${name} is too long: it has ${bytes.length} bytes, and the headers ask for ${at}.`,
      });
    },
  };
}

function slotsOf(
  { gridStep, start, end }: ReadHeader,
  head: SeriesHead,
  zone: Zone | undefined,
): { first: number; length: number; count: number } {
  const [first, last] = [start, end].map((clock) =>
    clock === undefined ? NaN : timeOf({ clock, offset: undefined }, zone, head.origin),
  );
  const length = gridStep?.months === 0 ? usualLength(gridStep) : NaN;
  const count = (last - first) / length + 1;
  if (Number.isInteger(count) && count > 0) return { first, length, count };
  throw invalid({
    ...head.origin,
    message: `With binary values, ${describeSeries(head)} needs a timeStep of fixed length, and an endDate that is a whole number of steps after its startDate.`,
  });
}
