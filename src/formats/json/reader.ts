import { z } from 'zod';
import { FaultList, invalid } from '../../errors/faults.ts';
import { validate } from '../../errors/validate.ts';
import { defaultFlag, MISSING } from '../../hydro/series/flags.ts';
import { isText } from '../../hydro/series/identity.ts';
import { PointsBuilder } from '../../hydro/series/points-builder.ts';
import { parseTimestamp } from '../../hydro/time/iso.ts';
import { Step, Time } from '../../hydro/time/schemas.ts';
import type { ReadTrace, Stamp } from '../clocks.ts';
import { finishDrafts, gathering, noteOf, seriesCompleter } from '../drafts.ts';
import type { ReadContext, Reader, SeriesDraft, SeriesHead } from '../reading.ts';
import { readText } from '../text/decode.ts';
import { pacer } from '../text/pace.ts';
import { PointJson, SeriesJson } from './schema.ts';
import { parseJson } from './syntax.ts';

// Unlike z.array, this does not copy a million points only to hand them on.
const List = z.custom<readonly unknown[]>(Array.isArray, {
  error: ({ input }) => (input === undefined ? 'It is required.' : 'It must be an array.'),
});
const Envelope = z.strictObject({ series: List });
const Series = SeriesJson.extend({
  issuedAt: Time.optional(),
  step: Step.optional(),
  points: List,
});

const POINTS_PER_RUN = 1 << 14;

export const jsonReader: Reader = {
  name: 'json',
  recognises: (head) => head.startsWith('{') || head.startsWith('['),
  async read(file, context) {
    const document = parseJson(await readText(file, context.warn));
    if (Array.isArray(document)) {
      throw invalid({ message: 'The document is an array. Send it as {"series": [...]}.' });
    }
    return readJsonSeries(validate(Envelope, document).series, context);
  },
};

/** Reads the `series` array of a document that is already parsed. */
export async function readJsonSeries(
  series: unknown,
  context: ReadContext,
): Promise<SeriesDraft[]> {
  const complete = seriesCompleter(context);
  const faults = new FaultList();
  const pause = pacer();
  const traces: ReadTrace[] = [];
  for (const [index, entry] of validate(List, series, ['series']).entries()) {
    const parts = gathering(faults, () => {
      const { points, ...stated } = validate(Series, entry, ['series', index]);
      delete stated.warnings;
      return { points, head: complete({ ...stated, origin: { path: `series[${index}]` } }) };
    });
    if (parts) traces.push(await readTrace(parts, index, { faults, pause, flags: context.flags }));
    await pause();
  }
  faults.throwIfAny();
  return finishDrafts(traces, context);
}

interface Reading extends Pick<ReadContext, 'flags'> {
  readonly faults: FaultList;
  readonly pause: () => Promise<void>;
}

async function readTrace(
  { head, points }: { head: SeriesHead; points: readonly unknown[] },
  index: number,
  { faults, pause, flags }: Reading,
): Promise<ReadTrace> {
  const builder = new PointsBuilder();
  let stamps: Stamp[] | undefined;
  for (let i = 0; i < points.length; i++) {
    const point = flags ? withMappedFlag(points[i], flags) : points[i];
    const stamp = addPoint(point, builder);
    if (!stamp) {
      gathering(faults, () => validate(PointJson, point, ['series', index, 'points', i]));
    } else if (stamp !== 'instant') {
      (stamps ??= new Array<Stamp>(points.length).fill('instant'))[i] = stamp;
    }
    if ((i + 1) % POINTS_PER_RUN === 0) await pause();
  }
  return {
    head,
    points: builder.asAdded(),
    stampAt: stamps && ((i) => stamps[i]),
    originOf: (i) => ({ path: `series[${index}].points[${i}].time` }),
  };
}

function withMappedFlag(point: unknown, flags: ReadonlyMap<string, number>): unknown {
  if (typeof point !== 'object' || point === null || !('flag' in point)) return point;
  const { flag: code } = point;
  const isCode = typeof code === 'string' || typeof code === 'number';
  return isCode ? { ...point, flag: flags.get(String(code)) ?? code } : point;
}

/** Adds a point that `PointJson` would accept, at a fraction of its cost; otherwise nothing. */
function addPoint(point: unknown, builder: PointsBuilder): Stamp | undefined {
  if (typeof point !== 'object' || point === null) return undefined;
  for (const field in point) if (!Object.hasOwn(PointJson.shape, field)) return undefined;
  const { time, value, flag, flagSource, comment } = point as Record<string, unknown>;
  const stamp = typeof time === 'string' ? parseTimestamp(time) : undefined;
  if (!stamp || !isValue(value) || !isFlag(flag)) return undefined;
  if (!isNoteText(flagSource) || !isNoteText(comment)) return undefined;

  const number = value ?? NaN;
  const note = flagSource || comment ? noteOf(flagSource, comment) : undefined;
  builder.add(stamp.clock - (stamp.offset ?? 0), number, flag ?? defaultFlag(number), note);
  if (stamp.offset !== undefined) return 'instant';
  return stamp.dateOnly ? 'date' : 'clock';
}

function isValue(value: unknown): value is number | null {
  return value === null || Number.isFinite(value);
}

function isFlag(flag: unknown): flag is number | undefined {
  if (flag === undefined) return true;
  return typeof flag === 'number' && Number.isInteger(flag) && flag >= 0 && flag <= MISSING;
}

function isNoteText(text: unknown): text is string | undefined {
  return text === undefined || (typeof text === 'string' && isText(text));
}
