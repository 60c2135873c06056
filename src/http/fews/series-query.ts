import { z } from 'zod';
import { parsedText } from '../../errors/validate.ts';
import { parseDecimal } from '../../formats/xml/values.ts';
import { Id } from '../../hydro/series/identity.ts';
import { Time, TimeZone } from '../../hydro/time/schemas.ts';
import { A_STEP_OR_ID, parseStepOrId } from '../../hydro/time/time-step.ts';
import { count } from '../rest/fields.ts';
import { filterId, ids, toggle, withoutEffect, xmlOrJson } from './query.ts';

const time = (meaning: string): z.ZodOptional<typeof Time> => Time.optional().describe(meaning);

const Thinning = parsedText((text) => {
  const milliseconds = parseDecimal(text);
  return milliseconds !== undefined && milliseconds >= 0 ? milliseconds : undefined;
}, 'a number of milliseconds');

const ResamplingMethod = z.enum(['minimum', 'maximum', 'mean_over_time', 'sum', 'instantaneous'], {
  error: ({ input }) =>
    input === 'mean' ? 'A mean is weighted by time here. Ask for mean_over_time.' : undefined,
});

const Fields = z.object({
  filterId,
  locationIds: ids('Series at any of these locations'),
  parameterIds: ids('Series of any of these parameters'),
  moduleInstanceIds: ids('Series from any of these sources'),
  qualifierIds: ids('Series with any of these qualifiers; `none` for those without'),
  matchAsQualifierSet: toggle('Only series with exactly the qualifiers given'),
  timeStepId: Id.optional().describe('Only series with this step. It does not resample'),
  timeSeriesType: z
    .templateLiteral(
      [z.enum(['EXTERNAL', 'SIMULATED']), '_', z.enum(['HISTORICAL', 'FORECASTING'])],
      {
        error: 'Use EXTERNAL_ or SIMULATED_, followed by HISTORICAL or FORECASTING.',
      },
    )
    .optional()
    .describe('Stored (external) or computed (simulated) series; their record or their forecasts'),

  startTime: time('Default: 25 hours before `endTime`, or before now'),
  endTime: time('Default: 25 hours after `startTime`, or after now'),
  startCreationTime: time('Only series written to since then'),
  endCreationTime: time('Only series written to until then'),
  startForecastTime: time('Only forecasts issued since then'),
  endForecastTime: time('Only forecasts issued until then'),
  forecastCount: count(1, 2 ** 31 - 1)
    .optional()
    .describe('How many of the newest forecasts. Default: 1'),
  externalForecastTimes: z.array(Time).optional().describe('Only forecasts issued exactly then'),
  onlyForecasts: toggle('Leaves out the record'),
  ensembleId: Id.optional().describe('Only the members of this ensemble'),
  ensembleMemberId: Id.optional().describe('Only this member of `ensembleId`'),

  convertDatum: toggle("Adds the location's elevation, for parameters that use a datum"),
  useDisplayUnits: toggle("Converts to each parameter's display unit"),
  exportIdMap: Id.optional().describe('A mapping, in whose terms the query and the answer are'),
  resamplingTimeStepId: parsedText(parseStepOrId, A_STEP_OR_ID)
    .optional()
    .describe('Resamples to this ISO 8601 duration or stored time step'),
  resamplingMethod: ResamplingMethod.optional().describe("Default: by the series' interpolation"),
  thinning: Thinning.optional().describe('Milliseconds per pixel. Keeps peaks and gaps'),
  omitMissing: toggle('Leaves out missing events, and fills no steps'),
  omitEmptyTimeSeries: toggle('Leaves out series with no value in or around the period'),
  onlyManualEdits: toggle('Only events whose flag source is `MAN`'),
  onlyHeaders: toggle('Leaves out the events'),
  showStatistics: toggle('Adds the first and last time, the extremes and the count of the values'),
  showThresholds: toggle("Adds the series' thresholds"),
  showEnsembleMemberIds: toggle('Names members instead of numbering them'),
  useMilliseconds: toggle('Writes times with milliseconds'),
  timeZoneName: TimeZone.optional().describe('Writes times at one offset of this zone'),
  downloadAsFile: toggle('Has a browser save the answer'),
  showProducts: withoutEffect,
  importFromExternalDataSource: withoutEffect,
  ...xmlOrJson,
});

const PERIODS = [
  ['startTime', 'endTime'],
  ['startCreationTime', 'endCreationTime'],
  ['startForecastTime', 'endForecastTime'],
] as const;

const NEEDS = [
  ['ensembleMemberId', 'ensembleId'],
  ['resamplingMethod', 'resamplingTimeStepId'],
] as const;

export const SeriesQuery = Fields.superRefine((query, context) => {
  const refuse = (name: string, message: string): void => {
    context.addIssue({ code: 'custom', path: [name], message });
  };
  for (const [start, end] of PERIODS) {
    if ((query[start] ?? -Infinity) > (query[end] ?? Infinity))
      refuse(end, `It is before ${start}.`);
  }
  for (const [name, other] of NEEDS) {
    if (query[name] && !query[other]) refuse(name, `It needs ${other} too.`);
  }
});
export type SeriesQuery = z.output<typeof SeriesQuery>;
