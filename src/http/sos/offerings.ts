import { hrefOf, procedureOf } from '../../formats/waterml/ids.ts';
import { DEFINITIONS, LATITUDE_LONGITUDE } from '../../formats/waterml/vocabulary.ts';
import { element, xml, type Xml } from '../../formats/xml/template.ts';
import { span, type Window } from '../../hydro/time/window.ts';
import type { Summary } from '../../services/catalogue/summaries.ts';
import { groupBy } from '../../services/group-by.ts';
import { periodJson, timePeriod } from './answers.ts';
import { DESCRIPTION_FORMATS } from './describe-sensor.ts';
import { RESPONSE_FORMATS } from './get-observation.ts';
import { TIMESERIES_TYPE } from './insert-observation.ts';
import { boxAround, type Box } from './spatial.ts';

export const FEATURE_TYPE = `${DEFINITIONS}/samplingFeatureType/OGC-OM/2.0/SF_SamplingPoint`;

/** All the series of one procedure, so that the capabilities do not grow with each station. */
export interface Offering {
  readonly id: string;
  readonly properties: readonly string[];
  readonly area: Box | undefined;
  readonly period: Window | undefined;
}

export function distinct(ids: readonly string[]): string[] {
  return [...new Set(ids)].sort();
}

export function offeringsOf(summaries: readonly Summary[]): Offering[] {
  const groups = [...groupBy(summaries, ({ entry }) => procedureOf(entry))];
  return groups
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([id, own]) => ({
      id,
      properties: distinct(own.map(({ entry }) => entry.parameter)),
      area: boxAround(own.map(({ entry }) => entry.place)),
      period: own.map(({ extent, forecast }) => span(extent, forecast?.extent)).reduce(span),
    }));
}

export function offeringXml({ id, properties, area, period }: Offering, index: number): Xml {
  return xml`<swes:offering><sos:ObservationOffering>
    <swes:identifier>${hrefOf(id)}</swes:identifier>
    <swes:name>${id}</swes:name>
    <swes:procedure>${hrefOf(id)}</swes:procedure>
    ${DESCRIPTION_FORMATS.map((format) => element('swes:procedureDescriptionFormat', format))}
    ${properties.map((property) => element('swes:observableProperty', hrefOf(property)))}
    ${element('sos:observedArea', area && envelope(area))}
    ${element('sos:phenomenonTime', period && timePeriod(`offering${index + 1}.time`, period))}
    ${RESPONSE_FORMATS.map((format) => element('sos:responseFormat', format))}
    <sos:observationType>${TIMESERIES_TYPE}</sos:observationType>
    <sos:featureOfInterestType>${FEATURE_TYPE}</sos:featureOfInterestType>
  </sos:ObservationOffering></swes:offering>`;
}

function envelope({ south, west, north, east }: Box): Xml {
  return xml`<gml:Envelope srsName="${LATITUDE_LONGITUDE}">
    <gml:lowerCorner>${south} ${west}</gml:lowerCorner>
    <gml:upperCorner>${north} ${east}</gml:upperCorner>
  </gml:Envelope>`;
}

export function offeringJson({ id, properties, area, period }: Offering): object {
  return { id, observedProperties: properties, area, ...periodJson(period) };
}
