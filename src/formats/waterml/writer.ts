import { SECOND } from '../../hydro/time/calendar.ts';
import { formatTime } from '../../hydro/time/iso.ts';
import { OutputBuffer } from '../output/buffer.ts';
import { writePoints } from '../output/points.ts';
import type { Output, SeriesDocument, Writer } from '../writing.ts';
import { xml, XML_DECLARATION, type Xml } from '../xml/template.ts';
import { fewsHrefOf, hrefOf, type HrefRule } from './ids.ts';
import { monitoringPoint } from './monitoring-point.ts';
import { declarations, NAMESPACES } from './namespaces.ts';
import { OBSERVATION_END, observationStart } from './observation.ts';
import { pointWriter } from './point-writer.ts';

export const watermlWriter: Writer = {
  name: 'waterml2',
  mediaTypes: ['application/xml', 'text/xml', 'application/waterml+xml'],
  write: (document) => writeCollection(document),
};

/** A `wml2:Collection`. With `fewsIds`, ids are written so that Delft-FEWS reads them whole. */
export async function* writeCollection(document: SeriesDocument, { fewsIds = false } = {}): Output {
  const out = new OutputBuffer();
  const { places } = document;
  out.text(collectionStart().text);
  yield* out.rows(places.length, (i) => {
    const feature = monitoringPoint(places[i], i + 1);
    out.text(xml`\n<wml2:samplingFeatureMember>${feature}</wml2:samplingFeatureMember>`.text);
  });
  yield* writeObservations(out, document, {
    element: 'wml2:observationMember',
    href: fewsIds ? fewsHrefOf : hrefOf,
    listEmpty: true,
  });
  out.text('\n</wml2:Collection>\n');
  yield out.take();
}

/** A `sos:GetObservationResponse`. With `listEmpty`, series without points are in it too. */
export async function* writeObservationResponse(
  document: SeriesDocument,
  { listEmpty = false } = {},
): Output {
  const out = new OutputBuffer();
  const declared = declarations(['sos', 'wml2'], ['om', 'gml', 'xlink', 'xs']);
  out.text(xml`${XML_DECLARATION}\n<sos:GetObservationResponse${declared}>`.text);
  yield* writeObservations(out, document, {
    element: 'sos:observationData',
    href: hrefOf,
    listEmpty,
  });
  // No line break here: to some clients, white space in an empty answer is a child.
  out.text('</sos:GetObservationResponse>\n');
  yield out.take();
}

function collectionStart(): Xml {
  const now = Math.floor(Date.now() / SECOND) * SECOND;
  return xml`${XML_DECLARATION}
    <wml2:Collection${declarations(['wml2'], ['om', 'gml', 'sf', 'sams', 'xlink', 'xs'])} gml:id="collection">
      <wml2:metadata><wml2:DocumentMetadata gml:id="document">
        <wml2:generationDate>${formatTime(now)}</wml2:generationDate>
        <wml2:version xlink:href="${NAMESPACES.wml2}" xlink:title="WaterML 2.0"/>
        <wml2:generationSystem>Forebay</wml2:generationSystem>
      </wml2:DocumentMetadata></wml2:metadata>`;
}

interface Members {
  /** The element around each observation. */
  readonly element: string;
  readonly href: HrefRule;
  readonly listEmpty: boolean;
}

async function* writeObservations(
  out: OutputBuffer,
  document: SeriesDocument,
  { element, href, listEmpty }: Members,
): Output {
  const writePoint = pointWriter(out, document);
  const end = xml`${OBSERVATION_END}</${element}>`.text;
  let count = 0;
  for await (const series of document.series) {
    if (!series.extent && !listEmpty) continue;
    out.text(xml`\n<${element}>${observationStart(series, ++count, document, href)}`.text);
    yield* writePoints(out, series.blocks(), writePoint);
    out.text(end);
  }
}
