import { TooLarge } from '../../errors/refusals.ts';
import { writers } from '../../formats/registry.ts';
import { NAMESPACES } from '../../formats/waterml/namespaces.ts';
import {
  watermlWriter,
  writeCollection,
  writeObservationResponse,
} from '../../formats/waterml/writer.ts';
import type { SeriesDocument, Writer } from '../../formats/writing.ts';
import type { Window } from '../../hydro/time/window.ts';
import { hull, windowsOf, type Period } from '../../services/observations/query.ts';
import type { Answer, Call } from './call.ts';
import { notAmong, OwsException, restating } from './exceptions.ts';
import { optional } from './parameters.ts';
import { selectionOf } from './selection.ts';
import { analysisTimeOf, periodOf } from './temporal.ts';

const STANDARD_FORMATS: readonly string[] = [NAMESPACES.om, NAMESPACES.wml2];

/** Each format once: by its media type where that is its alone, and otherwise by its name. */
export const RESPONSE_FORMATS = [
  ...STANDARD_FORMATS,
  ...writers.map((writer) => {
    const [mediaType] = writer.mediaTypes;
    return writer !== watermlWriter && writerNamed(mediaType) === writer ? mediaType : writer.name;
  }),
];

export async function getObservation(call: Call): Promise<Answer> {
  const { parameters, dialect, services } = call;
  const writer = writerOf(call);
  const period = periodOf(parameters, dialect === 'sos' ? 'excluded' : 'included');
  const issuedAt = analysisTimeOf(parameters);
  const last = period === undefined && issuedAt === undefined ? 1 : undefined;
  // FEWS sends an analysis time along whether it asks for a forecast or for a record.
  const query = { ...(await selectionOf(call)), period, last, issuedAt, orObserved: true };
  const document = await services.observations.read(query).catch(restating(TooLarge, sizeLimit));
  const window = asAsked(document, period, periodOf(parameters, 'included'));
  return { mediaType: writer.mediaTypes[0], output: writer.write({ ...document, window }) };
}

function sizeLimit(detail: string): OwsException {
  return new OwsException('ResponseExceedsSizeLimit', undefined, detail);
}

/** An empty series states the period that was asked for, with the ends that During left out. */
function asAsked({ window }: SeriesDocument, read?: Period, asked?: Period): Window {
  const [inner, outer] = [read, asked].map((period) => hull(windowsOf({ period })));
  return { from: window.from + outer.from - inner.from, to: window.to + outer.to - inner.to };
}

function writerOf({ parameters, dialect }: Call): Writer {
  const format = optional(parameters, 'responseFormat')?.trim() ?? NAMESPACES.om;
  const isStandard = STANDARD_FORMATS.includes(format);
  const writer = isStandard ? watermlWriter : writerNamed(format);
  if (!writer) throw notAmong('responseFormat', format, RESPONSE_FORMATS);
  if (writer === watermlWriter && dialect === 'fews') {
    return { ...writer, write: (document) => writeCollection(document, { fewsIds: true }) };
  }
  if (!isStandard) return writer;
  // Clients of plain O&M stop at a series without points.
  const listEmpty = format === NAMESPACES.wml2;
  return { ...writer, write: (document) => writeObservationResponse(document, { listEmpty }) };
}

function writerNamed(format: string): Writer | undefined {
  // A plus that is not encoded arrives as a space.
  const mediaType = format.replace(' ', '+');
  return writers.find(({ name, mediaTypes }) => name === format || mediaTypes.includes(mediaType));
}
