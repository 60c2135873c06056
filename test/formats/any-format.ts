import { readerFor } from '../../src/formats/registry.ts';
import { fileOf } from '../../src/formats/text/file.ts';
import type { Points } from '../../src/hydro/series/points.ts';
import { isoTimes, readWith, type Given } from './reading.ts';

/** Reads content of any format, as an upload is read. */
export async function read(content: string | Uint8Array, given?: Given) {
  return readWith(await readerFor(fileOf(content)), content, given);
}

/** Each point as `time value flag`. */
export function rowsOf({ points }: { points: Points }): string[] {
  return isoTimes(points).map((time, i) => `${time} ${points.values[i]} ${points.flags[i]}`);
}
