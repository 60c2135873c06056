import swagger, { type SwaggerTransform, type SwaggerTransformObject } from '@fastify/swagger';
import swaggerUi from '@fastify/swagger-ui';
import { jsonSchemaTransform, jsonSchemaTransformObject } from 'fastify-type-provider-zod';
import { needOf } from './access.ts';
import type { App } from './types.ts';
import { VERSION } from './version.ts';

const WITH_TOKEN: Record<string, string[]>[] = [{ bearer: [] }, { basic: [] }];
const SECURITY = { nothing: [], read: [{}, ...WITH_TOKEN], write: WITH_TOKEN };

const TAGS = {
  Observations: 'Time series in and out, in every format',
  Balance: 'The water balance, computed on request',
  Reservoirs: 'Storage curves and outlets',
  Locations: 'Where series are measured',
  Parameters: 'What series measure, and in which unit',
  Series: 'The catalogue of stored and computed series',
  Filters: 'Named selections of series',
  'Time steps': 'Named steps, such as dekads and water years',
  Mappings: 'Ids, units and flags as other systems know them',
  Writes: 'The log of changes',
  Standards: 'OGC SOS 2.0 and Delft-FEWS',
  Service: 'The state of the server',
};

/** Serves `/openapi.json` and `/docs`. It must come before the routes that it describes. */
export async function describeRoutes(app: App, publicUrl: string | undefined): Promise<void> {
  await app.register(swagger, {
    openapi: {
      openapi: '3.1.0',
      info: {
        title: 'Forebay',
        version: VERSION,
        description: 'Stores reservoir time series, computes the water balance, and serves both.',
        license: { name: 'MIT', identifier: 'MIT' } as { name: string },
      },
      servers: [{ url: publicUrl ?? '/' }],
      tags: Object.entries(TAGS).map(([name, description]) => ({ name, description })),
      components: {
        securitySchemes: {
          bearer: { type: 'http', scheme: 'bearer' },
          basic: {
            type: 'http',
            scheme: 'basic',
            description: 'Any name, and the token as password',
          },
        },
      },
    },
    transform: describeRoute,
    transformObject: withUsedSchemas,
  });
  await app.register(async (open) => {
    open.addHook('onRoute', (route) => {
      route.config = { ...route.config, needs: 'nothing' };
    });
    open.get('/openapi.json', { schema: { hide: true } }, () => app.swagger());
    await open.register(swaggerUi, {
      routePrefix: '/docs',
      indexPrefix: publicUrl && new URL(publicUrl).pathname.replace(/\/$/, ''),
      theme: { title: 'Forebay API' },
      uiConfig: { layout: 'BaseLayout', deepLinking: true },
    });
  });
}

const describeRoute: SwaggerTransform = (input) => {
  const { schema, url } = jsonSchemaTransform(input);
  const { method, config } = input.route;
  const security = SECURITY[needOf(String(method), config?.needs)];
  const body = config?.rawBody && { body: { content: config.rawBody } };
  return { schema: { ...schema, ...body, security }, url };
};

/** Each named schema is generated in an input and an output form, and few are needed in both. */
const withUsedSchemas: SwaggerTransformObject = (input) => {
  const document = jsonSchemaTransformObject(input);
  if (!('components' in document) || !document.components?.schemas) return document;
  const { paths, components } = document;
  const schemas: Record<string, unknown> = components.schemas ?? {};
  const used = new Map<string, unknown>();
  const collect = (part: unknown): void => {
    for (const [, name] of JSON.stringify(part).matchAll(/"#\/components\/schemas\/(\w+)"/g)) {
      if (used.has(name)) continue;
      used.set(name, schemas[name]);
      collect(schemas[name]);
    }
  };
  collect(paths);
  const sorted = Object.fromEntries([...used].sort(([a], [b]) => (a < b ? -1 : 1)));
  return { ...document, components: { ...components, schemas: sorted } } as typeof document;
};
