import { z } from 'zod';
import { invalid } from '../../errors/faults.ts';
import { parsedText, validate } from '../../errors/validate.ts';
import { CRS84 } from '../../formats/covjson/writer.ts';
import { Id } from '../../hydro/series/identity.ts';
import { DAY, MAX_TIME, MIN_TIME } from '../../hydro/time/calendar.ts';
import { parseTimestamp } from '../../hydro/time/iso.ts';
import type { Window } from '../../hydro/time/window.ts';
import { searchOf } from '../query-string.ts';
import { FORMATS, type Format } from './formats.ts';
import type { Box } from './geometry.ts';
import { parsePoints, parsePolygons } from './wkt.ts';

/** A bare date stands for its whole day, and a time without an offset is in UTC. */
function parseMoment(text: string): Window | undefined {
  const stamp = parseTimestamp(text);
  if (!stamp) return undefined;
  const from = stamp.clock - (stamp.offset ?? 0);
  return { from, to: stamp.dateOnly ? from + DAY - 1 : from };
}

function parseDatetime(text: string): Window | undefined {
  const ends = text.split('/');
  if (ends.length !== 2) return parseMoment(text);
  const isOpen = (end: string): boolean => end === '' || end === '..';
  const from = isOpen(ends[0]) ? MIN_TIME : parseMoment(ends[0])?.from;
  const to = isOpen(ends[1]) ? MAX_TIME : parseMoment(ends[1])?.to;
  return from !== undefined && to !== undefined && from <= to ? { from, to } : undefined;
}

function parseNumber(text: string): number | undefined {
  const value = /^\s*[-+]?[\d.]+(e[-+]?\d+)?\s*$/i.test(text) ? Number(text) : NaN;
  return Number.isFinite(value) ? value : undefined;
}

/** Locations are points on the ground, so the heights in a box of six numbers leave none out. */
function parseBox(text: string): Box | undefined {
  const numbers = text.split(',').map(parseNumber);
  if (![4, 6].includes(numbers.length) || !numbers.every((n) => n !== undefined)) return undefined;
  const [west, south] = numbers;
  const [east, north] = numbers.slice(numbers.length / 2);
  return south <= north ? [west, south, east, north] : undefined;
}

function parseFormat(text: string): Format | undefined {
  const asked = text.toLowerCase().replace(' ', '+');
  return FORMATS.find(({ name, mediaType }) => [name.toLowerCase(), mediaType].includes(asked));
}

const isJson = (text: string): boolean => /^(application\/)?json$/i.test(text);
const CRS84_NAMES = ['crs84', 'ogc:crs84', CRS84.toLowerCase()];

const crs = parsedText(
  (text) => (CRS84_NAMES.includes(text.toLowerCase()) ? CRS84 : undefined),
  'offered. Use CRS84: longitude, then latitude',
)
  .optional()
  .describe('Only CRS84: longitude, then latitude');

const datetime = parsedText(
  parseDatetime,
  'a time, or a period that starts before it ends. Use 2024-03-01T06:00:00Z, start/end, ../end or start/..',
)
  .optional()
  .describe('A time, `start/end`, `../end` or `start/..`, both ends included. Default: all time');

const names = z.string().optional().describe('Names from `parameter_names`, with commas between');

const bbox = parsedText(parseBox, 'a box. Use west,south,east,north')
  .optional()
  .describe('Only the locations in this box: west,south,east,north');

export const MetadataQuery = z.object({
  f: z.string().refine(isJson, 'Use json.').optional().describe('Only `json`'),
});

export const DataQuery = z.object({
  datetime,
  'parameter-name': names,
  crs,
  f: parsedText(
    (text) => (isJson(text) ? 'json' : parseFormat(text)),
    'a format. Use CoverageJSON, GeoJSON or CSV',
  )
    .optional()
    .describe('`CoverageJSON`, `GeoJSON` or `CSV`'),
  ensemble: Id.optional().describe('Only the forecast members of this ensemble'),
  member: z.string().optional().describe('Only these forecast members, with commas between'),
  flags: z
    .stringbool({ truthy: ['true'], falsy: ['false'] })
    .optional()
    .describe('`true` adds ranges of flags to CoverageJSON, and keeps unreliable values in it'),
});
export type DataQuery = z.output<typeof DataQuery>;

const IN_DEGREES = 'with longitude (±180) before latitude (±90), and no third number';

const points = parsedText(parsePoints, `a POINT(-7.9 40.3) or a MULTIPOINT, ${IN_DEGREES}`);

export const LocationsQuery = DataQuery.extend({ bbox });

export const PositionQuery = DataQuery.extend({
  coords: points.describe('`POINT(longitude latitude)` or a `MULTIPOINT`'),
});

export const RadiusQuery = PositionQuery.extend({
  within: parsedText(parseNumber, 'a number')
    .pipe(z.number().min(0))
    .describe('The distance along the great circle'),
  'within-units': z
    .string()
    .toLowerCase()
    .pipe(z.enum(['km', 'm']))
    .describe('`km` or `m`'),
});

export const AreaQuery = DataQuery.extend({
  coords: parsedText(
    parsePolygons,
    `a POLYGON or a MULTIPOLYGON whose rings end where they start, ${IN_DEGREES}`,
  ).describe('A `POLYGON`, which may have holes, or a `MULTIPOLYGON`'),
});

export const PAGE_SIZE = { default: 1000, maximum: 10_000 };

const whole = parsedText((text) => (/^\d+$/.test(text) ? Number(text) : undefined), 'a count');

export const ItemQuery = z.object({
  crs,
  f: z
    .string()
    .refine((text) => isJson(text) || parseFormat(text)?.name === 'GeoJSON', 'Use GeoJSON.')
    .optional()
    .describe('Only `GeoJSON`'),
});

export const ItemsQuery = ItemQuery.extend({
  bbox,
  'bbox-crs': crs,
  datetime,
  'parameter-name': names,
  limit: whole.pipe(z.number().min(1)).optional().describe('The most items in one page'),
  offset: whole.optional().describe('How many items to skip'),
});
export type ItemsQuery = z.output<typeof ItemsQuery>;

// OWSLib's name for it.
const ALIASES = new Map([['parameter_names', 'parameter-name']]);
const LISTS = ['parameter-name', 'member'];

const NO_GRID = 'Values are served at their own locations and times, not on a grid. Leave it out.';

/** Parameters of the standard that would change the numbers, so they cannot be ignored. */
const REFUSED = new Map([
  ['z', 'Series here have no vertical levels. Leave it out.'],
  ...['x', 'y', 'z'].map((axis) => [`resolution-${axis}`, NO_GRID] as const),
]);

/** Reads a query string. An empty parameter counts as absent, and an unknown one is ignored. */
export function parseQuery<Schema extends z.ZodObject>(
  schema: Schema,
  url: string,
): z.output<Schema> {
  const given = new Map<string, string>();
  for (const [sent, value] of searchOf(url)) {
    if (value === '') continue;
    const path = ALIASES.get(sent) ?? sent;
    const reason = REFUSED.get(path);
    if (reason) throw invalid({ path, message: reason });
    if (!Object.hasOwn(schema.shape, path)) continue;
    const earlier = given.get(path) ?? value;
    if (earlier === value) given.set(path, value);
    else if (LISTS.includes(path)) given.set(path, `${earlier},${value}`);
    else throw invalid({ path, message: 'It is given twice, with different values.' });
  }
  return validate(schema, Object.fromEntries(given));
}
