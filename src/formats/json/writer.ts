import { formatDuration } from '../../hydro/time/duration.ts';
import { formatTime } from '../../hydro/time/iso.ts';
import type { Zone } from '../../hydro/time/zone.ts';
import { literal, OutputBuffer } from '../output/buffer.ts';
import { noteMembers, openObject } from '../output/members.ts';
import { writeNumber } from '../output/numbers.ts';
import { pointEnds, writePoints, type PointWriter } from '../output/points.ts';
import { timeWriter } from '../output/times.ts';
import type { Output, SeriesDocument, SeriesStream, Writer } from '../writing.ts';

const FIRST_TIME = literal('{"time":"');
const NEXT_TIME = literal(',{"time":"');
const VALUE = literal('","value":');
const NULL = literal('null');

export const jsonWriter: Writer = { name: 'json', mediaTypes: ['application/json'], write };

async function* write(document: SeriesDocument): Output {
  const { series: all, zone } = document;
  const out = new OutputBuffer();
  const writePoint = pointWriter(out, document);
  let comma = '';
  out.text('{"series":[');
  for await (const series of all) {
    out.text(`${comma}${openObject(headOf(series, zone))},"points":[`);
    yield* writePoints(out, series.blocks(), writePoint);
    out.text(']}');
    comma = ',';
  }
  out.text(']}\n');
  yield out.take();
}

function headOf(series: SeriesStream, zone: Zone | undefined): object {
  const { issuedAt, step, warnings } = series;
  return {
    location: series.location,
    parameter: series.parameter,
    qualifiers: series.qualifiers,
    source: series.source,
    issuedAt: issuedAt === undefined ? undefined : formatTime(issuedAt, zone),
    ensemble: series.ensemble,
    member: series.member,
    unit: series.unit,
    interpolation: series.interpolation,
    step: step && formatDuration(step),
    warnings: warnings.length > 0 ? warnings : undefined,
  };
}

function pointWriter(out: OutputBuffer, { zone, flagCodes }: SeriesDocument): PointWriter {
  const writeTime = timeWriter(out, zone);
  const endOf = pointEnds(
    (flag, note) =>
      `,"flag":${JSON.stringify(flagCodes?.[flag].code ?? flag)}${noteMembers(note)}}`,
  );
  return (points, i, first) => {
    out.put(first ? FIRST_TIME : NEXT_TIME);
    writeTime(points.times[i]);
    out.put(VALUE);
    writeNumber(out, points.values[i], NULL);
    out.put(endOf(points, i));
  };
}
