import type { FastifyReply } from 'fastify';
import type { TraceHead } from '../../formats/covjson/parameters.ts';
import type { SeriesStream } from '../../formats/writing.ts';
import { seriesKey } from '../../hydro/series/identity.ts';
import { ALL_TIME } from '../../hydro/time/window.ts';
import type { ObservationQuery } from '../../services/observations/query.ts';
import { acceptedWriter, sendOutput } from '../stream.ts';
import { chooseTraces, selectionOf, type Where } from './choice.ts';
import { FORMATS, formatWriter } from './formats.ts';
import type { DataQuery } from './query.ts';
import { locationUrl, type Scope } from './scope.ts';

/** Answers a data query. With no points at all that is 204, since an axis may not be empty. */
export async function sendData(
  reply: FastifyReply,
  scope: Scope,
  where: Where,
  query: DataQuery,
): Promise<FastifyReply> {
  const traces = await chooseTraces(scope, where, query);
  if (traces.length === 0) return reply.code(204).send();
  const document = await scope.services.observations.read(readingOf(scope, traces, query));
  const series = await unlessEmpty(chosenOf(document.series, traces));
  if (!series) return reply.code(204).send();

  const { f, flags: withFlags = false } = query;
  const options = { traces, withFlags, linkOf: (id: string) => locationUrl(scope, id) };
  const offered = f === undefined ? FORMATS : [f === 'json' ? FORMATS[0] : f];
  const writers = offered.map((format) => formatWriter(format, options));
  const writer = acceptedWriter(reply.request.headers.accept, writers);
  reply.header('vary', 'accept');
  return sendOutput(reply, writer.mediaTypes[0], writer.write({ ...document, series }));
}

function readingOf(
  { issuedAt }: Scope,
  traces: readonly TraceHead[],
  { datetime = ALL_TIME, ensemble, member }: DataQuery,
): ObservationQuery {
  const reading = {
    ...selectionOf(traces),
    period: () => [datetime],
    ensembles: ensemble === undefined ? undefined : [ensemble],
    members: member === undefined ? undefined : [...new Set(traces.flatMap((t) => t.member ?? []))],
  };
  if (issuedAt !== undefined) {
    return { ...reading, issuedAt: { issued: [{ from: issuedAt, to: issuedAt }] } };
  }
  return traces.some(isForecast) ? reading : { ...reading, issuedAt: 'none' };
}

const isForecast = ({ issuedAt }: TraceHead): boolean => issuedAt !== undefined;

/** Those that have points, and of each series either its record or its forecast. */
async function* chosenOf(
  all: AsyncIterable<SeriesStream>,
  traces: readonly TraceHead[],
): AsyncGenerator<SeriesStream> {
  const forecast = new Set(traces.filter(isForecast).map(seriesKey));
  for await (const series of all) {
    if (series.extent && isForecast(series) === forecast.has(seriesKey(series))) yield series;
  }
}

async function unlessEmpty<Item>(
  items: AsyncGenerator<Item>,
): Promise<AsyncIterable<Item> | undefined> {
  const first = await items.next();
  if (first.done) return undefined;
  return (async function* () {
    yield first.value;
    yield* items;
  })();
}
