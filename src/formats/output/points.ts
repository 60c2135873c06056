import { sameNote, type Note, type Points } from '../../hydro/series/points.ts';
import { literal, type Literal, type OutputBuffer } from './buffer.ts';

/** Writes point `index` of a block; `first` is true for the first point of the series. */
export type PointWriter = (points: Points, index: number, first: boolean) => void;

/** Writes a series' points and yields the chunks that fill up, even if it has no points. */
export async function* writePoints(
  out: OutputBuffer,
  blocks: AsyncIterable<Points> | Iterable<Points>,
  writePoint: PointWriter,
): AsyncGenerator<Uint8Array> {
  if (out.isFull) yield out.take();
  let firstBlock = true;
  for await (const points of blocks) {
    yield* out.rows(points.times.length, (i) => {
      writePoint(points, i, firstBlock && i === 0);
    });
    firstBlock = false;
  }
}

/**
 * Encodes what ends a point: its flag and its note. Notes come in runs, so the bytes for each flag
 * are kept while the note stays the same.
 */
export function pointEnds(
  text: (flag: number, note: Note) => string,
): (points: Points, index: number) => Literal {
  const plain: (Literal | undefined)[] = [];
  let noted: (Literal | undefined)[] = [];
  let lastNote: Note | undefined;
  return ({ flags, notes }, i) => {
    const note = notes?.[i];
    if (!note) return (plain[flags[i]] ??= literal(text(flags[i], {})));
    if (!sameNote(note, lastNote)) [lastNote, noted] = [note, []];
    return (noted[flags[i]] ??= literal(text(flags[i], note)));
  };
}
