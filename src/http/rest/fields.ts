import { z } from 'zod';
import { writers } from '../../formats/registry.ts';
import { Id } from '../../hydro/series/identity.ts';
import { Time, TimeZone } from '../../hydro/time/schemas.ts';
import type { Selection } from '../../services/catalogue/selection.ts';

// The pieces that the query strings of several routes share.

/** A parameter that may be given more than once. Given once, it arrives as a plain string. */
export function repeatable<Item extends z.ZodType>(
  item: Item,
): z.ZodOptional<z.ZodType<z.output<Item>[]>> {
  return z.preprocess((given: unknown) => [given].flat(), z.array(item)).optional();
}

export function count(least: number, most: number): z.ZodType<number> {
  const asNumber = (text: unknown): unknown => (/^-?\d+$/.test(String(text)) ? Number(text) : text);
  return z.preprocess(asNumber, z.int().min(least).max(most));
}

export const Switch = z.stringbool({ truthy: ['true'], falsy: ['false'] });

export const IdParam = z.object({ id: Id.describe('Percent-encode slashes and spaces in it') });

export const NoQuery = z.strictObject({});

export const asOf = Time.optional().describe('Answer as at this time, leaving out later writes');

export const timeZone = TimeZone.optional().describe(
  "Writes times in this zone, and aligns steps and bare dates to it. Default: times in UTC, steps and dates in the location's zone",
);

export const format = z
  .enum(writers.map(({ name }) => name))
  .optional()
  .describe('Default: what `Accept` asks for, else `json`');

export const selectors = {
  location: repeatable(Id).describe('Series at any of these locations'),
  parameter: repeatable(Id).describe('Series of any of these parameters'),
  qualifier: repeatable(Id).describe('Series that have any of these qualifiers'),
  source: repeatable(Id).describe('Series from any of these sources'),
  filter: Id.optional().describe('Series of this filter, or of its descendants'),
};

export function selectionOf(query: z.infer<z.ZodObject<typeof selectors>>): Selection {
  const { location, parameter, qualifier, source, filter } = query;
  return {
    locations: location,
    parameters: parameter,
    qualifiers: qualifier,
    sources: source,
    filter,
  };
}
