import { z } from 'zod';
import { COVERAGE_JSON } from '../../formats/covjson/writer.ts';
import { VERSION } from '../version.ts';
import { JSON_TYPE } from './collection.ts';
import type { Operation } from './operations.ts';
import { PAGE_SIZE } from './query.ts';

export const OPENAPI_TYPE = 'application/vnd.oai.openapi+json;version=3.0';

const IN_QUERY = { in: 'query', style: 'form', explode: false };

const IN_PATH: Record<string, string> = {
  instanceId: 'An issue time, or `latest`',
  locationId: 'The id of a location, percent-encoded',
  itemId: 'The id of a location, percent-encoded',
};

const COMPONENTS = {
  // QGIS looks here for the size of a page.
  parameters: {
    limit: {
      name: 'limit',
      ...IN_QUERY,
      required: false,
      description: 'The most items in one page',
      schema: { type: 'integer', minimum: 1, ...PAGE_SIZE },
    },
  },
  schemas: {
    exception: {
      type: 'object',
      required: ['code', 'description'],
      properties: { code: { type: 'string' }, description: { type: 'string' } },
    },
  },
  securitySchemes: {
    bearer: { type: 'http', scheme: 'bearer' },
    basic: { type: 'http', scheme: 'basic', description: 'Any name, and the token as password' },
  },
};

/** The door's own paths in OpenAPI 3.0, the version that the standard asks for. */
export function apiDefinition(operations: readonly Operation[], url: string): object {
  return {
    openapi: '3.0.3',
    info: { title: 'Forebay: OGC API - Environmental Data Retrieval', version: VERSION },
    servers: [{ url }],
    security: [{}, { bearer: [] }, { basic: [] }],
    paths: Object.fromEntries(operations.map((one) => [one.path, { get: describe(one) }])),
    components: COMPONENTS,
  };
}

function describe({ path, operationId, summary, query, mediaTypes }: Operation): object {
  const content = mediaTypes.map((type): [string, object] => [
    type,
    { schema: { type: type.startsWith('text/') ? 'string' : 'object' } },
  ]);
  const exception = { [JSON_TYPE]: { schema: { $ref: '#/components/schemas/exception' } } };
  return {
    operationId,
    summary,
    parameters: [...pathParameters(path), ...queryParameters(query)],
    responses: {
      200: { description: summary, content: Object.fromEntries(content) },
      ...(mediaTypes.includes(COVERAGE_JSON) && { 204: { description: 'There are no points' } }),
      default: { description: 'The request failed', content: exception },
    },
  };
}

function pathParameters(path: string): object[] {
  return [...path.matchAll(/\{(\w+)\}/g)].map(([, name]) => ({
    name,
    in: 'path',
    required: true,
    description: IN_PATH[name],
    schema: { type: 'string' },
  }));
}

function queryParameters(query: z.ZodObject): object[] {
  return Object.entries<z.ZodType>(query.shape).map(([name, field]) => {
    if (name in COMPONENTS.parameters) return { $ref: `#/components/parameters/${name}` };
    const { description } = field;
    const required = !(field instanceof z.ZodOptional);
    return { name, ...IN_QUERY, required, description, schema: { type: 'string' } };
  });
}
