/*
 * A time is milliseconds since 1970 in UTC. A clock is the same count for a wall-clock reading,
 * as if its zone were UTC: time = clock − offset.
 */

export const SECOND = 1000;
export const MINUTE = 60 * SECOND;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

/** 0001-01-01T00:00:00Z */
export const MIN_TIME = -62_135_596_800_000;
/** 9999-12-31T23:59:59.999Z */
export const MAX_TIME = 253_402_300_799_999;

const DAYS_BEFORE_MONTH = [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365];
const DAYS_BEFORE_1970 = 719_162;

export function isTime(time: number): boolean {
  return time >= MIN_TIME && time <= MAX_TIME;
}

function isLeap(year: number): boolean {
  return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
}

export function daysInMonth(year: number, month: number): number {
  const leapDay = month === 2 && isLeap(year) ? 1 : 0;
  return DAYS_BEFORE_MONTH[month] - DAYS_BEFORE_MONTH[month - 1] + leapDay;
}

/** The clock at the start of a date, or NaN if there is no such date. Months count from 1. */
export function midnightOf(year: number, month: number, day: number): number {
  if (!(month >= 1 && month <= 12 && day >= 1 && day <= daysInMonth(year, month))) return NaN;
  const past = year - 1;
  const leapDays = Math.floor(past / 4) - Math.floor(past / 100) + Math.floor(past / 400);
  const inYear = DAYS_BEFORE_MONTH[month - 1] + (month > 2 && isLeap(year) ? 1 : 0) + day - 1;
  return (past * 365 + leapDays + inYear - DAYS_BEFORE_1970) * DAY;
}

/** Milliseconds since midnight, or NaN if no clock shows it. 24:00 is the end of the day. */
export function timeOfDay(hour: number, minute: number, second = 0, millisecond = 0): number {
  const elapsed = hour * HOUR + minute * MINUTE + second * SECOND + millisecond;
  return minute < 60 && second < 60 && elapsed <= DAY ? elapsed : NaN;
}

/** Whole months since January of the year 0. */
export function monthIndex(clock: number): number {
  const date = new Date(clock);
  return date.getUTCFullYear() * 12 + date.getUTCMonth();
}

export function startOfMonth(index: number): number {
  const year = Math.floor(index / 12);
  return midnightOf(year, index - year * 12 + 1, 1);
}

/** The same day and time some months on, or that month's last day if it is shorter. */
export function addMonths(clock: number, months: number): number {
  if (months === 0) return clock;
  const index = monthIndex(clock);
  const moved = startOfMonth(index + months) + clock - startOfMonth(index);
  const excess = moved - startOfMonth(index + months + 1);
  return excess < 0 ? moved : moved - (Math.floor(excess / DAY) + 1) * DAY;
}

/** The longest tick of which two lengths of time are both whole multiples. */
export function commonTick(a: number, b: number): number {
  return b === 0 ? a : commonTick(b, a % b);
}
