import { createHash } from 'node:crypto';
import { invalid } from '../../errors/faults.ts';
import { describeSeries } from '../../hydro/series/identity.ts';
import { isTime, MAX_TIME, MIN_TIME, SECOND } from '../../hydro/time/calendar.ts';
import { formatDuration, usualLength } from '../../hydro/time/duration.ts';
import { formatTime } from '../../hydro/time/iso.ts';
import type { Window } from '../../hydro/time/window.ts';
import { numberText } from '../output/numbers.ts';
import type { Place, SeriesStream } from '../writing.ts';
import type { Survey } from './survey.ts';
import { OWN, PI_TYPES, stepOfLength } from './vocabulary.ts';

/** Text, a repeated element, or an element's attributes. PI has no other scalar than text. */
export type HeaderField = string | string[] | Record<string, string> | undefined;

/** A header as PI-JSON has it, with its fields in the order that PI-XML requires. */
export type Header = Readonly<Record<string, HeaderField>> & { readonly missVal: string };

export interface Property {
  readonly key: string;
  readonly value: string;
}

const LONGEST_MODULE_ID = 64;
const LARGEST_MULTIPLIER = 2 ** 31 - 1;
const INDEX = /^(0|[1-9]\d{0,8})$/;

export function headerOf(
  series: SeriesStream,
  survey: Survey,
  window: Window,
  offset: number,
): Header {
  checkWritable(series, offset);
  const { source, qualifiers, issuedAt, member } = series;
  const { from, to } = series.extent ?? window;
  const length = evenStep(series, survey);
  const hasIndex = member !== undefined && INDEX.test(member);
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
    startDate: dateAndTime(from + offset),
    endDate: dateAndTime(to + offset),
    forecastDate: issuedAt === undefined ? undefined : dateAndTime(issuedAt + offset),
    missVal: survey.missVal.toFixed(1),
    ...station(series.place),
    units: series.unit,
  };
}

/** What the header cannot say, and the series needs to read back as it is. */
export function propertiesOf(series: SeriesStream, survey: Survey): Property[] {
  const { interpolation, source, ensemble, member } = series;
  const length = evenStep(series, survey);
  const step = series.step && formatDuration(series.step);
  const texts = [series.location, series.parameter, source, ensemble, member, series.unit];
  const own = {
    interpolation: PI_TYPES[interpolation] === PI_TYPES.instant && interpolation,
    step: !(length && formatDuration(stepOfLength(length)) === step) && step,
    source: source !== undefined && source.length > LONGEST_MODULE_ID && source,
    keepSpaces: [...texts, ...series.qualifiers].some((text) => text !== text?.trim()) && 'true',
  };
  return Object.entries(own).flatMap(([key, value]) => (value ? [{ key: OWN + key, value }] : []));
}

/** The step in milliseconds if a header may declare it. Some readers place values by position. */
function evenStep({ step }: SeriesStream, survey: Survey): number | undefined {
  if (!step || step.months > 0) return undefined;
  const length = usualLength(step);
  const statable = length % SECOND === 0 && length / SECOND <= LARGEST_MULTIPLIER;
  return statable && survey.evenlySpacedBy(length) ? length : undefined;
}

/** A source that is too long is cut, and ends in a digest that keeps it apart from others. */
function moduleInstanceId(source: string): string {
  if (source.length <= LONGEST_MODULE_ID) return source;
  const digest = `~${createHash('sha256').update(source).digest('hex').slice(0, 8)}`;
  return source.slice(0, LONGEST_MODULE_ID - digest.length).replace(/\p{Cs}$/u, '') + digest;
}

function station({ name, latitude, longitude, elevation }: Place): Record<string, HeaderField> {
  const [lat, lon, z] = [latitude, longitude, elevation].map((value) =>
    value === undefined ? undefined : numberText(value),
  );
  return { stationName: name, lat, lon, x: lon, y: lat, z };
}

// Only the open end of a window can be out of range here.
function dateAndTime(clock: number): Record<string, string> {
  const [date, time] = formatTime(Math.min(Math.max(clock, MIN_TIME), MAX_TIME)).split(/[TZ]/);
  return { date, time };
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
