import { z } from 'zod';
import { parsedText } from '../../errors/validate.ts';
import { ObservationsJson } from '../../formats/json/schema.ts';
import { parseEnsembleStatistic } from '../../hydro/series/ensemble.ts';
import { Id, Interpolation, isId } from '../../hydro/series/identity.ts';
import { parseTime } from '../../hydro/time/iso.ts';
import { Offset } from '../../hydro/time/schemas.ts';
import type { PerParameter, TraceSelection } from '../../services/observations/query.ts';
import type { Services } from '../../services/services.ts';
import { writerOf } from '../access.ts';
import { problems } from '../problem.ts';
import { sendOutput } from '../stream.ts';
import type { App } from '../types.ts';
import { inEveryFormat, writerFor } from './documents.ts';
import * as examples from './examples.ts';
import { asOf, count, format, repeatable, selectionOf, selectors, timeZone } from './fields.ts';
import { checkStepOptions, from, periodOf, StepOrId, to } from './period.ts';
import { Trace, traceJson, WriteId } from './traces.ts';

const Observations = ObservationsJson.meta({
  id: 'Observations',
  examples: [examples.observations],
});

const IssuedAt = parsedText(
  (text) => (['latest', 'all', 'none'] as const).find((word) => word === text) ?? parseTime(text),
  'a time with its offset, or latest, all or none',
);

/** `value` or `parameter:value`. An id may hold a colon, so the last one divides. */
function perParameter<Value>(
  parse: (text: string) => Value | undefined,
  expected: string,
): z.ZodType<PerParameter<Value>> {
  return parsedText((text) => {
    const colon = text.lastIndexOf(':');
    const value = parse(text.slice(colon + 1));
    const parameter = colon < 0 ? undefined : text.slice(0, colon);
    return value === undefined ? undefined : { parameter, value };
  }, expected);
}

const Statistic = perParameter(
  (text) => Interpolation.safeParse(text).data,
  `a statistic. Use one of: ${Interpolation.options.join(', ')}`,
);
const EnsembleStatistic = parsedText((name) => {
  const statistic = parseEnsembleStatistic(name);
  return statistic && { name, statistic };
}, 'an ensemble statistic. Use mean, min, median, max, or a percentile such as p90');
const Unit = perParameter((text) => (isId(text) ? text : undefined), 'a unit');

const Selectors = z.strictObject({
  ...selectors,
  from: from.optional(),
  to: to.optional(),
  issuedAt: IssuedAt.optional().describe(
    'A time: the newest forecast issued by then. `latest`: the newest forecast. `all`: every forecast and the observed record. `none`: the observed record. Default: the observed record and the newest forecast',
  ),
  ensemble: repeatable(Id).describe('Only members of these ensembles'),
  member: repeatable(Id).describe('Only these ensemble members'),
  timeZone,
});

function traceSelectionOf(query: z.infer<typeof Selectors> & { asOf?: number }): TraceSelection {
  const { issuedAt, ensemble: ensembles, member: members, timeZone } = query;
  return { ...selectionOf(query), issuedAt, ensembles, members, timeZone, period: periodOf(query) };
}

const read = {
  tags: ['Observations'],
  operationId: 'getObservations',
  summary: 'Read stored, forecast and computed series',
  querystring: Selectors.extend({
    last: count(1, 10_000_000).optional().describe('Only the last points of each series'),
    step: StepOrId.optional().describe(
      'Resamples to an ISO 8601 duration, aligned to the calendar, or to the stored time step of this id',
    ),
    offset: Offset.optional().describe('Shifts the steps: `PT9H` ends each day at 09:00'),
    statistic: repeatable(Statistic).describe(
      "What each step gives, as `max`, or `level:max` for one parameter. Default: the series' interpolation",
    ),
    ensembleStatistic: repeatable(EnsembleStatistic).describe(
      'Gives `mean`, `min`, `median`, `max` or a percentile such as `p90` in place of the members',
    ),
    maxPoints: count(2, 100_000).optional().describe('Thins each series, keeping its peaks'),
    unit: repeatable(Unit).describe(
      'Converts the values, as `ft`, or `level:ft` for one parameter',
    ),
    mapping: Id.optional().describe("Selects and answers in this mapping's ids, units and flags"),
    asOf,
    format,
  }),
  response: { ...inEveryFormat('The series', Observations), ...problems(404, 409, 413) },
};

const Removal = z.object({
  write: WriteId,
  series: z.array(Trace.extend({ removed: z.int().describe('How many points were removed') })),
});

const remove = {
  tags: ['Observations'],
  operationId: 'deleteObservations',
  summary: 'Remove stored points',
  description:
    'Without `issuedAt`, `ensemble` or `member` it leaves forecasts alone. The points stay in the history, where `asOf` finds them.',
  querystring: Selectors.extend({ from, to }),
  response: { 200: Removal.describe('What was removed'), ...problems(403, 404, 409) },
};

export function observationRoutes(app: App, { observations }: Services): void {
  app.get('/observations', { schema: read }, async (request, reply) => {
    const { query } = request;
    checkStepOptions(query);
    const { step, offset, last, maxPoints, asOf, statistic: statistics, unit: units } = query;
    const shaping = {
      step,
      offset,
      statistics,
      last,
      maxPoints,
      units,
      asOf,
      ensembleStatistics: query.ensembleStatistic,
    };
    const document = await observations.read(
      { ...traceSelectionOf(query), ...shaping },
      query.mapping,
    );
    const writer = writerFor(request, query.format);
    return sendOutput(reply.header('vary', 'accept'), writer.mediaTypes[0], writer.write(document));
  });

  app.delete('/observations', { schema: remove }, async (request) => {
    const selection = traceSelectionOf(request.query);
    const { write, result } = await observations.remove(selection, writerOf(request));
    return {
      write,
      series: result.map((trace) => ({ ...traceJson(trace), removed: trace.removed })),
    };
  });
}
