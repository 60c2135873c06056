import { z } from 'zod';
import { invalid } from '../../errors/faults.ts';
import { formatTime, parseTime } from '../../hydro/time/iso.ts';
import type { Services } from '../../services/services.ts';
import { problems } from '../problem.ts';
import type { App } from '../types.ts';
import { asOf } from './fields.ts';
import { pageOf, pageSchema, paging } from './paging.ts';
import { Moment } from './traces.ts';

const Write = z
  .object({
    id: z.int(),
    at: Moment.describe('When it took effect. As `asOf`, it gives the state just after it'),
    actor: z.string().describe('Who made it'),
    action: z.string().meta({ examples: ['post-observations', 'put-reservoir'] }),
    subject: z.string().nullable().describe('The id of the definition or series'),
    file: z.string().nullable(),
    added: z.int().describe('Points at new times'),
    replaced: z.int().describe('Points that got another value, flag or note'),
    removed: z.int(),
  })
  .meta({ id: 'Write' });

const schema = {
  tags: ['Writes'],
  operationId: 'listWrites',
  summary: 'List the changes, latest first',
  querystring: z.strictObject({ ...paging, asOf }),
  response: { 200: pageSchema(Write), ...problems() },
};

export function writeRoutes(app: App, services: Services): void {
  app.get('/writes', { schema }, async (request) => {
    const { cursor, limit } = request.query;
    const asOf = cursor === undefined ? request.query.asOf : timeIn(cursor);
    return pageOf(request, await services.writes({ asOf, limit: limit + 1 }), {
      limit,
      placeOf: ({ at }) => formatTime(at - 1),
      itemOf: (write) => ({ ...write, at: formatTime(write.at) }),
    });
  });
}

function timeIn(cursor: string): number {
  const time = parseTime(cursor);
  if (time === undefined) throw invalid({ path: 'cursor', message: 'It is from another list.' });
  return time;
}
