import { CSV_HEADER } from '../../formats/csv/writer.ts';
import type { InputFile, ReadOptions } from '../../formats/reading.ts';
import { headOf } from '../../formats/text/decode.ts';
import { parseStep } from '../../hydro/time/duration.ts';
import { parseTime } from '../../hydro/time/iso.ts';
import { zoneOf } from '../../hydro/time/zone.ts';
import type { Mapping } from './schema.ts';

type Defaults = ReadOptions & { readonly create?: boolean; readonly convertDatum?: boolean };

/** The request's options, and the mapping's for those that it leaves out. */
export async function withDefaults<Options extends Defaults>(
  requested: Options,
  { options: stored = {} }: Mapping,
  files: readonly InputFile[],
): Promise<Options> {
  const { step = '', issuedAt = '', timeZone, column, decimalMark, missing, ...plain } = stored;
  const heads = await Promise.all(files.map(headOf));
  // These describe the other side's tables, and would misread one that Forebay wrote.
  const isOwn = heads.every((head) => head.startsWith(CSV_HEADER));
  const defaults: Defaults = {
    ...plain,
    ...(isOwn ? {} : { column, decimalMark, missing }),
    // It is applied later, as a parameter's own unit goes first.
    unit: undefined,
    step: parseStep(step),
    issuedAt: issuedAt === 'none' ? issuedAt : parseTime(issuedAt),
    timeZone: zoneOf(timeZone),
  };
  const given = Object.entries(requested).filter(([, value]) => value !== undefined);
  return { ...requested, ...defaults, ...Object.fromEntries(given) };
}
