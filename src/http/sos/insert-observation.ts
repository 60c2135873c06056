import { quote } from '../../errors/faults.ts';
import { InvalidInput } from '../../errors/refusals.ts';
import type { SeriesDraft } from '../../formats/reading.ts';
import { parseProcedure, procedureOf } from '../../formats/waterml/ids.ts';
import { declarations } from '../../formats/waterml/namespaces.ts';
import { DEFINITIONS } from '../../formats/waterml/vocabulary.ts';
import { attribute, child, childrenNamed, type Element } from '../../formats/xml/elements.ts';
import { element, xml } from '../../formats/xml/template.ts';
import type { SeriesKey } from '../../hydro/series/identity.ts';
import { xmlAnswer } from './answers.ts';
import type { Answer, Call } from './call.ts';
import { invalidRequest, invalidValue, missingValue, notAmong, restating } from './exceptions.ts';
import type { KnownIds } from './ids.ts';
import { knownLocations, knownParameters, knownProcedures } from './selection.ts';
import { timeZoneOf } from './temporal.ts';

export const TIMESERIES_TYPE = `${DEFINITIONS}/observationType/waterml/2.0/MeasurementTimeseriesTVPObservation`;
export const OBSERVATION_TYPES = [
  `${DEFINITIONS}/observationType/OGC-OM/2.0/OM_Measurement`,
  TIMESERIES_TYPE,
];

/** One write, read like any upload. Unlike an upload, it names only what exists or is described. */
export async function insertObservation(call: Call): Promise<Answer> {
  const { parameters, posted, services } = call;
  if (!posted) throw invalidRequest('InsertObservation is sent as XML, by POST.', 'request');
  const actor = call.writer();
  const procedures = knownProcedures(await services.catalogue.entries({}));
  const offerings = parameters.get('offering')?.map((text) => procedures.one('offering', text));
  if (!offerings) throw missingValue('offering');
  const observations = childrenNamed(posted.element, 'observation').flatMap((o) => o.children);
  if (observations.length === 0) throw missingValue('observation');
  for (const observation of observations) checkObservation(observation, procedures);

  const known = {
    locations: await knownLocations(services),
    parameters: await knownParameters(services),
    procedures,
    offerings,
  };
  const options = {
    timeZone: timeZoneOf(parameters),
    identify: (draft: SeriesDraft) => identify(draft, known),
  };
  const { warnings } = await services.observations
    .ingest([posted.file], options, actor)
    .catch(restating(InvalidInput, (detail) => invalidValue('observation', detail)));
  const remarks = warnings.map((warning) => element('swes:extension', warning));
  return xmlAnswer(
    xml`<sos:InsertObservationResponse${declarations(['sos'], ['swes'])}>${remarks}</sos:InsertObservationResponse>`,
  );
}

/** Finds what the reader would pass over, or could not report under the name that SOS has for it. */
function checkObservation(observation: Element, procedures: KnownIds): void {
  const type = attribute(child(observation, 'type'), 'href');
  if (type === '') throw missingValue('observationType');
  if (type !== undefined && !OBSERVATION_TYPES.includes(type)) {
    throw notAmong('observationType', type, OBSERVATION_TYPES);
  }
  for (const name of ['procedure', 'observedProperty', 'featureOfInterest']) {
    const link = child(observation, name);
    if (!attribute(link, 'href')?.trim() && !link?.children.length) throw missingValue(name);
  }
  const procedure = attribute(child(observation, 'procedure'), 'href');
  if (procedure && !procedure.startsWith('#')) procedures.one('procedure', procedure);
  checkResult(child(observation, 'result'));
}

function checkResult(result: Element | undefined): void {
  const type = result?.children.at(0)?.name ?? attribute(result, 'type');
  const isBlank = !result?.text.trim() && attribute(result, 'nil') === undefined;
  if (type === '' || (isBlank && !result?.children.length)) throw missingValue('resultType');
  if (type === undefined || /(^|:)(MeasureType|MeasurementTimeseries)$/.test(type)) return;
  const known = 'Send a gml:MeasureType or a wml2:MeasurementTimeseries.';
  throw invalidValue('resultType', `A result of the type ${quote(type)} is not read. ${known}`);
}

interface Known {
  readonly locations: KnownIds;
  readonly parameters: KnownIds;
  readonly procedures: KnownIds;
  readonly offerings: readonly string[];
}

/** The series that an observation means. A feature that it gives a position may be new. */
function identify(draft: SeriesDraft, known: Known): SeriesKey {
  const parameter = known.parameters.one('observedProperty', draft.parameter);
  const location =
    draft.place?.latitude === undefined
      ? known.locations.one('featureOfInterest', draft.location)
      : draft.location;
  const procedure = known.procedures.one('procedure', procedureOf(draft));
  if (!known.offerings.includes(procedure)) {
    const detail = `The procedure ${quote(procedure)} needs the offering of the same name.`;
    throw invalidValue('offering', detail);
  }
  const { qualifiers, source } = parseProcedure(procedure);
  return { location, parameter, qualifiers, source };
}
