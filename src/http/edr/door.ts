import { STATUS_CODES } from 'node:http';
import type { FastifyReply } from 'fastify';
import { quote } from '../../errors/faults.ts';
import type { Services } from '../../services/services.ts';
import { CHALLENGES } from '../access.ts';
import { failureOf, type Failure } from '../failures.ts';
import type { App } from '../types.ts';
import { sendJson } from './operations.ts';
import { parseQuery } from './query.ts';
import { collectionUrl, instanceScope, recordScope, type Scope } from './scope.ts';
import { OPERATIONS } from './service.ts';

interface Route {
  Params: { instanceId?: string; '*'?: string };
}

/** OGC API - Environmental Data Retrieval. Its routes are described by `/edr/api`. */
export function edrDoor(services: Services): (app: App) => void {
  return (app) => {
    app.setErrorHandler((error, request, reply) => sendException(reply, failureOf(error, request)));
    app.setNotFoundHandler(({ method, url }, reply) => {
      const detail = `There is no route ${method} ${quote(url.split('?')[0])}. /edr/api lists them.`;
      return sendException(reply, { status: 404, detail, faults: [] });
    });
    // JSON has no charset, and clients tell its formats apart by the exact type.
    app.addHook('onSend', (_request, reply, payload, done) => {
      const type = String(reply.getHeader('content-type'));
      if (type.includes('json; charset')) reply.type(type.split(';')[0]);
      done(null, payload);
    });

    for (const operation of OPERATIONS) {
      app.get<Route>(routeOf(operation.path), { schema: { hide: true } }, (request, reply) => {
        const { instanceId, '*': id = '' } = request.params;
        const url = collectionUrl(request.baseUrl);
        const scope = async (): Promise<Scope> =>
          instanceId === undefined
            ? recordScope(services, url)
            : instanceScope(services, url, instanceId);
        return operation.answer({ reply, id, scope }, parseQuery(operation.query, request.url));
      });
    }
  };
}

/** A location's id takes the rest of the path, since QGIS sends the slashes in it as they are. */
function routeOf(path: string): string {
  return path.replace('{instanceId}', ':instanceId').replace(/\{\w+\}$/, '*');
}

function sendException(reply: FastifyReply, { status, detail }: Failure): FastifyReply {
  if (status === 401) reply.header('www-authenticate', CHALLENGES);
  const code = STATUS_CODES[status]?.replaceAll(' ', '');
  return sendJson(reply.code(status), { code, description: detail });
}
