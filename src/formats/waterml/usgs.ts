import { quote } from '../../errors/faults.ts';
import type { Interpolation } from '../../hydro/series/identity.ts';
import { HOUR, MINUTE } from '../../hydro/time/calendar.ts';
import type { Duration } from '../../hydro/time/duration.ts';
import type { ReadContext } from '../reading.ts';

/** What a statistic's code says about a series. */
export interface Statistic {
  readonly interpolation: Interpolation;
  readonly step?: Duration;
  /** A daily value is dated by its day's start, and belongs this much later. */
  readonly lead?: Duration;
}

const ONE_DAY: Duration = { months: 0, days: 1, milliseconds: 0 };
const daily = (interpolation: Interpolation): Statistic => ({
  interpolation,
  step: ONE_DAY,
  lead: ONE_DAY,
});

const STATISTICS = new Map<string, Statistic>([
  ['00000', { interpolation: 'instant' }],
  ['00011', { interpolation: 'instant' }],
  ['00001', daily('max')],
  ['00002', daily('min')],
  ['00003', daily('mean')],
  ['00006', daily('total')],
  ['32400', daily('instant')],
]);

/** A 3 and then a time of day: 30800 is the reading at 08:00. */
const READING_AT = /^3([01]\d|2[0-3])([0-5]\d)$/;

export function usgsStatistic(code: string, context: ReadContext): Statistic {
  const known = STATISTICS.get(code);
  if (known) return known;
  const time = READING_AT.exec(code);
  if (time) {
    const milliseconds = Number(time[1]) * HOUR + Number(time[2]) * MINUTE;
    return { ...daily('instant'), lead: { months: 0, days: 0, milliseconds } };
  }
  context.warn(`The daily statistic ${quote(code)} was read as an instant value at the day's end.`);
  return daily('instant');
}

/** Tells apart two sensors, and two daily statistics that are both read as instants. */
export function usgsMethod(method: string, code: string | undefined): string {
  const isPlain = code === undefined || code <= '00006' || code === '00011';
  return `method=${method}${isPlain ? '' : `.${code}`}`;
}
