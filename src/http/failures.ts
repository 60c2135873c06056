import type { FastifyRequest } from 'fastify';
import {
  Conflict,
  Forbidden,
  NotFound,
  Outdated,
  Refusal,
  TooLarge,
  Unauthenticated,
  type Fault,
} from '../errors/refusals.ts';

/** An error as a client may hear of it. Each door puts it in its own protocol's form. */
export interface Failure {
  readonly status: number;
  readonly detail: string;
  readonly faults: readonly Fault[];
}

const STATUSES = [
  [Unauthenticated, 401],
  [Forbidden, 403],
  [NotFound, 404],
  [Conflict, 409],
  [Outdated, 412],
  [TooLarge, 413],
] as const;

export function failureOf(error: unknown, request: FastifyRequest): Failure {
  if (error instanceof Refusal) {
    const status = STATUSES.find(([kind]) => error instanceof kind)?.[1] ?? 400;
    return { status, detail: error.message, faults: error.faults };
  }
  if (isClientError(error)) {
    const limit = `The body is larger than the limit of ${request.routeOptions.bodyLimit} bytes.`;
    const detail = error.statusCode === 413 ? limit : error.message;
    return { status: error.statusCode, detail, faults: [] };
  }
  // Its text may hold SQL or paths, so the client gets only the id under which it is logged.
  request.log.error({ err: error }, 'The request failed');
  const detail = `The server failed. Its log has the cause under the id ${request.id}.`;
  return { status: 500, detail, faults: [] };
}

/** What Fastify itself refuses: a malformed URL, or a body of the wrong length. */
function isClientError(error: unknown): error is Error & { statusCode: number } {
  const status = error instanceof Error && 'statusCode' in error ? Number(error.statusCode) : NaN;
  return status >= 400 && status < 500;
}
