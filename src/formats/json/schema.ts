import { z } from 'zod';
import { quote } from '../../errors/faults.ts';
import { checkedText } from '../../errors/validate.ts';
import { Id, Interpolation, Text } from '../../hydro/series/identity.ts';
import { parseTimestamp } from '../../hydro/time/iso.ts';
import { StepText, TimeText } from '../../hydro/time/schemas.ts';

const notAValue = ({ input }: { input?: unknown }): string | undefined => {
  if (input === undefined) return undefined;
  return typeof input === 'number'
    ? 'The number is too large to be stored.'
    : 'It must be a number without quotes, or null for a missing value.';
};

const notAFlag = ({ input }: { input?: unknown }): string =>
  `${typeof input === 'string' ? quote(input) : 'It'} is not a flag. Use a whole number from 0 to 9, or list it in a mapping.`;

export const PointJson = z.strictObject({
  time: checkedText(parseTimestamp, 'an ISO 8601 time, such as 2024-03-01T06:00:00Z').describe(
    'ISO 8601. Without an offset it is read in `timeZone`, else in the zone of the location',
  ),
  value: z.number({ error: notAValue }).nullable().describe('`null` is a missing value'),
  flag: z
    .int({ error: notAFlag })
    .min(0)
    .max(9)
    .optional()
    .describe(
      '0 to 2 reliable, 3 to 5 doubtful, 6 to 8 unreliable, 9 missing. With a `mapping`, its codes',
    ),
  flagSource: Text.optional().describe('Who or what set the flag'),
  comment: Text.optional(),
});

export const SeriesJson = z.strictObject({
  location: Id.optional().describe('Needed unless the request names the location'),
  parameter: Id.optional().describe('Needed unless the request names the parameter'),
  qualifiers: z.array(Id).optional().describe('A set that tells series of one parameter apart'),
  source: Id.optional().describe('The system or model that the values come from'),
  issuedAt: TimeText.optional().describe('Makes the points a forecast, issued at this time'),
  ensemble: Id.optional().describe('The ensemble that `member` belongs to'),
  member: Id.optional().describe('One trace of an ensemble forecast'),
  unit: Id.optional().describe("The unit of the values. Default: the parameter's"),
  interpolation: Interpolation.optional().describe(
    'How a value relates to the time around it. `mean`, `total`, `min` and `max` cover the interval that ends at the point',
  ),
  step: StepText.optional().describe('The time step, as an ISO 8601 duration'),
  warnings: z
    .array(z.string())
    .optional()
    .describe('What a user of these values must know. Ignored in an upload'),
  points: z.array(PointJson),
});

export const ObservationsJson = z.strictObject({ series: z.array(SeriesJson) });
