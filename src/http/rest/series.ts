import { z } from 'zod';
import { Id, Interpolation, seriesKey } from '../../hydro/series/identity.ts';
import { formatDuration } from '../../hydro/time/duration.ts';
import { formatTime } from '../../hydro/time/iso.ts';
import { StepText } from '../../hydro/time/schemas.ts';
import type { Summary } from '../../services/catalogue/summaries.ts';
import { Thresholds } from '../../services/catalogue/thresholds.ts';
import type { Services } from '../../services/services.ts';
import { writerOf } from '../access.ts';
import { problems } from '../problem.ts';
import type { App } from '../types.ts';
import * as examples from './examples.ts';
import { asOf, IdParam, NoQuery, selectionOf, selectors } from './fields.ts';
import { pageOf, pageSchema, paging } from './paging.ts';
import { Moment, seriesFields, settingFields, traceJson } from './traces.ts';

const Series = z
  .object({
    id: z.string().describe('Opaque'),
    ...seriesFields,
    ...settingFields,
    computed: z.boolean().describe('Whether a reservoir computes it, which makes it read-only'),
    count: z.int().describe('The points of the record, missing ones included and forecasts not'),
    first: Moment.nullable(),
    last: Moment.nullable(),
    latest: z.object({ time: Moment, value: z.number().nullable(), flag: z.int() }).nullable(),
    forecast: z.object({ issuedAt: Moment, members: z.int() }).optional().describe('The newest'),
    thresholds: Thresholds,
    problem: z.string().optional().describe('Why it cannot be computed'),
  })
  .meta({ id: 'Series', description: 'A series, and what it holds' });

const Correction = z
  .strictObject({
    location: Id.optional(),
    parameter: Id.optional().describe('One with the same unit: values are not converted'),
    qualifiers: z.array(Id).optional(),
    source: Id.nullable().optional(),
    interpolation: Interpolation.optional(),
    step: StepText.nullable().optional(),
    thresholds: Thresholds.optional().describe(
      'Replaces them all. A computed series takes only this',
    ),
  })
  .meta({ examples: [examples.correction] });

const tags = ['Series'];

const list = {
  tags,
  operationId: 'listSeries',
  summary: 'List the stored and computed series',
  querystring: z.strictObject({ ...selectors, ...paging, asOf }),
  response: { 200: pageSchema(Series), ...problems(404) },
};

const get = {
  tags,
  operationId: 'getSeries',
  summary: 'Describe one series',
  params: IdParam,
  querystring: z.strictObject({ asOf }),
  response: { 200: Series, ...problems(404) },
};

const patch = {
  tags,
  operationId: 'patchSeries',
  summary: "Correct a series' identity, interpolation or step, or set its thresholds",
  params: IdParam,
  querystring: NoQuery,
  body: Correction,
  response: { 200: Series, ...problems(403, 404, 409) },
};

const retire = {
  tags,
  operationId: 'deleteSeries',
  summary: 'Retire a series that no reservoir needs',
  description: 'Its points stay in the history, where `asOf` finds them.',
  params: IdParam,
  querystring: NoQuery,
  response: { 204: z.undefined().describe('Retired'), ...problems(403, 404, 409) },
};

export function seriesRoutes(app: App, { catalogue }: Services): void {
  app.get('/series', { schema: list }, async (request) => {
    const { cursor, limit, asOf } = request.query;
    const page = { after: cursor, limit: limit + 1, asOf };
    const found = await catalogue.summaries(selectionOf(request.query), page);
    return pageOf(request, found, {
      limit,
      placeOf: (s) => seriesKey(s.entry),
      itemOf: seriesJson,
    });
  });

  app.get('/series/:id', { schema: get }, async ({ params, query }) =>
    seriesJson(await catalogue.get(params.id, query.asOf)),
  );

  app.patch('/series/:id', { schema: patch }, async (request) => {
    await catalogue.correct(request.params.id, request.body, writerOf(request));
    return seriesJson(await catalogue.get(request.params.id));
  });

  app.delete('/series/:id', { schema: retire }, async (request, reply) => {
    await catalogue.retire(request.params.id, writerOf(request));
    return reply.code(204).send();
  });
}

function seriesJson(summary: Summary): z.infer<typeof Series> {
  const { entry, count, extent, latest, forecast, problem } = summary;
  const last = extent ? formatTime(extent.to) : null;
  return {
    id: entry.id,
    ...traceJson(entry),
    unit: entry.unit,
    interpolation: entry.interpolation,
    step: entry.step && formatDuration(entry.step),
    computed: entry.kind === 'computed',
    count,
    first: extent ? formatTime(extent.from) : null,
    last,
    latest: last !== null && latest ? { time: last, ...latest } : null,
    forecast: forecast && {
      issuedAt: formatTime(forecast.issuedAt),
      members: forecast.members.length,
    },
    thresholds: entry.thresholds,
    problem,
  };
}
