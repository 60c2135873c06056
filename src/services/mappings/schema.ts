import { z } from 'zod';
import { checkedText } from '../../errors/validate.ts';
import { MISSING } from '../../hydro/series/flags.ts';
import { Id, Interpolation, Text } from '../../hydro/series/identity.ts';
import { parseTime } from '../../hydro/time/iso.ts';
import { StepText, TimeZoneText } from '../../hydro/time/schemas.ts';

const IssuedAt = checkedText(
  (text) => (text === 'none' ? text : parseTime(text)),
  'a time with its offset, or none',
);

const Options = z
  .strictObject({
    location: Id,
    parameter: Id,
    qualifier: z.array(Id),
    source: Id,
    unit: Id,
    interpolation: Interpolation,
    step: StepText,
    issuedAt: IssuedAt,
    timeZone: TimeZoneText,
    dateOrder: z.enum(['dmy', 'mdy']),
    dateOnly: z.enum(['start', 'end']),
    decimalMark: z.enum(['point', 'comma']),
    missing: z.array(Text),
    column: z.array(Text),
    create: z.boolean(),
    convertDatum: z.boolean(),
  })
  .partial();

const IdRule = z.strictObject({
  external: Id.describe('The id in files'),
  internal: Id.describe('The id in Forebay'),
});
export type IdRule = z.infer<typeof IdRule>;

const qualifiers = z.array(Id).optional().describe('The qualifiers that it has in Forebay');
const unit = Id.optional().describe(
  'Its unit in files: assumed where an upload states none, and used in answers',
);

const ParameterRule = IdRule.extend({ qualifiers, unit });

const SeriesRule = z.strictObject({
  external: z.strictObject({ location: Id, parameter: Id }).describe('The pair in files'),
  internal: z
    .strictObject({ location: Id, parameter: Id, qualifiers })
    .describe('The series in Forebay'),
  unit,
});

const UnitRule = z.strictObject({
  external: Id.describe('The spelling in files'),
  internal: Id.describe('A unit that Forebay knows, or that a parameter is stored in'),
  factor: z
    .number()
    .refine((factor) => factor !== 0, 'It must not be 0.')
    .optional()
    .describe('internal = external × factor + offset. Default: 1'),
  offset: z.number().optional().describe('In the internal unit. Default: 0'),
});
export type UnitRule = z.infer<typeof UnitRule>;

const FlagRule = z.strictObject({
  external: z.union([Id, z.number()], 'Use text or a number.').describe('The code in files'),
  internal: z.int().min(0).max(MISSING).describe('The PI flag'),
});
export type FlagRule = z.infer<typeof FlagRule>;

export const Mapping = z.strictObject({
  name: Text.optional().describe('The name to show'),
  options: Options.optional().describe(
    "Defaults for the options of `POST /v1/observations`. The request's own win",
  ),
  locations: z.array(IdRule).optional().describe('Location ids'),
  parameters: z.array(ParameterRule).optional().describe('Parameter ids'),
  series: z
    .array(SeriesRule)
    .optional()
    .describe('Pairs of a location and a parameter. They win over `locations` and `parameters`'),
  qualifiers: z.array(IdRule).optional().describe('Qualifiers'),
  units: z.array(UnitRule).optional().describe('Units'),
  flags: z.array(FlagRule).optional().describe('Quality codes'),
  unmapped: z
    .enum(['keep', 'skip', 'refuse'])
    .default('keep')
    .describe(
      'What happens to a series with an id that is not listed: it keeps that id, is left out, or is refused. An empty list lets every id pass',
    ),
});
export type Mapping = z.infer<typeof Mapping>;

export const mappingExample: Mapping = {
  name: 'Dam telemetry',
  options: { timeZone: 'Europe/Lisbon', missing: ['-999'] },
  locations: [{ external: 'ALD01', internal: 'alder' }],
  parameters: [
    { external: 'HP', internal: 'level', unit: 'FEET' },
    { external: 'NG1', internal: 'opening', qualifiers: ['gate.1'] },
  ],
  units: [{ external: 'FEET', internal: 'ft' }],
  flags: [
    { external: 'G', internal: 0 },
    { external: 'Q', internal: 3 },
  ],
  unmapped: 'keep',
};
