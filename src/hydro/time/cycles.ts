import { indexFrom } from '../series/points.ts';
import { addMonths, DAY, daysInMonth, HOUR, monthIndex } from './calendar.ts';
import { startOfMonth, timeOfDay } from './calendar.ts';
import type { Duration } from './duration.ts';

/** A moment that comes back in every cycle, as the months, days and milliseconds since its start. */
export type Mark = Duration;

/** The hours, days, weeks, months or years of a wall clock, numbered in order. */
export interface Cycle {
  readonly length: Duration;
  indexAt(clock: number): number;
  /** A day that the month lacks is its last day. */
  clockOf(index: number, mark: Mark): number;
}

export const START: Mark = { months: 0, days: 0, milliseconds: 0 };

function even(length: Duration, origin = 0): Cycle {
  const size = length.days * DAY + length.milliseconds;
  return {
    length,
    indexAt: (clock) => Math.floor((clock - origin) / size),
    clockOf: (index, { days, milliseconds }) => origin + index * size + days * DAY + milliseconds,
  };
}

const JANUARY = startOfMonth(0);

function ofMonths(count: number): Cycle {
  return {
    length: { ...START, months: count },
    indexAt: (clock) => Math.floor(monthIndex(clock) / count),
    clockOf: (index, { months, days, milliseconds }) =>
      addMonths(JANUARY + days * DAY, index * count + months) + milliseconds,
  };
}

export const HOURS = even({ ...START, milliseconds: HOUR });
export const DAYS = even({ ...START, days: 1 });
// 5 January 1970 was a Monday.
export const WEEKS = even({ ...START, days: 7 }, 4 * DAY);
export const MONTHS = ofMonths(1);
export const YEARS = ofMonths(12);

export const WEEKDAYS = 'monday tuesday wednesday thursday friday saturday sunday'.split(' ');

/** Reads `09:00` or `09:00:30`, up to `24:00`. */
export function parseTimeOfDay(text: string): number | undefined {
  const parts = /^(\d\d):(\d\d)(?::(\d\d))?$/.exec(text);
  const time = parts
    ? timeOfDay(Number(parts[1]), Number(parts[2]), Number(parts.at(3) ?? 0))
    : NaN;
  return Number.isNaN(time) ? undefined : time;
}

export type MarkReader = (text: string) => Mark | undefined;

/** Reads a day, and after a space its time of day if it has one. */
function markReader(dayOf: (text: string) => [month: number, day: number]): MarkReader {
  return (text) => {
    const [date, time = '00:00', ...rest] = text.split(' ');
    const [month, day] = dayOf(date);
    const milliseconds = parseTimeOfDay(time);
    const exists = month >= 1 && month <= 12 && day >= 1 && day <= daysInMonth(2000, month);
    if (!exists || milliseconds === undefined || rest.length > 0) return undefined;
    return { months: month - 1, days: day - 1, milliseconds };
  };
}

/** `sunday`, `sunday 06:00` */
export const parseWeekday = markReader((text) => [1, WEEKDAYS.indexOf(text) + 1]);

/** `11`, `11 06:00` */
export const parseDayOfMonth = markReader((text) => [1, /^\d\d?$/.test(text) ? Number(text) : 0]);

/** `10-01`, `--10-01`, `10-01 06:00` */
export const parseMonthDay = markReader((text) => {
  const parts = /^(?:--)?(\d\d)-(\d\d)$/.exec(text);
  return [Number(parts?.[1]), Number(parts?.[2])];
});

/** Puts marks in order. Cycle 0 has them all: the year 0 is a leap year, and its January is long. */
export function positionOf(cycle: Cycle, mark: Mark): number {
  return cycle.clockOf(0, mark) - cycle.clockOf(0, START);
}

/** Makes the function that gives the first of these marks after a clock. */
export function nextMark(cycle: Cycle, marks: readonly Mark[]): (clock: number) => number {
  let known = { index: NaN, clocks: new Float64Array() };
  return (clock) => {
    for (let index = cycle.indexAt(clock); ; index++) {
      if (known.index !== index) {
        known = { index, clocks: Float64Array.from(marks, (m) => cycle.clockOf(index, m)).sort() };
      }
      const next = known.clocks.at(indexFrom(known.clocks, clock + 1));
      if (next !== undefined) return next;
    }
  };
}
