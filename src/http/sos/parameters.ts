import { quote } from '../../errors/faults.ts';
import { invalidValue, missingValue } from './exceptions.ts';

/** What the doors read, with its meaning for OpenAPI. Any other name is ignored. */
export const PARAMETERS = {
  service: '`SOS`. Optional in the FEWS dialect',
  version: '`2.0.0`. Optional in the FEWS dialect, and not read by GetCapabilities',
  request: 'The operation',
  AcceptVersions: 'GetCapabilities: a list that has `2.0.0` in it',
  AcceptFormats: 'GetCapabilities: media types, the preferred one first',
  Sections: 'GetCapabilities: the sections wanted',
  featureOfInterest: 'A list of locations',
  featureId: 'The same, by its FEWS name',
  observedProperty: 'A list of parameters',
  procedure: 'A list of procedures: `default`, or qualifiers and source as `gate;raw@scada`',
  offering: 'A list of offerings. Each procedure has one, with the same id',
  temporalFilter: '`om:phenomenonTime,START/END`, or one time. Default: the latest value',
  spatialFilter: '`sams:shape,minLat,minLon,maxLat,maxLon`',
  beginPosition: 'The first time, included',
  endPosition: 'The last time, included',
  analysisTime: 'Of a series that has forecasts, only the newest one issued by this time',
  responseFormat: 'An OGC identifier, a value of `format` under /v1, or a media type',
  procedureDescriptionFormat: 'DescribeSensor: the identifier of WaterML or SensorML',
  timeZone: "For times without an offset. Default: the location's",
} as const;

export type Name = keyof typeof PARAMETERS;

/** A request as names and values, whether it came in a URL or as XML. */
export type Parameters = ReadonlyMap<Name, readonly string[]>;
export type Pair = readonly [name: string, value: string];

const NAMES = new Map(Object.keys(PARAMETERS).map((name) => [name.toLowerCase(), name as Name]));

/** Filters of SOS 1.0 and of extensions. To ignore one would answer another question. */
const UNSUPPORTED_FILTER = /^(eventTime|result|resultFilter|\$filter)$/i;

/** Names are matched in any case. */
export function nameOf(given: string): Name | undefined {
  return NAMES.get(given.toLowerCase());
}

export function unsupportedFilter(name: string): Error {
  const known = 'Filter by ids, temporalFilter and spatialFilter.';
  return invalidValue(name, `The filter in ${quote(name)} is not supported. ${known}`);
}

export function parametersOf(pairs: Iterable<Pair>): Parameters {
  const values = new Map<Name, Set<string>>();
  for (const [given, value] of pairs) {
    if (UNSUPPORTED_FILTER.test(given)) throw unsupportedFilter(given);
    const name = nameOf(given);
    if (name === undefined) continue;
    if (value === '' && name !== 'Sections') throw missingValue(name);
    values.set(name, (values.get(name) ?? new Set<string>()).add(value));
  }
  return new Map([...values].map(([name, distinct]) => [name, [...distinct]]));
}

/** A value may be repeated: clients append `request` to links that already have it. */
export function optional(parameters: Parameters, name: Name): string | undefined {
  const values = parameters.get(name) ?? [];
  if (values.length <= 1) return values.at(0);
  throw invalidValue(
    name,
    `${name} is both ${quote(values[0])} and ${quote(values[1])}. Give one.`,
  );
}

export function required(parameters: Parameters, name: Name): string {
  const value = optional(parameters, name);
  if (value === undefined) throw missingValue(name);
  return value;
}

/** The items of a list of words. Ids are another matter, since they may hold commas. */
export function listed(parameters: Parameters, name: Name): string[] | undefined {
  const items = parameters.get(name)?.flatMap((value) => value.split(','));
  return items?.map((item) => item.trim()).filter(Boolean);
}
