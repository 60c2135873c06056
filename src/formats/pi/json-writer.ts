import { literal, OutputBuffer } from '../output/buffer.ts';
import { noteMembers, openObject } from '../output/members.ts';
import { writeNumber } from '../output/numbers.ts';
import { pointEnds, writePoints } from '../output/points.ts';
import { clockWriter } from '../output/times.ts';
import type { Output, Writer } from '../writing.ts';
import { piDocument, type PiDocument, type PiSeries } from './document.ts';
import { atPrecision } from './precision.ts';
import { OWN } from './vocabulary.ts';

// PI-JSON leaves out what is empty, so it is the first event that opens the list.
const FIRST_DATE = literal(',"events":[{"date":"');
const NEXT_DATE = literal(',{"date":"');
const VALUE = literal('","value":"');

export const piJsonWriter: Writer = {
  name: 'pi-json',
  mediaTypes: ['application/json'],
  write: (document) => writePiJson(piDocument(document), asProperties),
};

/** `remarks` gives the members that stand between a series' header and its events. */
export async function* writePiJson(document: PiDocument, remarks = asComment): Output {
  const { version, offset, timeZone, flagCodes } = document;
  const out = new OutputBuffer();
  const writeExactly = clockWriter(out, '","time":"');
  const endOf = pointEnds(
    (flag, note) => `","flag":"${flagCodes?.[flag].integer ?? flag}"${noteMembers(note)}}`,
  );
  let comma = '';
  out.text(`${openObject({ version, timeZone })},"timeSeries":[`);
  for await (const series of document.series) {
    const missVal = literal(series.header.missVal);
    const writeClock = atPrecision(out, writeExactly, series.precision);
    let end = '}';
    out.text(comma + openObject({ header: series.header, ...remarks(series) }));
    yield* writePoints(out, series.blocks, (points, i, first) => {
      if (first) end = ']}';
      out.put(first ? FIRST_DATE : NEXT_DATE);
      writeClock(points.times[i] + offset);
      out.put(VALUE);
      writeNumber(out, points.values[i], missVal);
      out.put(endOf(points, i));
    });
    out.text(end);
    comma = ',';
  }
  out.text(']}\n');
  yield out.take();
}

/** PI-JSON defines no `comment` for a series, so its warnings are properties too. */
function asProperties({ properties, warnings }: PiSeries): object {
  const all = [...properties, ...warnings.map((value) => ({ key: `${OWN}warning`, value }))];
  return all.length > 0 ? { properties: all.map((each) => ({ type: 'string', ...each })) } : {};
}

/** For clients that trip over properties, warnings take the name that they have in PI-XML. */
function asComment({ warnings }: PiSeries): object {
  return warnings.length > 0 ? { comment: warnings.join('\n') } : {};
}
