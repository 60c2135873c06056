import { RELIABLE } from '../../hydro/series/flags.ts';
import type { Note } from '../../hydro/series/points.ts';
import { literal, type OutputBuffer } from '../output/buffer.ts';
import { writeNumber } from '../output/numbers.ts';
import { pointEnds, type PointWriter } from '../output/points.ts';
import { timeWriter } from '../output/times.ts';
import type { SeriesDocument } from '../writing.ts';
import { element, xml, type Xml } from '../xml/template.ts';
import { DEFINITIONS, OWN, QUALITIES } from './vocabulary.ts';

const START = literal('<wml2:point><wml2:MeasurementTVP><wml2:time>');
const VALUE = literal('</wml2:time><wml2:value>');
const NIL_VALUE = literal('</wml2:time><wml2:value xsi:nil="true">');
const NOTHING = literal('');
const NIL_REASON = xml`<wml2:nilReason xlink:href="${DEFINITIONS}/nil/OGC/0/missing" xlink:title="missing"/>`;

export function pointWriter(out: OutputBuffer, { zone, flagCodes }: SeriesDocument): PointWriter {
  const writeTime = timeWriter(out, zone);
  const endOf = pointEnds((flag, note) => pointEnd(flag, false, note, flagCodes?.[flag].code));
  const endOfMissing = pointEnds((flag, note) =>
    pointEnd(flag, true, note, flagCodes?.[flag].code),
  );
  return (points, i) => {
    const missing = !Number.isFinite(points.values[i]);
    out.put(START);
    writeTime(points.times[i]);
    out.put(missing ? NIL_VALUE : VALUE);
    writeNumber(out, points.values[i], NOTHING);
    out.put((missing ? endOfMissing : endOf)(points, i));
  };
}

export function quality(flag: number): Xml {
  const name = QUALITIES[flag];
  return xml`<wml2:quality xlink:href="${DEFINITIONS}/waterml/2.0/quality/${name}" xlink:title="${name}"/>`;
}

/** All that follows a point's value. */
function pointEnd(flag: number, missing: boolean, note: Note, code?: string | number): string {
  const asDefault = flag === RELIABLE && !missing && !note.comment && !note.flagSource;
  const own = (!asDefault || code !== undefined) && metadata(flag, missing, note, code);
  return xml`</wml2:value>${own}</wml2:MeasurementTVP></wml2:point>\n`.text;
}

function metadata(
  flag: number,
  missing: boolean,
  { comment, flagSource }: Note,
  code?: string | number,
): Xml {
  // The mapping that gave the code may read the quality as another flag.
  const qualitySaysAll = code === undefined && QUALITIES.indexOf(QUALITIES[flag]) === flag;
  const marks = xml`${!qualitySaysAll && mark('flag', flag)}${code !== undefined && mark('flagCode', code)}${flagSource && mark('flagSource', flagSource)}`;
  const fields = xml`${quality(flag)}${missing && NIL_REASON}${element('wml2:comment', comment)}${marks}`;
  return xml`<wml2:metadata><wml2:TVPMeasurementMetadata>${fields}</wml2:TVPMeasurementMetadata></wml2:metadata>`;
}

function mark(name: string, value: string | number): Xml {
  return xml`<wml2:qualifier xlink:href="${OWN}${name}" xlink:title="${value}"/>`;
}
