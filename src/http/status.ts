import { collectDefaultMetrics, Histogram, Registry } from 'prom-client';
import { z } from 'zod';
import type { Services } from '../services/services.ts';
import { Problem, sendProblem } from './problem.ts';
import type { App } from './types.ts';

const Status = z.object({ status: z.literal('ok') });
const OK = { status: 'ok' } as const;
const tags = ['Service'];
const config = { needs: 'nothing' } as const;

const health = {
  tags,
  operationId: 'getHealth',
  summary: 'Whether the process is alive',
  response: { 200: Status.describe('It is') },
};

const ready = {
  tags,
  operationId: 'getReadiness',
  summary: 'Whether start-up has finished and the database answers',
  response: { 200: Status.describe('Both hold'), 503: Problem },
};

const metrics = {
  tags,
  operationId: 'getMetrics',
  summary: 'Request times and process figures, for Prometheus',
  response: {
    200: { description: 'The metrics', content: { 'text/plain': { schema: z.string() } } },
  },
};

/** It must come before the routes whose requests it times. */
export function statusRoutes(app: App, services: Services): void {
  app.get('/health', { config, schema: health }, () => OK);

  app.get('/ready', { config, schema: ready }, async (request, reply) => {
    try {
      await services.ping();
      return OK;
    } catch (error) {
      request.log.warn({ err: error }, 'The database does not answer');
      return sendProblem(reply, {
        status: 503,
        detail: 'The database does not answer.',
        faults: [],
      });
    }
  });

  const registry = timeRequests(app);
  app.get('/metrics', { schema: metrics }, async (_request, reply) =>
    reply.type(registry.contentType).send(await registry.metrics()),
  );
}

function timeRequests(app: App): Registry {
  const registry = new Registry();
  collectDefaultMetrics({ register: registry });
  const durations = new Histogram({
    name: 'forebay_request_duration_seconds',
    help: 'The time from a request to the end of its answer',
    labelNames: ['method', 'route', 'status'],
    registers: [registry],
  });
  app.addHook('onResponse', ({ method, routeOptions }, { statusCode, elapsedTime }, done) => {
    const labels = { method, route: routeOptions.url ?? 'unknown', status: statusCode };
    durations.observe(labels, elapsedTime / 1000);
    done();
  });
  return registry;
}
