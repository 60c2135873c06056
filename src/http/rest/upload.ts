import { z } from 'zod';
import { parsedText } from '../../errors/validate.ts';
import type { InputFile } from '../../formats/reading.ts';
import { fileOf } from '../../formats/text/file.ts';
import { Id, Interpolation, Text } from '../../hydro/series/identity.ts';
import { formatDuration } from '../../hydro/time/duration.ts';
import { formatTime, parseTime } from '../../hydro/time/iso.ts';
import { Step, TimeZone } from '../../hydro/time/schemas.ts';
import type { IngestReport } from '../../services/ingest/ingest.ts';
import type { Services } from '../../services/services.ts';
import { writerOf } from '../access.ts';
import { takeBytes } from '../bodies.ts';
import { problems } from '../problem.ts';
import type { App, HttpSettings } from '../types.ts';
import * as examples from './examples.ts';
import { repeatable, Switch } from './fields.ts';
import { takeMultipart } from './multipart.ts';
import { Moment, settingFields, Trace, traceJson, WriteId } from './traces.ts';

const IssuedAt = parsedText(
  (text) => (text === 'none' ? text : parseTime(text)),
  'a time with its offset, or none',
);

const Options = z.strictObject({
  location: Id.optional().describe('For series whose location the file does not state'),
  parameter: Id.optional().describe('Likewise the parameter'),
  qualifier: repeatable(Id).describe('Likewise the qualifiers'),
  source: Id.optional().describe('Likewise the source'),
  unit: Id.optional().describe("Likewise the unit. Default: the parameter's"),
  interpolation: Interpolation.optional().describe("Likewise. Default: the series' or parameter's"),
  step: Step.optional().describe('Likewise the time step, as an ISO 8601 duration'),
  issuedAt: IssuedAt.optional().describe(
    'Stores a forecast issued at this time. `none` stores a forecast file as the observed record',
  ),
  timeZone: TimeZone.optional().describe("For times without an offset. Default: the location's"),
  dateOrder: z.enum(['dmy', 'mdy']).optional().describe('For dates such as 03/04/2024'),
  dateOnly: z
    .enum(['start', 'end'])
    .optional()
    .describe('Whether a bare date means 00:00 or 24:00. Means, totals and extremes need it'),
  decimalMark: z.enum(['point', 'comma']).optional().describe('For numbers such as 1,234'),
  missing: repeatable(Text).describe('A text or number that stands for a missing value'),
  column: repeatable(Text).describe(
    'Reads a column as `header=parameter@qualifier [unit]`, or as `time`, `location` or `flag`. Other value columns are then left out',
  ),
  mapping: Id.optional().describe(
    "Translates the file's ids, units and flags, and gives defaults for these options",
  ),
  create: Switch.optional().describe('`false` refuses unknown locations and parameters'),
  convertDatum: Switch.optional().describe(
    "`true` subtracts the location's `elevation` from the values of parameters with `usesDatum`",
  ),
  dryRun: Switch.optional().describe('`true` checks and reports everything, and stores nothing'),
  fileName: Id.optional().describe('The name to log for a body that is not multipart'),
});

const Report = z
  .object({
    write: WriteId,
    series: z.array(
      Trace.extend({
        ...settingFields,
        points: z.int().describe('How many the file holds'),
        from: Moment,
        to: Moment,
        added: z.int().describe('How many of them are at new times'),
        replaced: z.int().describe('How many of them differ from the point that was stored'),
      }),
    ),
    created: z.object({
      locations: z.array(z.string()),
      parameters: z.array(z.string()),
      series: z.int(),
    }),
    warnings: z.array(z.string()),
  })
  .meta({ id: 'UploadReport', description: 'What was stored' });

const schema = {
  tags: ['Observations'],
  operationId: 'postObservations',
  summary: 'Store a file of time series, whole or not at all',
  description:
    'The format is recognised by the content. A point replaces any at the same time, and the same file sent twice changes nothing. In a multipart upload, options may also be form fields.',
  querystring: Options,
  response: { 200: Report, ...problems(403, 404, 409, 413) },
};

const rawBody = {
  'application/json': { schema: { $ref: '#/components/schemas/ObservationsInput' } },
  'text/csv': { schema: { type: 'string', examples: [examples.table] } },
  'application/xml': { schema: { type: 'string', description: 'WaterML or PI-XML' } },
  'multipart/form-data': {
    schema: { type: 'object', properties: { file: { type: 'string', format: 'binary' } } },
  },
};

export async function uploadRoute(
  app: App,
  { observations }: Services,
  { uploadLimit }: HttpSettings,
): Promise<void> {
  takeBytes(app);
  await takeMultipart(app, uploadLimit);
  const options = { schema, config: { rawBody }, bodyLimit: uploadLimit };
  app.post('/observations', options, async (request) => {
    const body = (request.body ?? []) as Buffer | InputFile[];
    const files = Array.isArray(body) ? body : [fileOf(body, request.query.fileName)];
    return reportJson(await observations.ingest(files, request.query, writerOf(request)));
  });
}

function reportJson({ write, series, created, warnings }: IngestReport): z.infer<typeof Report> {
  const traces = series.map(({ unit, interpolation, step, points: { times }, ...trace }) => ({
    ...traceJson(trace),
    unit,
    interpolation,
    step: step && formatDuration(step),
    points: times.length,
    from: formatTime(times[0]),
    to: formatTime(times[times.length - 1]),
    added: trace.added,
    replaced: trace.replaced,
  }));
  return { write, series: traces, created, warnings: [...warnings] };
}
