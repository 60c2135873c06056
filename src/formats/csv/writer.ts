import { formatDuration } from '../../hydro/time/duration.ts';
import { formatTime } from '../../hydro/time/iso.ts';
import type { Zone } from '../../hydro/time/zone.ts';
import { literal, OutputBuffer } from '../output/buffer.ts';
import { listCell, textCell } from '../output/cells.ts';
import { writeNumber } from '../output/numbers.ts';
import { pointEnds, writePoints } from '../output/points.ts';
import { timeWriter } from '../output/times.ts';
import type { Output, SeriesDocument, SeriesStream, Writer } from '../writing.ts';

export const CSV_HEADER =
  'time,location,parameter,value,qualifiers,source,issuedAt,ensemble,member,unit,interpolation,step,flag,flagSource,comment\n';
const EMPTY = literal('');

export const csvWriter: Writer = { name: 'csv', mediaTypes: ['text/csv'], write };

async function* write({ series: all, zone, flagCodes }: SeriesDocument): Output {
  const out = new OutputBuffer();
  const writeTime = timeWriter(out, zone);
  const endOf = pointEnds(
    (flag, { flagSource, comment }) =>
      `${textCell(String(flagCodes?.[flag].code ?? flag))},${textCell(flagSource)},${textCell(comment)}\n`,
  );
  out.text(CSV_HEADER);
  for await (const series of all) {
    const beforeValue = literal(`,${textCell(series.location)},${textCell(series.parameter)},`);
    const afterValue = literal(`,${qualifiersToStep(series, zone).join(',')},`);
    yield* writePoints(out, series.blocks(), (points, i) => {
      writeTime(points.times[i]);
      out.put(beforeValue);
      writeNumber(out, points.values[i], EMPTY);
      out.put(afterValue);
      out.put(endOf(points, i));
    });
  }
  yield out.take();
}

function qualifiersToStep(series: SeriesStream, zone: Zone | undefined): string[] {
  return [
    listCell(series.qualifiers),
    textCell(series.source),
    series.issuedAt === undefined ? '' : formatTime(series.issuedAt, zone),
    textCell(series.ensemble),
    textCell(series.member),
    textCell(series.unit),
    series.interpolation,
    series.step ? formatDuration(series.step) : '',
  ];
}
