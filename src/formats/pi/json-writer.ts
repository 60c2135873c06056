import { literal, OutputBuffer } from '../output/buffer.ts';
import { noteMembers, openObject } from '../output/members.ts';
import { writeNumber } from '../output/numbers.ts';
import { pointEnds, writePoints } from '../output/points.ts';
import { clockWriter } from '../output/times.ts';
import type { Output, SeriesDocument, Writer } from '../writing.ts';
import { piDocument, type PiSeries } from './document.ts';
import { OWN, PI_VERSION } from './vocabulary.ts';

// PI-JSON leaves out what is empty, so it is the first event that opens the list.
const FIRST_DATE = literal(',"events":[{"date":"');
const NEXT_DATE = literal(',{"date":"');
const VALUE = literal('","value":"');

export const piJsonWriter: Writer = { name: 'pi-json', mediaTypes: ['application/json'], write };

async function* write(document: SeriesDocument): Output {
  const { offset, timeZone, series: all } = piDocument(document);
  const out = new OutputBuffer();
  const writeClock = clockWriter(out, '","time":"');
  const endOf = pointEnds((flag, note) => `","flag":"${flag}"${noteMembers(note)}}`);
  let comma = '';
  out.text(`${openObject({ version: PI_VERSION, timeZone })},"timeSeries":[`);
  for await (const series of all) {
    const missVal = literal(series.header.missVal);
    out.text(comma + openObject({ header: series.header, properties: propertiesOf(series) }));
    yield* writePoints(out, series.blocks, (points, i, first) => {
      out.put(first ? FIRST_DATE : NEXT_DATE);
      writeClock(points.times[i] + offset);
      out.put(VALUE);
      writeNumber(out, points.values[i], missVal);
      out.put(endOf(points, i));
    });
    out.text(series.hasEvents ? ']}' : '}');
    comma = ',';
  }
  out.text(']}\n');
  yield out.take();
}

/** A series has no `comment` here, as it has in PI-XML, so its warnings are properties too. */
function propertiesOf({ properties, warnings }: PiSeries): object[] | undefined {
  const all = [...properties, ...warnings.map((value) => ({ key: `${OWN}warning`, value }))];
  return all.length > 0 ? all.map((property) => ({ type: 'string', ...property })) : undefined;
}
