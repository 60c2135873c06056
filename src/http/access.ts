import type { FastifyRequest } from 'fastify';
import { Forbidden, Unauthenticated } from '../errors/refusals.ts';
import type { Access } from '../services/access.ts';
import type { App, HttpSettings, Need } from './types.ts';

const LOOPBACK = /^(localhost|127(\.\d{1,3}){3}|::1|\[::1\])$/i;
const FORWARDING = /^(forwarded|via|x-forwarded-.*|x-real-ip)$/;
const SEND_IT = 'Send it as "Authorization: Bearer <token>", or as the password of Basic.';

/** For the 401 of a standard door. Delft-FEWS sends its password only after a challenge for Basic. */
export const CHALLENGES = ['Basic realm="Forebay"', 'Bearer realm="Forebay"'];

export function needOf(method: string, stated: Need | undefined): Need {
  return stated ?? (method === 'GET' || method === 'HEAD' ? 'read' : 'write');
}

/** Checks every request, on every door, before its body is read. */
export function guardRoutes(app: App, access: Access, settings: HttpSettings): void {
  app.decorateRequest('holder');
  app.addHook('onRequest', async (request) => {
    const need = needOf(request.method, request.routeOptions.config.needs);
    if (need === 'nothing' || request.is404) return;
    const token = tokenOf(request);
    if (token !== undefined) {
      request.holder = await access.holderOf(token);
      if (request.holder === undefined) throw new Unauthenticated('The token is not valid.');
    }
    if (need === 'write') writerOf(request);
    else if (token === undefined && !mayReadFreely(request, settings)) {
      throw new Unauthenticated(`Reading needs a token here. ${SEND_IT}`);
    }
  });
}

/** Who makes a change. It refuses a request that may not make one. */
export function writerOf({ holder, headers, baseUrl }: FastifyRequest): string {
  if (holder === undefined) throw new Unauthenticated(`A change needs a token. ${SEND_IT}`);
  // A browser adds remembered Basic credentials to a request that any other site makes it send.
  const { origin, authorization = '' } = headers;
  const isForeign = origin !== undefined && origin !== URL.parse(baseUrl)?.origin;
  if (isForeign && /^basic /i.test(authorization)) {
    throw new Forbidden(
      'A change with Basic credentials cannot come from another site. Use Bearer.',
    );
  }
  return holder;
}

function tokenOf({ headers: { authorization } }: FastifyRequest): string | undefined {
  if (authorization === undefined) return undefined;
  const [, scheme = '', credentials = ''] = /^(\w+) +(.*)$/.exec(authorization) ?? [];
  if (scheme.toLowerCase() === 'bearer') return credentials;
  if (scheme.toLowerCase() !== 'basic') throw new Unauthenticated(`No token was found. ${SEND_IT}`);
  const pair = Buffer.from(credentials, 'base64').toString();
  return pair.slice(pair.indexOf(':') + 1);
}

/** Whether a plain request from this machine may read without a token. */
export function isOpenLocally({ readAccess, host, publicUrl }: HttpSettings): boolean {
  return readAccess ? readAccess === 'public' : LOOPBACK.test(host) && publicUrl === undefined;
}

function mayReadFreely(request: FastifyRequest, settings: HttpSettings): boolean {
  if (settings.readAccess === 'public') return true;
  // The Host header keeps out a web page whose own name has been pointed at this machine.
  return (
    isOpenLocally(settings) &&
    LOOPBACK.test(request.hostname) &&
    !Object.keys(request.headers).some((name) => FORWARDING.test(name))
  );
}
