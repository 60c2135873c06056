import type { Place } from '../writing.ts';
import { xml, type Xml } from '../xml/template.ts';
import { DEFINITIONS, LATITUDE_LONGITUDE, OWN } from './vocabulary.ts';

/** A location as a feature. `number` makes its `gml:id`, so count within each document. */
export function monitoringPoint(place: Place, number: number): Xml {
  return xml`<wml2:MonitoringPoint gml:id="f${number}">
    <gml:identifier codeSpace="${OWN}location">${place.id}</gml:identifier>
    <gml:name>${place.name ?? place.id}</gml:name>
    <sf:type xlink:href="${DEFINITIONS}/samplingFeatureType/OGC-OM/2.0/SF_SamplingPoint"/>
    <sf:sampledFeature xlink:href="${DEFINITIONS}/nil/OGC/0/unknown" xlink:title="unknown"/>
    ${shape(place, number)}
  </wml2:MonitoringPoint>`;
}

export function shape({ latitude, longitude }: Place, number: number): Xml {
  if (latitude === undefined || longitude === undefined) {
    return xml`<sams:shape nilReason="unknown"/>`;
  }
  return xml`<sams:shape>
    <gml:Point gml:id="f${number}.point">
      <gml:pos srsName="${LATITUDE_LONGITUDE}">${latitude} ${longitude}</gml:pos>
    </gml:Point>
  </sams:shape>`;
}
