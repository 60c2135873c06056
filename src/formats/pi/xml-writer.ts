import { literal, OutputBuffer } from '../output/buffer.ts';
import { writeNumber } from '../output/numbers.ts';
import { pointEnds, writePoints } from '../output/points.ts';
import { clockWriter } from '../output/times.ts';
import type { Output, SeriesDocument, Writer } from '../writing.ts';
import { attributes, element, xml, XML_DECLARATION, type Xml } from '../xml/template.ts';
import { piDocument, type PiSeries } from './document.ts';
import type { HeaderField } from './header.ts';
import { PI_VERSION } from './vocabulary.ts';

const NAMESPACE = 'http://www.wldelft.nl/fews/PI';
const SCHEMA = 'https://fewsdocs.deltares.nl/schemas/version1.0/pi-schemas/pi_timeseries.xsd';

const DATE = literal('<event date="');
const VALUE = literal('" value="');

export const piXmlWriter: Writer = { name: 'pi-xml', mediaTypes: ['application/xml'], write };

async function* write(document: SeriesDocument): Output {
  const { offset, timeZone, series: all } = piDocument(document);
  const out = new OutputBuffer();
  const writeClock = clockWriter(out, '" time="');
  const endOf = pointEnds(
    (flag, { flagSource, comment }) =>
      xml`" flag="${flag}"${attributes({ flagSource, comment })}/>\n`.text,
  );
  out.text(documentStart(timeZone).text);
  for await (const series of all) {
    const missVal = literal(series.header.missVal);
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

function documentStart(timeZone: string): Xml {
  return xml`${XML_DECLARATION}
    <TimeSeries xmlns="${NAMESPACE}" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:schemaLocation="${NAMESPACE} ${SCHEMA}" version="${PI_VERSION}">
      <timeZone>${timeZone}</timeZone>
      `;
}

function seriesStart({ header, properties }: PiSeries): Xml {
  const strings = properties.map(({ key, value }) => xml`<string key="${key}" value="${value}"/>`);
  return xml`<series>
    <header>
      ${Object.entries(header).map(([name, field]) => headerElement(name, field))}
    </header>
    ${strings.length > 0 && element('properties', strings)}
    `;
}

function headerElement(name: string, field: HeaderField): Xml | undefined {
  if (Array.isArray(field)) return xml`${field.map((text) => element(name, text))}`;
  return typeof field === 'object' ? xml`<${name}${attributes(field)}/>` : element(name, field);
}
