import { randomUUID } from 'node:crypto';
import Fastify, { type FastifyRequest, type FastifyServerOptions } from 'fastify';
import type { ZodTypeProvider } from 'fastify-type-provider-zod';
import type { z } from 'zod';
import { quote } from '../errors/faults.ts';
import { validate } from '../errors/validate.ts';
import type { Services } from '../services/services.ts';
import { guardRoutes } from './access.ts';
import { ignoreContentTypes } from './bodies.ts';
import { edrDoor } from './edr/door.ts';
import { failureOf } from './failures.ts';
import { fewsDoor } from './fews/door.ts';
import { describeRoutes } from './openapi.ts';
import { sendProblem } from './problem.ts';
import { restDoor } from './rest/door.ts';
import { sosDoors } from './sos/door.ts';
import { statusRoutes } from './status.ts';
import type { App, HttpSettings } from './types.ts';

// An id of 256 characters, each of four percent-encoded bytes.
const LONGEST_PATH_PARAMETER = 256 * 4 * 3;
const DEFINITION_LIMIT = 8 * 1024 * 1024;

/** The whole HTTP service, not yet listening. */
export async function buildApp(
  services: Services,
  settings: HttpSettings,
  logger: FastifyServerOptions['logger'] = false,
): Promise<App> {
  const app = Fastify({
    logger,
    genReqId: () => randomUUID(),
    bodyLimit: DEFINITION_LIMIT,
    routerOptions: { maxParamLength: LONGEST_PATH_PARAMETER, ignoreTrailingSlash: true },
    frameworkErrors: (error, request, reply) => void sendProblem(reply, failureOf(error, request)),
  }).withTypeProvider<ZodTypeProvider>();

  app.setValidatorCompiler<z.ZodType>(({ schema }) => (data) => ({
    value: validate(schema, data),
  }));
  // The compiler holds each handler to its response schema.
  app.setSerializerCompiler(() => (data) => JSON.stringify(data));
  app.setErrorHandler((error, request, reply) => sendProblem(reply, failureOf(error, request)));
  app.setNotFoundHandler(({ method, url }, reply) => {
    const detail = `There is no route ${method} ${quote(url.split('?')[0])}. /docs lists them all.`;
    return sendProblem(reply, { status: 404, detail, faults: [] });
  });

  app.decorateRequest('baseUrl', {
    getter(this: FastifyRequest) {
      return settings.publicUrl ?? `${this.protocol}://${this.host}`;
    },
  });
  app.addHook('onRequest', (_request, reply, done) => {
    reply.header('x-content-type-options', 'nosniff');
    done();
  });
  ignoreContentTypes(app);
  guardRoutes(app, services.access, settings);

  await describeRoutes(app, settings.publicUrl);
  statusRoutes(app, services);
  app.get('/', { config: { needs: 'nothing' }, schema: { hide: true } }, (request, reply) =>
    reply.redirect(`${request.baseUrl}/docs`),
  );
  await app.register(restDoor(services, settings), { prefix: '/v1' });
  await app.register(sosDoors(services, settings));
  await app.register(fewsDoor(services, settings));
  await app.register(edrDoor(services), { prefix: '/edr' });
  return app;
}
