import { addMonths, DAY, HOUR, MAX_TIME, MIN_TIME, MINUTE, SECOND } from './calendar.ts';
import { clockAt, nearestTime, UTC, type Zone } from './zone.ts';

/** Months and days follow the calendar, so their length varies; milliseconds do not. */
export interface Duration {
  readonly months: number;
  readonly days: number;
  readonly milliseconds: number;
}

const ISO =
  /^([-+ ])?P(?=.)(?:(\d+)Y)?(?:(\d+)M)?(?:(\d+)W)?(?:(\d+)D)?(?:T(?=.)(?:(\d+(?:\.\d+)?)H)?(?:(\d+(?:\.\d+)?)M)?(?:(\d+(?:\.\d+)?)S)?)?$/;

/** Reads an ISO 8601 duration such as `PT10M`, `P1D` or `-P7D`. */
export function parseDuration(text: string): Duration | undefined {
  const parts: readonly (string | undefined)[] | null = ISO.exec(text);
  if (!parts) return undefined;
  const [years, months, weeks, days, hours, minutes, seconds] = parts
    .slice(2)
    .map((part) => Number(part ?? 0));
  const signed = (size: number): number => (parts[1] === '-' ? 0 - size : size);
  const duration = {
    months: signed(years * 12 + months),
    days: signed(weeks * 7 + days),
    milliseconds: signed(Math.round(hours * HOUR + minutes * MINUTE + seconds * SECOND)),
  };
  return Math.abs(usualLength(duration)) <= MAX_TIME - MIN_TIME ? duration : undefined;
}

/** Reads a duration that can be a time step: positive, and in months or shorter units, not both. */
export function parseStep(text: string): Duration | undefined {
  const step = parseDuration(text);
  if (!step || usualLength(step) <= 0) return undefined;
  return step.months > 0 && step.days + step.milliseconds > 0 ? undefined : step;
}

/** The one spelling of a duration: `PT60M` comes back as `PT1H`. */
export function formatDuration(duration: Duration): string {
  const months = Math.abs(duration.months);
  const rest = Math.abs(duration.milliseconds);
  const part = (count: number, letter: string): string => (count > 0 ? `${count}${letter}` : '');
  const date =
    part(Math.floor(months / 12), 'Y') +
    part(months % 12, 'M') +
    part(Math.abs(duration.days), 'D');
  const time =
    part(Math.floor(rest / HOUR), 'H') +
    part(Math.floor((rest % HOUR) / MINUTE), 'M') +
    part((rest % MINUTE) / SECOND, 'S');
  if (!date && !time) return 'PT0S';
  return `${usualLength(duration) < 0 ? '-' : ''}P${date}${time && `T${time}`}`;
}

const MEAN_MONTH = (365.25 * DAY) / 12;

/** In milliseconds, with days of 24 hours and months of average length. */
export function usualLength({ months, days, milliseconds }: Duration): number {
  return months * MEAN_MONTH + days * DAY + milliseconds;
}

/** `P1D` and `PT24H` are one step: PI-XML, for one, cannot tell them apart. */
export function sameStep(a: Duration, b: Duration): boolean {
  return a.months === b.months && usualLength(a) === usualLength(b);
}

/** `time` plus `count` durations. Months and days keep the time of day in `zone`. */
export function addDuration(time: number, duration: Duration, count = 1, zone: Zone = UTC): number {
  const { months, days, milliseconds } = duration;
  if ((months === 0 && days === 0) || count === 0) return time + milliseconds * count;
  const clock = addMonths(clockAt(time, zone), months * count) + days * count * DAY;
  return nearestTime(clock, zone) + milliseconds * count;
}
