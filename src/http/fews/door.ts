import type { FastifyReply, FastifyRequest } from 'fastify';
import { z } from 'zod';
import { describeFault, quote } from '../../errors/faults.ts';
import { NotFound } from '../../errors/refusals.ts';
import type { Services } from '../../services/services.ts';
import { CHALLENGES } from '../access.ts';
import { takeBytes } from '../bodies.ts';
import { failureOf } from '../failures.ts';
import type { App, HttpSettings } from '../types.ts';
import { ensembleMembers } from './ensembles.ts';
import { filters } from './filters.ts';
import { getTimeSeries } from './get-timeseries.ts';
import { locations } from './locations.ts';
import { parameters, qualifiers } from './parameters.ts';
import { FORM_BODY, postTimeSeries } from './post-timeseries.ts';
import { parseQuery } from './query.ts';
import { ratingCurves } from './rating-curves.ts';
import { sendText, TEXT_TYPE, type Route } from './route.ts';
import { NO_SERIES } from './selection.ts';
import { flags, flagSources, timeZoneId, version } from './service.ts';
import { timeSteps } from './time-steps.ts';

const PREFIX = '/FewsWebServices/rest/fewspiservice';

const SERIES_ROUTES = [getTimeSeries, postTimeSeries];
const ROUTES = [
  ...SERIES_ROUTES,
  locations,
  parameters,
  qualifiers,
  filters,
  ensembleMembers,
  timeSteps,
  ratingCurves,
  flags,
  flagSources,
  timeZoneId,
  version,
];

// A client matches on these words, the slip in the second included.
const UNKNOWN = new Map([
  ['location', 'Some of the location ids do not exist.'],
  ['parameter', 'Some of the parameters do not exists.'],
  ['qualifier', NO_SERIES],
  ['source', NO_SERIES],
]);

/** The PI REST service of Delft-FEWS. */
export function fewsDoor(services: Services, settings: HttpSettings): (app: App) => Promise<void> {
  function add(app: App, url: string, route: Route, schema: object): void {
    app.route({
      method: route.method ?? 'GET',
      url,
      schema: { querystring: route.query, ...schema },
      ...(route.method && { bodyLimit: settings.uploadLimit, config: { rawBody: FORM_BODY } }),
      handler: (request, reply) => route.answer(request.query, { services, request, reply }),
    });
  }

  function routes(app: App): void {
    takeBytes(app);
    app.setErrorHandler(sendError);
    app.setNotFoundHandler(({ method, url }, reply) => {
      const text = `There is no route ${method} ${quote(url.split('?')[0])}. /docs lists them all.`;
      return sendText(reply.code(404), text);
    });
    app.setValidatorCompiler<z.ZodObject>(({ schema }) => (given: Record<string, string>) => ({
      value: parseQuery(schema, given),
    }));
    for (const route of ROUTES) add(app, `/v1/${route.path}`, route, descriptionOf(route));
    // Delft-FEWS appends to its server's URL, even if that lacks its last slash.
    for (const route of SERIES_ROUTES) add(app, `/v1${route.path}`, route, { hide: true });
  }

  return async (app) => {
    await app.register(routes, { prefix: PREFIX });
  };
}

function descriptionOf({ operationId, summary, mediaTypes }: Route): object {
  const answer = (description: string, types: readonly string[] = [TEXT_TYPE]): object => {
    const schemaOf = (type: string): z.ZodType =>
      type.endsWith('json') ? z.looseObject({}) : z.string();
    const content = Object.fromEntries(types.map((type) => [type, { schema: schemaOf(type) }]));
    return { description, content };
  };
  return {
    tags: ['Standards'],
    operationId,
    summary: `Delft-FEWS: ${summary}`,
    response: {
      200: answer('The document', mediaTypes),
      400: answer('Any refusal, an unknown id included'),
      401: answer('A valid token is needed'),
    },
  };
}

/** Plain text, with 400 for every refusal that is not about access. */
function sendError(error: unknown, request: FastifyRequest, reply: FastifyReply): FastifyReply {
  const { status, detail, faults } = failureOf(error, request);
  const opening = error instanceof NotFound ? UNKNOWN.get(error.kind) : undefined;
  const lines = [opening ? `${opening} ${detail}` : detail, ...faults.slice(1).map(describeFault)];
  if (status === 401) reply.header('www-authenticate', CHALLENGES);
  return sendText(reply.code([401, 403, 500].includes(status) ? status : 400), lines.join('\n'));
}
