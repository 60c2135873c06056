import { writePiJson } from '../../formats/pi/json-writer.ts';
import { wholeSecond } from '../../formats/pi/precision.ts';
import { servedDocument } from '../../formats/pi/served.ts';
import { checkApart, has } from '../../formats/pi/versions.ts';
import { writePiXml } from '../../formats/pi/xml-writer.ts';
import type { PiSeries } from '../../formats/pi/document.ts';
import type { SeriesDocument } from '../../formats/writing.ts';
import type { Window } from '../../hydro/time/window.ts';
import type { ObservationQuery } from '../../services/observations/query.ts';
import type { Services } from '../../services/services.ts';
import { sendOutput } from '../stream.ts';
import { memberNumbering } from './ensembles.ts';
import { forecastSearch, windowOf, writtenIn } from './periods.ts';
import { defineRoute, JSON_TYPE, XML_TYPE } from './route.ts';
import { noSeries, selectionOf } from './selection.ts';
import { SeriesQuery } from './series-query.ts';

const STATISTICS = {
  minimum: 'min',
  maximum: 'max',
  mean_over_time: 'mean',
  sum: 'total',
  instantaneous: 'instant',
} as const;

const FORMATS = {
  PI_XML: { write: writePiXml, mediaType: XML_TYPE, file: 'timeseries.xml' },
  PI_JSON: { write: writePiJson, mediaType: JSON_TYPE, file: 'timeseries.json' },
};

export const getTimeSeries = defineRoute({
  path: 'timeseries',
  operationId: 'getFewsTimeSeries',
  summary: 'stored, computed and forecast series',
  query: SeriesQuery,
  mediaTypes: [XML_TYPE, JSON_TYPE],

  async answer(query, { services, reply }) {
    const window = windowOf(query, wholeSecond(Date.now()));
    const document = await read(services, query, window);
    const served = servedDocument(
      { ...document, zone: query.timeZoneName },
      { ...query, window, indexOf: memberNumbering(services) },
    );
    const { write, mediaType, file } = FORMATS[query.documentFormat];
    const mayBeEmpty = mediaType === JSON_TYPE || has(served.version, 'noSeries');
    const series = mayBeEmpty ? served.series : atLeastOne(served.series, served.version);
    if (query.downloadAsFile) reply.header('content-disposition', `attachment; filename="${file}"`);
    return sendOutput(reply, mediaType, write({ ...served, series }));
  },
});

async function read(
  services: Services,
  query: SeriesQuery,
  window: Window | undefined,
): Promise<SeriesDocument> {
  const asked = await observationQuery(services, query);
  const readWith = (changes: ObservationQuery): Promise<SeriesDocument> =>
    services.observations.read({ ...asked, ...changes }, query.exportIdMap);
  const withoutPoints = { period: () => [] };

  const document = await readWith(window ? { period: () => [window], enclosing: true } : {});
  if (document.places.length === 0) {
    if (asked.written) throw noSeries('None that matches was written in the creation period.');
    // Delft-FEWS polls for forecasts, and takes a refusal for a server that is down.
    const isPoll = typeof asked.issuedAt === 'object';
    const others = isPoll && (await readWith({ ...withoutPoints, issuedAt: undefined }));
    if (!others || others.places.length === 0) throw noSeries('No series matches all parameters.');
  }
  if (!has(query.documentVersion, 'moduleInstanceId')) {
    await checkApart(query.documentVersion, (await readWith(withoutPoints)).series);
  }
  return document;
}

async function observationQuery(services: Services, query: SeriesQuery): Promise<ObservationQuery> {
  const { ensembleId, ensembleMemberId, resamplingMethod } = query;
  return {
    ...(await selectionOf(services, query)),
    issuedAt: issueChoice(query),
    ensembles: ensembleId === undefined ? undefined : [ensembleId],
    members: ensembleMemberId === undefined ? undefined : [ensembleMemberId],
    written: writtenIn(query),
    convertDatum: query.convertDatum,
    displayUnits: query.useDisplayUnits,
    step: query.resamplingTimeStepId,
    statistics: resamplingMethod && [{ value: STATISTICS[resamplingMethod] }],
  };
}

function issueChoice(query: SeriesQuery): ObservationQuery['issuedAt'] {
  const { onlyForecasts, timeSeriesType: type } = query;
  const wantsForecasts = onlyForecasts === true || type?.endsWith('FORECASTING');
  const forecasts = forecastSearch(query) ?? (wantsForecasts ? 'latest' : undefined);
  if (!type?.endsWith('HISTORICAL')) return forecasts;
  if (forecasts) throw noSeries(`The timeSeriesType ${type} has no forecasts.`);
  return 'none';
}

async function* atLeastOne(all: AsyncIterable<PiSeries>, version: string): AsyncIterable<PiSeries> {
  let count = 0;
  for await (const series of all) {
    count++;
    yield series;
  }
  if (count === 0) throw noSeries(`In version ${version}, a document must have at least one.`);
}
