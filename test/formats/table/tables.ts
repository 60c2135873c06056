import { csvReader } from '../../../src/formats/csv/reader.ts';
import { faultsOf, isoTimes, readWith, type Given } from '../reading.ts';

/** Reads lines as a table of the location "alder", in UTC unless told otherwise. */
export async function table(lines: readonly string[], given?: Given) {
  const options = { location: 'alder', timeZone: 'UTC', ...given };
  const result = await readWith(csvReader, lines.join('\n'), options);
  const first = result.series.at(0)?.points;
  return { ...result, times: first && isoTimes(first), values: first && [...first.values] };
}

export const refusal = (lines: readonly string[], given?: Given) => faultsOf(table(lines, given));
