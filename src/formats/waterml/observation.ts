import { RELIABLE } from '../../hydro/series/flags.ts';
import { coversInterval } from '../../hydro/series/identity.ts';
import { formatDuration } from '../../hydro/time/duration.ts';
import { formatTime } from '../../hydro/time/iso.ts';
import type { SeriesDocument, SeriesStream } from '../writing.ts';
import { attributes, element, xml, type Xml } from '../xml/template.ts';
import { procedureOf, type HrefRule } from './ids.ts';
import { quality } from './point-writer.ts';
import { DEFINITIONS, INTERPOLATION_TYPES, OWN, unitCode } from './vocabulary.ts';

/** An observation up to its first point. `number` makes its `gml:id`s. */
export function observationStart(
  series: SeriesStream,
  number: number,
  { window, zone }: SeriesDocument,
  href: HrefRule,
): Xml {
  const { from, to } = series.extent ?? window;
  const period = xml`<gml:beginPosition>${formatTime(from, zone)}</gml:beginPosition><gml:endPosition>${formatTime(to, zone)}</gml:endPosition>`;
  const resultTime = formatTime(series.issuedAt ?? to, zone);
  const procedure = procedureOf(series);
  return xml`<om:OM_Observation gml:id="o${number}">
    ${element('gml:description', series.warnings.join('\n') || undefined)}
    <om:type xlink:href="${DEFINITIONS}/observationType/waterml/2.0/MeasurementTimeseriesTVPObservation"/>
    <om:phenomenonTime><gml:TimePeriod gml:id="o${number}.time">${period}</gml:TimePeriod></om:phenomenonTime>
    <om:resultTime><gml:TimeInstant gml:id="o${number}.result"><gml:timePosition>${resultTime}</gml:timePosition></gml:TimeInstant></om:resultTime>
    <om:procedure xlink:href="${href(procedure)}" xlink:title="${procedure}"/>
    ${ownParameters(series, href)}
    ${series.issuedAt !== undefined && issueTime(resultTime)}
    <om:observedProperty xlink:href="${href(series.parameter)}" xlink:title="${series.parameterName ?? series.parameter}"/>
    <om:featureOfInterest xlink:href="${href(series.location)}" xlink:title="${series.place.name ?? series.location}"/>
    <om:result>
      <wml2:MeasurementTimeseries gml:id="o${number}.series">
        <wml2:metadata><wml2:MeasurementTimeseriesMetadata>
          <wml2:temporalExtent><gml:TimePeriod gml:id="o${number}.extent">${period}</gml:TimePeriod></wml2:temporalExtent>
        </wml2:MeasurementTimeseriesMetadata></wml2:metadata>
        ${defaultPointMetadata(series)}
        `;
}

export const OBSERVATION_END: Xml = xml`</wml2:MeasurementTimeseries>
  </om:result>
  </om:OM_Observation>`;

/** What must read back exactly, and has no place of its own in WaterML. */
function ownParameters(series: SeriesStream, href: HrefRule): (Xml | undefined)[] {
  const { location, parameter, step } = series;
  const stepHasNoPlace = step !== undefined && !coversInterval(series.interpolation);
  return [
    ...series.qualifiers.map((qualifier) => ownParameter('qualifier', qualifier)),
    ownParameter('source', series.source),
    ownParameter('ensemble', series.ensemble),
    ownParameter('member', series.member),
    ownParameter('location', href(location) === location ? undefined : location),
    ownParameter('parameter', href(parameter) === parameter ? undefined : parameter),
    ownParameter('step', stepHasNoPlace ? formatDuration(step) : undefined),
  ];
}

function ownParameter(name: string, value: string | undefined): Xml | undefined {
  if (value === undefined) return undefined;
  return xml`<om:parameter><om:NamedValue><om:name xlink:href="${OWN}${name}"/><om:value xsi:type="xs:string">${value}</om:value></om:NamedValue></om:parameter>`;
}

function issueTime(time: string): Xml {
  return xml`<om:parameter><om:NamedValue><om:name xlink:href="${OWN}issuedAt" xlink:role="analysisTime"/><om:value xsi:type="gml:TimePositionType">${time}</om:value></om:NamedValue></om:parameter>`;
}

function defaultPointMetadata({ unit, interpolation, step }: SeriesStream): Xml {
  const type = INTERPOLATION_TYPES[interpolation];
  const duration = step && coversInterval(interpolation) ? formatDuration(step) : undefined;
  return xml`<wml2:defaultPointMetadata><wml2:DefaultTVPMeasurementMetadata>
    ${quality(RELIABLE)}
    ${unit && uom(unit)}
    <wml2:interpolationType xlink:href="${DEFINITIONS}/waterml/2.0/interpolationType/${type.name}" xlink:title="${type.title}"/>
    ${element('wml2:aggregationDuration', duration)}
  </wml2:DefaultTVPMeasurementMetadata></wml2:defaultPointMetadata>`;
}

function uom(unit: string): Xml {
  const code = unitCode(unit);
  return xml`<wml2:uom${attributes({ code, 'xlink:title': code === unit ? undefined : unit })}/>`;
}
