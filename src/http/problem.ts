import { STATUS_CODES } from 'node:http';
import type { FastifyReply } from 'fastify';
import { z } from 'zod';
import type { Failure } from './failures.ts';

const PROBLEM_JSON = 'application/problem+json';

export const Problem = z
  .object({
    type: z.string(),
    title: z.string(),
    status: z.int(),
    detail: z.string().describe('What is wrong, and what to do about it'),
    errors: z
      .array(
        z.object({
          path: z.string().optional().describe('The field or parameter'),
          line: z.int().optional().describe('The line of the file'),
          message: z.string(),
        }),
      )
      .optional(),
  })
  .meta({
    id: 'Problem',
    description: 'An RFC 9457 problem document',
    examples: [
      {
        type: 'about:blank',
        title: 'Bad Request',
        status: 400,
        detail: 'components[0].width: It must be above 0, but is -4.',
        errors: [{ path: 'components[0].width', message: 'It must be above 0, but is -4.' }],
      },
    ],
  });

export function sendProblem(
  reply: FastifyReply,
  { status, detail, faults }: Failure,
): FastifyReply {
  // Offering Basic here would make browsers ask for a password.
  if (status === 401) reply.header('www-authenticate', 'Bearer realm="Forebay"');
  const title = STATUS_CODES[status];
  const errors = faults.length > 0 ? faults : undefined;
  return reply
    .code(status)
    .type(PROBLEM_JSON)
    .send(JSON.stringify({ type: 'about:blank', title, status, detail, errors }));
}

const MEANINGS = {
  400: 'The request is not valid. Nothing was stored',
  401: 'A valid token is needed',
  403: 'A change came with Basic credentials from another site',
  404: 'An id names nothing',
  409: 'The request contradicts what is stored',
  412: '`If-Match` or `If-None-Match` does not hold',
  413: 'The body, or the answer asked for, is past a limit',
} as const;

/** A route's error answers, for its schema. Every route can give 400 and 401. */
export function problems(...statuses: (keyof typeof MEANINGS)[]): object {
  const content = { [PROBLEM_JSON]: { schema: Problem } };
  const all = [400, 401, ...statuses] as const;
  return Object.fromEntries(
    all.map((status) => [status, { description: MEANINGS[status], content }]),
  );
}
