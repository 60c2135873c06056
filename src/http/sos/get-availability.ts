import { hrefOf, procedureOf } from '../../formats/waterml/ids.ts';
import { declarations } from '../../formats/waterml/namespaces.ts';
import { element, xml, type Xml } from '../../formats/xml/template.ts';
import { span, type Window } from '../../hydro/time/window.ts';
import type { Entry } from '../../services/catalogue/entries.ts';
import { jsonAnswer, periodJson, timePeriod, wantsJson, xmlAnswer } from './answers.ts';
import type { Answer, Call } from './call.ts';
import { invalidValue } from './exceptions.ts';
import { selectionOf } from './selection.ts';

interface Available {
  readonly entry: Entry;
  readonly period: Window;
  readonly count: number | undefined;
}

const TIME_FILTERS = ['temporalFilter', 'beginPosition', 'endPosition', 'analysisTime'] as const;

/** What GetObservation can give of each series: its record and its newest forecast. */
export async function getAvailability(call: Call): Promise<Answer> {
  const asJson = wantsJson(call.parameters);
  const filter = TIME_FILTERS.find((name) => call.parameters.has(name));
  if (filter) throw invalidValue(filter, `Availability is of whole series. Leave ${filter} out.`);
  const summaries = await call.services.catalogue.summaries(await selectionOf(call));
  const available = summaries.flatMap(({ entry, extent, count, forecast }): Available[] => {
    const period = span(extent, forecast?.extent);
    // The count is of the record alone, so it would not fit a period with a forecast in it.
    return period ? [{ entry, period, count: forecast ? undefined : count }] : [];
  });
  if (asJson) return jsonAnswer({ dataAvailability: available.map(memberJson) });
  const declared = declarations([], ['gda', 'gml', 'xlink']);
  return xmlAnswer(
    xml`<gda:GetDataAvailabilityResponse${declared}>${available.map(member)}</gda:GetDataAvailabilityResponse>`,
  );
}

function member({ entry, period, count }: Available, index: number): Xml {
  const { location, parameter, quantity, place } = entry;
  const [id, procedure] = [`a${index + 1}`, procedureOf(entry)];
  return xml`<gda:dataAvailabilityMember gml:id="${id}">
    <gda:procedure xlink:href="${hrefOf(procedure)}" xlink:title="${procedure}"/>
    <gda:observedProperty xlink:href="${hrefOf(parameter)}" xlink:title="${quantity.name ?? parameter}"/>
    <gda:featureOfInterest xlink:href="${hrefOf(location)}" xlink:title="${place.name ?? location}"/>
    <gda:phenomenonTime>${timePeriod(`${id}.time`, period)}</gda:phenomenonTime>
    ${element('gda:count', count)}
  </gda:dataAvailabilityMember>`;
}

function memberJson({ entry, period, count }: Available): object {
  const { location: featureOfInterest, parameter: observedProperty } = entry;
  const procedure = procedureOf(entry);
  return { featureOfInterest, observedProperty, procedure, ...periodJson(period), count };
}
