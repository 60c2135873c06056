import type { FastifyRequest } from 'fastify';
import { z } from 'zod';
import { InvalidInput } from '../../errors/refusals.ts';
import type { InputFile } from '../../formats/reading.ts';
import { fileOf } from '../../formats/text/file.ts';
import type { Services } from '../../services/services.ts';
import { writerOf } from '../access.ts';
import { takeBytes } from '../bodies.ts';
import { problems } from '../problem.ts';
import type { App } from '../types.ts';
import * as examples from './examples.ts';
import { Switch } from './fields.ts';
import { takeMultipart } from './multipart.ts';
import { WriteId } from './traces.ts';

const LARGEST_UPLOAD = 8 * 1024 * 1024;

const Ids = z.array(z.string());

const Report = z
  .object({
    write: WriteId,
    created: Ids,
    replaced: Ids,
    unchanged: Ids,
    ignored: z
      .array(
        z.object({
          item: z.string().describe('The element or attribute'),
          effect: z.string().describe('What becomes of it'),
          in: Ids.describe('The definitions that have it'),
        }),
      )
      .describe('What the file holds that has no meaning here'),
  })
  .meta({ id: 'ConfigurationReport', description: 'What was stored' });

const dryRun = Switch.optional().describe('`true` checks and reports all, and stores nothing');
const response = { 200: Report, ...problems(403, 409, 413) };

const filters = {
  tags: ['Filters'],
  operationId: 'postFilters',
  summary: 'Store the filters of a Delft-FEWS Filters.xml, all or none',
  querystring: z.strictObject({
    locationSets: z
      .enum(['attribute', 'any'])
      .optional()
      .describe(
        'What a location set stands for. Default, `attribute`: the locations whose attribute `locationSets` holds its id. `any`: every location',
      ),
    dryRun,
  }),
  response,
};

const timeSteps = {
  tags: ['Time steps'],
  operationId: 'postTimeSteps',
  summary: 'Store the time steps of a Delft-FEWS TimeSteps.xml, all or none',
  querystring: z.strictObject({ dryRun }),
  response,
};

/** Uploads of Delft-FEWS configuration files. They need a scope without the JSON parser. */
export async function configurationRoutes(app: App, services: Services): Promise<void> {
  takeBytes(app);
  await takeMultipart(app, LARGEST_UPLOAD);

  app.post('/filters', { schema: filters, config: xmlBody(examples.filtersXml) }, (request) =>
    services.filters.upload(fileIn(request), { ...request.query, actor: writerOf(request) }),
  );
  app.post(
    '/time-steps',
    { schema: timeSteps, config: xmlBody(examples.timeStepsXml) },
    (request) =>
      services.timeSteps.upload(fileIn(request), { ...request.query, actor: writerOf(request) }),
  );
}

function xmlBody(example: string): { rawBody: Record<string, { schema: object }> } {
  const file = { type: 'string', format: 'binary' };
  return {
    rawBody: {
      'application/xml': { schema: { type: 'string', examples: [example] } },
      'multipart/form-data': { schema: { type: 'object', properties: { file } } },
    },
  };
}

function fileIn(request: FastifyRequest): InputFile {
  const body = (request.body ?? []) as Buffer | InputFile[];
  if (!Array.isArray(body)) return fileOf(body);
  if (body.length === 1) return body[0];
  throw new InvalidInput(`Send one XML file as the body. This request has ${body.length}.`);
}
