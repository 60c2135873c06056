import { z } from 'zod';
import type { Reservoir } from '../../hydro/reservoir/schema.ts';
import { Id, Interpolation, Text } from '../../hydro/series/identity.ts';
import { TimeZoneText } from '../../hydro/time/schemas.ts';
import type { Kind } from '../../store/definitions.ts';

const Attribute = z.union([Text, z.number(), z.boolean()]);

const Attributes = z
  .record(Id, z.union([Attribute, z.array(Attribute)], 'Use text, a number, a boolean or a list.'))
  .describe('Facts of your own. Each is text, a number, a boolean or a list of those');

export const Location = z
  .strictObject({
    name: Text.optional().describe('The name to show'),
    latitude: z.number().min(-90).max(90).optional().describe('Degrees north, WGS 84'),
    longitude: z.number().min(-180).max(180).optional().describe('Degrees east, WGS 84'),
    elevation: z.number().optional().describe('The gauge datum, m'),
    timeZone: TimeZoneText.optional().describe('The zone of local times and of calendar days'),
    parent: Id.optional().describe('The location that this one is part of'),
    attributes: Attributes.optional(),
  })
  .refine(({ latitude, longitude }) => (latitude === undefined) === (longitude === undefined), {
    path: ['longitude'],
    error: 'Give both latitude and longitude, or neither.',
  });
export type Location = z.infer<typeof Location>;

export const Parameter = z.strictObject({
  name: Text.optional().describe('The name to show'),
  unit: Id.optional().describe('The unit in which values are stored'),
  interpolation: Interpolation.default('instant').describe('The default of its new series'),
  displayUnit: Id.optional().describe('The unit that people prefer to see'),
  usesDatum: z
    .boolean()
    .default(false)
    .describe('Whether values are heights above the gauge datum'),
  attributes: Attributes.optional(),
});
export type Parameter = z.infer<typeof Parameter>;

export const LOCATIONS: Kind<Location> = 'location';
export const PARAMETERS: Kind<Parameter> = 'parameter';
export const RESERVOIRS: Kind<Reservoir> = 'reservoir';
