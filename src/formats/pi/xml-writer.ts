import { literal, OutputBuffer } from '../output/buffer.ts';
import { writeNumber } from '../output/numbers.ts';
import { pointEnds, writePoints } from '../output/points.ts';
import { clockWriter } from '../output/times.ts';
import type { Output, Writer } from '../writing.ts';
import { attributes, element, xml, XML_DECLARATION, type Xml } from '../xml/template.ts';
import { piDocument, type PiDocument, type PiSeries } from './document.ts';
import type { HeaderField } from './header.ts';
import { atPrecision } from './precision.ts';
import { PI_NAMESPACE } from './vocabulary.ts';

const SCHEMAS = 'https://fewsdocs.deltares.nl/schemas/version1.0/pi-schemas';

const DATE = literal('<event date="');
const VALUE = literal('" value="');

export const piXmlWriter: Writer = {
  name: 'pi-xml',
  mediaTypes: ['application/xml'],
  write: (document) => writePiXml(piDocument(document)),
};

export async function* writePiXml(document: PiDocument): Output {
  const { version, offset, timeZone, flagCodes } = document;
  const out = new OutputBuffer();
  const writeExactly = clockWriter(out, '" time="');
  const endOf = pointEnds((flag, { flagSource, comment }) => {
    const code = flagCodes?.[flag].integer ?? flag;
    return xml`" flag="${code}"${attributes({ flagSource, comment })}/>\n`.text;
  });
  const start = rootStart('TimeSeries', 'pi_timeseries', version);
  out.text(xml`${start}\n<timeZone>${timeZone}</timeZone>\n`.text);
  for await (const series of document.series) {
    const missVal = literal(series.header.missVal);
    const writeClock = atPrecision(out, writeExactly, series.precision);
    out.text(seriesStart(series).text);
    yield* writePoints(out, series.blocks, (points, i) => {
      out.put(DATE);
      writeClock(points.times[i] + offset);
      out.put(VALUE);
      writeNumber(out, points.values[i], missVal);
      out.put(endOf(points, i));
    });
    out.text(xml`${element('comment', series.warnings.join('\n') || undefined)}</series>\n`.text);
  }
  out.text('</TimeSeries>\n');
  yield out.take();
}

/** How every PI document begins, up to the content of its root. */
export function rootStart(name: string, schema: string, version?: string): Xml {
  return xml`${XML_DECLARATION}
    <${name} xmlns="${PI_NAMESPACE}" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:schemaLocation="${PI_NAMESPACE} ${SCHEMAS}/${schema}.xsd"${attributes({ version })}>`;
}

function seriesStart({ header, properties }: PiSeries): Xml {
  const strings = properties.map(({ key, value }) => xml`<string key="${key}" value="${value}"/>`);
  return xml`<series>
    <header>
      ${elementsOf(header)}
    </header>
    ${strings.length > 0 && element('properties', strings)}
    `;
}

/** The elements for fields as PI-JSON has them. */
export function elementsOf(fields: Readonly<Record<string, HeaderField>>): Xml {
  const elements = Object.entries(fields).map(([name, field]) =>
    name === 'thresholds'
      ? element(name, elementOf('highLevelThreshold', field))
      : elementOf(name, field),
  );
  return xml`${elements}`;
}

function elementOf(name: string, field: HeaderField): Xml | undefined {
  if (Array.isArray(field)) return xml`${field.map((each) => elementOf(name, each))}`;
  return typeof field === 'object' ? xml`<${name}${attributes(field)}/>` : element(name, field);
}
