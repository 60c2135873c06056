import type { FastifyReply } from 'fastify';
import { z } from 'zod';
import { parsedText } from '../../errors/validate.ts';
import { writeBalanceCsv } from '../../formats/balance/csv.ts';
import { writeBalanceJson } from '../../formats/balance/json.ts';
import { Method, Negatives } from '../../hydro/reservoir/schema.ts';
import { Id } from '../../hydro/series/identity.ts';
import { parseTime } from '../../hydro/time/iso.ts';
import { Offset } from '../../hydro/time/schemas.ts';
import type { BalanceQuery, BalanceResult } from '../../services/balances/balances.ts';
import type { Services } from '../../services/services.ts';
import { problems } from '../problem.ts';
import { sendOutput } from '../stream.ts';
import type { App, HttpSettings } from '../types.ts';
import { IdentifiedReservoir } from './definitions.ts';
import { inEveryFormat, writerFor } from './documents.ts';
import * as examples from './examples.ts';
import { asOf, format, IdParam, repeatable, timeZone } from './fields.ts';
import { checkStepOptions, from, periodOf, StepOrId, to } from './period.ts';
import { Moment } from './traces.ts';

const Query = z.strictObject({
  from: from.optional(),
  to: to.optional(),
  step: StepOrId.optional().describe(
    'A row at each step: a duration such as `P1D`, or the id of a stored time step. Default: one at each reading',
  ),
  offset: Offset.optional().describe('Shifts the steps: `PT9H` ends each day at 09:00'),
  method: Method.default('integral').describe(
    'Whether flows are means over each interval, or those at its end',
  ),
  negatives: Negatives.default('keep').describe('Whether a negative inflow is kept or set to 0'),
  timeZone,
  asOf,
  format,
});

const IssuedAt = parsedText(
  (text) => (text === 'latest' ? ('latest' as const) : parseTime(text)),
  'a time with its offset, or latest',
);

const amount = (description: string): z.ZodType => z.number().nullable().describe(description);

const Row = z.object({
  time: Moment.describe('The end of the interval that the row covers'),
  interval: amount('s'),
  level: amount('m'),
  storage: amount('m3'),
  storageChange: amount('m3, with what the banks take up'),
  inflow: amount('m3/s: storageChange / interval + outflow + loss − gain'),
  outflow: amount('m3/s'),
  loss: amount('m3/s'),
  gain: amount('m3/s'),
  components: z.record(z.string(), amount('m3/s')),
  flag: z.int().describe('0 reliable, 3 doubtful, 9 no inflow'),
  reasons: z.array(z.string()).optional().describe('Why a row is incomplete, doubtful or negative'),
});

const volume = amount('m3');

const BalanceTable = z
  .object({
    reservoir: z.string().nullable(),
    issuedAt: Moment.optional(),
    ensemble: z.string().optional(),
    member: z.string().optional(),
    method: Method,
    units: z.record(z.string(), z.string()),
    rows: z.array(Row),
    totals: z
      .object({
        inflow: volume,
        outflow: volume,
        loss: volume,
        gain: volume,
        storageChange: volume,
      })
      .describe('Over the rows that have an inflow'),
    warnings: z.array(z.string()),
  })
  .meta({ id: 'Balance' });

const common = {
  tags: ['Balance'],
  description: 'JSON and CSV give a table. The other formats give the `balance.*` series.',
  querystring: Query,
  response: { ...inEveryFormat('The balance', BalanceTable), ...problems(404, 409, 413) },
};

const ofStored = {
  ...common,
  operationId: 'getBalance',
  summary: 'Compute the water balance of a stored reservoir',
  params: IdParam,
  querystring: Query.extend({
    issuedAt: IssuedAt.optional().describe(
      'The balance of the newest forecast issued by this time, or of the `latest`',
    ),
    ensemble: repeatable(Id).describe('Tells apart ensembles that share a member name'),
    member: repeatable(Id).describe('The member of that forecast, if it has several'),
  }),
};

const ofInline = {
  ...common,
  operationId: 'postBalance',
  summary: 'Compute a water balance from the request alone, and store nothing',
  body: z
    .strictObject({
      reservoir: IdentifiedReservoir,
      // The JSON reader checks the series, many times faster than a schema could.
      series: z
        .array(z.unknown())
        .describe('As in `POST /v1/observations`; `location` is optional'),
    })
    .meta({ examples: [examples.balance] }),
};

export function balanceRoutes(app: App, { balances }: Services, settings: HttpSettings): void {
  app.get('/reservoirs/:id/balance', { schema: ofStored }, async ({ params, query }, reply) => {
    const { issuedAt, ensemble: ensembles, member: members } = query;
    const wanted = { ...balanceQueryOf(query), issuedAt, ensembles, members };
    return sendBalance(reply, query.format, await balances.ofStored(params.id, wanted));
  });

  const options = { config: { needs: 'read' }, bodyLimit: settings.uploadLimit } as const;
  app.post('/balance', { ...options, schema: ofInline }, async ({ body, query }, reply) => {
    const { id, ...reservoir } = body.reservoir;
    const inline = { id, reservoir, series: body.series };
    return sendBalance(reply, query.format, await balances.ofInline(inline, balanceQueryOf(query)));
  });
}

function balanceQueryOf(query: z.infer<typeof Query>): BalanceQuery {
  checkStepOptions(query);
  const { step, offset, method, negatives, timeZone, asOf } = query;
  return { step, offset, method, negatives, timeZone, asOf, period: periodOf(query) };
}

const TABLE_WRITERS = new Map([
  ['json', writeBalanceJson],
  ['csv', writeBalanceCsv],
]);

function sendBalance(
  reply: FastifyReply,
  format: string | undefined,
  result: BalanceResult,
): Promise<never> {
  const writer = writerFor(reply.request, format);
  const output = TABLE_WRITERS.get(writer.name)?.(result.table) ?? writer.write(result.series);
  return sendOutput(reply.header('vary', 'accept'), writer.mediaTypes[0], output);
}
