import { createHash } from 'node:crypto';
import { invalid } from '../../errors/faults.ts';
import { describeSeries } from '../../hydro/series/identity.ts';
import { isTime, SECOND } from '../../hydro/time/calendar.ts';
import { formatDuration, usualLength, type Duration } from '../../hydro/time/duration.ts';
import { formatTime } from '../../hydro/time/iso.ts';
import type { Window } from '../../hydro/time/window.ts';
import { numberText } from '../output/numbers.ts';
import type { Place, SeriesStream } from '../writing.ts';
import { dateAndTime, type Precision } from './precision.ts';
import { NO_MODULE, OWN, PI_TYPES, stepOfLength } from './vocabulary.ts';

type Attributes = Record<string, string>;

/** Text, a repeated element, an element's attributes, or thresholds. All scalars are text. */
export type HeaderField = string | Attributes | (string | Attributes)[] | undefined;

/** A header as PI-JSON has it, with its fields in the order that PI-XML requires. */
export type Header = Readonly<Record<string, HeaderField>> & { readonly missVal: string };

export interface Property {
  readonly key: string;
  readonly value: string;
}

const LONGEST_MODULE_ID = 64;
const LARGEST_MULTIPLIER = 2 ** 31 - 1;

/** What a header says about the events that follow it. */
export interface Layout {
  readonly period: Window;
  /** The step in milliseconds, if the events are equidistant. */
  readonly length: number | undefined;
  readonly missVal: number;
  readonly precision: Precision;
}

export function headerOf(series: SeriesStream, layout: Layout, offset: number): Header {
  checkWritable(series, offset);
  const { source, qualifiers, issuedAt, member } = series;
  const { period, length, missVal, precision } = layout;
  const hasIndex = member !== undefined && isIndex(member);
  return {
    type: PI_TYPES[series.interpolation],
    moduleInstanceId: source && moduleInstanceId(source),
    locationId: series.location,
    parameterId: series.parameter,
    qualifierId: qualifiers.length > 0 ? [...qualifiers] : undefined,
    ensembleId: member && series.ensemble,
    ensembleMemberIndex: hasIndex ? member : undefined,
    ensembleMemberId: hasIndex ? undefined : member,
    timeStep: length
      ? { unit: 'second', multiplier: String(length / SECOND) }
      : { unit: 'nonequidistant' },
    startDate: dateAndTime(period.from + offset, precision),
    endDate: dateAndTime(period.to + offset, precision),
    forecastDate: issuedAt === undefined ? undefined : dateAndTime(issuedAt + offset, precision),
    missVal: missVal.toFixed(1),
    ...station(series.place),
    units: series.unit,
  };
}

/** Whether a member's name can be written as its `ensembleMemberIndex`. */
export function isIndex(member: string): boolean {
  return /^(0|[1-9]\d{0,8})$/.test(member);
}

/** What the header cannot say, and the series needs to read back as it is. */
export function propertiesOf(series: SeriesStream, { length }: Layout): Property[] {
  const { interpolation, source, ensemble, member } = series;
  const step = series.step && formatDuration(series.step);
  const texts = [series.location, series.parameter, source, ensemble, member, series.unit];
  const own = {
    interpolation: PI_TYPES[interpolation] === PI_TYPES.instant && interpolation,
    step: !(length && formatDuration(stepOfLength(length)) === step) && step,
    source: source !== undefined && moduleInstanceId(source) !== source && source,
    keepSpaces: [...texts, ...series.qualifiers].some((text) => text !== text?.trim()) && 'true',
  };
  return Object.entries(own).flatMap(([key, value]) => (value ? [{ key: OWN + key, value }] : []));
}

/** The step in milliseconds, if a `timeStep` can state it. */
export function statableLength(step: Duration | undefined): number | undefined {
  if (!step || step.months > 0) return undefined;
  const length = usualLength(step);
  return length % SECOND === 0 && length / SECOND <= LARGEST_MULTIPLIER ? length : undefined;
}

/** A source that is too long, or reserved, ends in a digest that keeps it apart from others. */
export function moduleInstanceId(source: string): string {
  if (source.length <= LONGEST_MODULE_ID && source !== NO_MODULE) return source;
  const digest = `~${createHash('sha256').update(source).digest('hex').slice(0, 8)}`;
  return source.slice(0, LONGEST_MODULE_ID - digest.length).replace(/\p{Cs}$/u, '') + digest;
}

export function station({
  name,
  latitude,
  longitude,
  elevation,
}: Place): Record<string, string | undefined> {
  const [lat, lon, z] = [latitude, longitude, elevation].map((value) =>
    value === undefined ? undefined : numberText(value),
  );
  return { stationName: name, lat, lon, x: lon, y: lat, z };
}

function checkWritable(series: SeriesStream, offset: number): void {
  const times = [series.extent?.from, series.extent?.to, series.issuedAt];
  const outside = times.find((time) => time !== undefined && !isTime(time + offset));
  if (outside === undefined) return;
  throw invalid({
    path: 'timeZone',
    message: `${describeSeries(series)} has the time ${formatTime(outside)}, which in this zone is outside the years 1 to 9999 that PI can state. Leave timeZone out.`,
  });
}
