import { quote } from '../../errors/faults.ts';
import { MAX_TIME, MIN_TIME } from '../../hydro/time/calendar.ts';
import { addDuration, parseDuration } from '../../hydro/time/duration.ts';
import { formatTime, parseTime, parseTimestamp } from '../../hydro/time/iso.ts';
import { ALL_TIME, overlap, union, type Window } from '../../hydro/time/window.ts';
import { nearestTime, parseZone, UTC, type Zone } from '../../hydro/time/zone.ts';
import type { Period } from '../../services/observations/query.ts';
import { invalidValue, missingValue } from './exceptions.ts';
import { optional, type Name, type Parameters } from './parameters.ts';

/** A time without an offset depends on the zone of each location. */
type Local<Value> = (zone: Zone) => Value;

const FILTER = 'temporalFilter';
const REFERENCE = /^(?:[\w.-]+:)?(phenomenonTime|analysisTime|resultTime)$/;
// Each period is a read of every selected series.
const MOST_PERIODS = 100;

/** The times asked for, or undefined if none are. Filters are ORed, and parameters ANDed. */
export function periodOf(
  parameters: Parameters,
  ends: 'included' | 'excluded',
): Period | undefined {
  const now = Date.now();
  const texts = filtersOn(parameters, 'phenomenonTime');
  if (texts.length > MOST_PERIODS) {
    throw invalidValue(FILTER, `There are ${texts.length} filters. The limit is ${MOST_PERIODS}.`);
  }
  const filters = texts.map((text) => parseFilter(text, ends === 'excluded' ? 1 : 0, now));
  const positions = positionsOf(parameters, now);
  const stated = timeZoneOf(parameters);
  if (filters.length === 0 && !positions) return undefined;
  return (own) => {
    const zone = stated ?? own ?? UTC;
    const windows = filters.length > 0 ? filters.map((filter) => filter(zone)) : [ALL_TIME];
    const bounds = positions?.(zone) ?? ALL_TIME;
    return union(windows.flatMap((window) => overlap(window, bounds) ?? []));
  };
}

/** The time by which a forecast must have been issued. */
export function analysisTimeOf(parameters: Parameters): number | undefined {
  const name = 'analysisTime';
  const texts = [...(parameters.get(name) ?? []), ...filtersOn(parameters, name)];
  const times = texts.map((text) => {
    const time = parseTime(text.trim());
    if (time !== undefined) return time;
    throw invalidValue(name, `${quote(text)} is not a time with its offset: 2024-03-01T06:00:00Z.`);
  });
  if (new Set(times).size > 1) throw invalidValue(name, `${name} has several values. Give one.`);
  return times.at(0);
}

export function timeZoneOf(parameters: Parameters): Zone | undefined {
  const text = optional(parameters, 'timeZone');
  if (text === undefined) return undefined;
  const zone = parseZone(text);
  if (zone) return zone;
  throw invalidValue('timeZone', `${quote(text)} is not a zone such as Europe/Lisbon or -08:00.`);
}

/** The times and periods that follow this reference, in `reference,time[,time…]`. */
function filtersOn(parameters: Parameters, wanted: string): string[] {
  return (parameters.get(FILTER) ?? []).flatMap((filter) => {
    const [reference, ...times] = filter.split(',').map((item) => item.trim());
    if (reference === '') throw missingValue('ValueReference');
    const property = REFERENCE.exec(reference)?.[1];
    if (property === 'resultTime') {
      const instead = 'analysisTime selects the newest forecast issued by a time.';
      throw invalidValue(FILTER, `A filter on resultTime is not supported. ${instead}`);
    }
    if (property === undefined || times.length === 0) {
      throw invalidValue(
        FILTER,
        `${quote(filter)} is not of the form om:phenomenonTime,START/END.`,
      );
    }
    return property === wanted ? times : [];
  });
}

/** One time, or a period less `margin` milliseconds at each end. Either end may be a duration. */
function parseFilter(text: string, margin: number, now: number): Local<Window> {
  const sides = text.split('/');
  if (sides.length === 1) {
    const time = parseLocal(FILTER, text, now);
    return between(FILTER, time, time);
  }
  if (sides.length > 2) throw invalidValue(FILTER, `${quote(text)} is not one START/END period.`);
  const side = (own: string, other: string, direction: number): Local<number> => {
    const duration = parseDuration(own);
    const time = parseLocal(FILTER, duration ? other : own, now);
    return duration ? (zone) => addDuration(time(zone), duration, direction, zone) : time;
  };
  const period = between(FILTER, side(sides[0], sides[1], -1), side(sides[1], sides[0], 1));
  return (zone) => {
    const { from, to } = period(zone);
    return { from: from + margin, to: to - margin };
  };
}

function positionsOf(parameters: Parameters, now: number): Local<Window> | undefined {
  const [begin, end] = (['beginPosition', 'endPosition'] as const).map((name) => {
    const text = optional(parameters, name);
    return text === undefined ? undefined : parseLocal(name, text.trim(), now);
  });
  if (!begin && !end) return undefined;
  return between('beginPosition', begin ?? (() => MIN_TIME), end ?? (() => MAX_TIME));
}

function between(name: Name, start: Local<number>, end: Local<number>): Local<Window> {
  const inRange = (time: number): number => Math.min(Math.max(time, MIN_TIME), MAX_TIME);
  return (zone) => {
    const [from, to] = [inRange(start(zone)), inRange(end(zone))];
    if (from <= to) return { from, to };
    throw invalidValue(
      name,
      `The start, ${formatTime(from)}, is after the end, ${formatTime(to)}.`,
    );
  };
}

function parseLocal(name: Name, text: string, now: number): Local<number> {
  if (text === 'now') return () => now;
  const stamp = parseTimestamp(text);
  if (!stamp) throw invalidValue(name, `${quote(text)} is not a time: use 2024-03-01T06:00:00Z.`);
  const { clock, offset } = stamp;
  return (zone) => (offset === undefined ? nearestTime(clock, zone) : clock - offset);
}
