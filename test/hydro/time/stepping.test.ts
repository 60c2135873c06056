import fc from 'fast-check';
import { Temporal } from 'temporal-polyfill';
import { expect, test } from 'vitest';
import { validate } from '../../../src/errors/validate.ts';
import { pointsOf } from '../../../src/hydro/series/points.ts';
import { resample } from '../../../src/hydro/series/resample.ts';
import { DAY, HOUR } from '../../../src/hydro/time/calendar.ts';
import { formatDuration } from '../../../src/hydro/time/duration.ts';
import { stepsIn } from '../../../src/hydro/time/grid.ts';
import { formatTime } from '../../../src/hydro/time/iso.ts';
import { steppingOf } from '../../../src/hydro/time/stepping.ts';
import { TimeStep } from '../../../src/hydro/time/time-step.ts';
import { parseZone, UTC } from '../../../src/hydro/time/zone.ts';

const stepping = (body) => steppingOf('s', validate(TimeStep, body));
const boundaries = (body, zone, window) =>
  Array.from(stepsIn(stepping(body).grid(parseZone(zone)), window).subarray(1));
const between = (from, to) => ({ from: Date.parse(from), to: Date.parse(to) });
const two = (number) => String(number).padStart(2, '0');

/** By Temporal alone: the first time that the clocks show this, or the change that skips it. */
function reached(date, time, zone) {
  const clock = date.toPlainDateTime(time);
  const first = clock.toZonedDateTime(zone, { disambiguation: 'earlier' });
  const isShown = first.toPlainDateTime().equals(clock);
  return (isShown ? first : first.getTimeZoneTransition('next')).epochMilliseconds;
}

const within = ({ from, to }, times) =>
  [...new Set(times)].filter((time) => time >= from && time <= to).sort((a, b) => a - b);

const some = (item, maxLength = 3) => fc.uniqueArray(item, { minLength: 1, maxLength });

// Changes at night, at midnight and of half an hour, and a date that was skipped whole.
const change = fc.constantFrom(
  ['Europe/Berlin', '2024-03-31'],
  ['Europe/Berlin', '2021-10-31'],
  ['America/Havana', '2024-03-10'],
  ['America/Havana', '2020-11-01'],
  ['America/Sao_Paulo', '2018-02-18'],
  ['Australia/Lord_Howe', '2023-10-01'],
  ['Australia/Lord_Howe', '2024-04-07'],
  ['Pacific/Apia', '2011-12-30'],
  ['Asia/Kathmandu', '2100-02-28'],
);
const timeOfDay = fc
  .tuple(fc.constantFrom(0, 1, 2, 3, 9, 23), fc.constantFrom(0, 15, 30))
  .map(([hour, minute]) => `${two(hour)}:${two(minute)}`);
const dayOfMonth = fc.constantFrom(1, 7, 10, 18, 28, 29, 30, 31);
const WEEKDAYS = ['monday', 'tuesday', 'wednesday', 'thursday', 'friday', 'saturday', 'sunday'];

const range = (reach) => Array.from({ length: 2 * reach + 1 }, (_, i) => i - reach);

/** A definition without its times, the days that it reaches, and its dates around a date. */
const pattern = fc.oneof(
  fc.constant({ body: {}, days: 2, dates: (date) => range(4).map((days) => date.add({ days })) }),
  some(dayOfMonth).map((daysOfMonth) => ({
    body: { daysOfMonth },
    days: 62,
    dates: (date) =>
      range(3).flatMap((months) => daysOfMonth.map((day) => date.add({ months }).with({ day }))),
  })),
  some(fc.constantFrom('02-28', '02-29', '03-31', '10-01', '10-31', '12-30')).map((monthDays) => ({
    body: { monthDays },
    days: 800,
    dates: ({ year }) =>
      range(3).flatMap((years) =>
        monthDays.map((day) =>
          Temporal.PlainMonthDay.from(day).toPlainDate({ year: year + years }),
        ),
      ),
  })),
);

const around = (date, days) => ({
  from: Date.parse(date) - days * DAY,
  to: Date.parse(date) + days * DAY,
});

test('times of day, days of the month and month-days fall where Temporal puts them', () => {
  fc.assert(
    fc.property(
      pattern,
      some(timeOfDay, 2),
      change,
      ({ body, days, dates }, times, [zone, day]) => {
        const window = around(day, days);
        const expected = dates(Temporal.PlainDate.from(day)).flatMap((date) =>
          times.map((time) => reached(date, time, zone)),
        );
        expect(boundaries({ ...body, times }, zone, window)).toEqual(within(window, expected));
      },
    ),
    { numRuns: 150 },
  );
});

test('weekly values fall where Temporal puts them', () => {
  const marks = some(fc.tuple(fc.constantFrom(...WEEKDAYS), timeOfDay).map((m) => m.join(' ')));
  fc.assert(
    fc.property(marks, change, (weekly, [zone, day]) => {
      const window = around(day, 8);
      const expected = range(10)
        .map((days) => Temporal.PlainDate.from(day).add({ days }))
        .flatMap((date) =>
          weekly
            .filter((mark) => mark.startsWith(WEEKDAYS[date.dayOfWeek - 1]))
            .map((mark) => reached(date, mark.slice(-5), zone)),
        );
      const body = { weekly: weekly.map((at) => ({ at })) };
      expect(boundaries(body, zone, window)).toEqual(within(window, expected));
    }),
    { numRuns: 50 },
  );
});

test('monthly periods start and end where Temporal puts them', () => {
  const days = fc.uniqueArray(dayOfMonth, { minLength: 2, maxLength: 2 });
  fc.assert(
    fc.property(
      days,
      timeOfDay,
      fc.boolean(),
      change,
      ([first, last], time, atEnd, [zone, day]) => {
        const [start, end] = [first, last].map((d) => `${d} ${time}`);
        const window = around(day, 62);
        const expected = range(4)
          .map((months) => {
            const on = (later, d) =>
              reached(
                Temporal.PlainDate.from(day).add({ months: later }).with({ day: d }),
                time,
                zone,
              );
            const period = {
              start: on(months, first),
              end: on(months + Number(last < first), last),
            };
            return { ...period, at: atEnd ? period.end : period.start };
          })
          .filter(({ at, start, end }) => start < end && at >= window.from && at <= window.to);
        const { periods } = stepping({ monthly: [{ at: atEnd ? end : start, start, end }] });
        expect(periods(parseZone(zone), window)).toEqual(expected);
      },
    ),
    { numRuns: 100 },
  );
});

test('minutes go through a repeated hour twice', () => {
  const night = between('2024-10-27T00:00Z', '2024-10-27T02:00Z');
  const times = boundaries({ minutes: [45, 5] }, 'Europe/Berlin', night);
  expect(times.map((time) => formatTime(time).slice(11, 16)).join()).toBe(
    '00:05,00:45,01:05,01:45',
  );
});

test('the 31st at 24:00 is the end of every month', () => {
  const spring = between('2023-02-02', '2023-05-02');
  const times = boundaries({ daysOfMonth: [31], times: ['24:00'] }, 'UTC', spring);
  expect(times).toEqual(['2023-03-01', '2023-04-01', '2023-05-01'].map(Date.parse));
});

test.for([
  [{ at: '10-01', start: '10-01', end: '04-01' }, '2023-10-01', '2024-04-01'],
  [{ at: '01-15', start: '12-01', end: '03-01' }, '2022-12-01', '2023-03-01'],
  [{ at: '01-01', start: '10-01', end: '10-01' }, '2022-10-01', '2023-10-01'],
  [{ at: '01-01', start: '01-01', end: '12-31 24:00' }, '2023-01-01', '2024-01-01'],
  [{ at: '02-29', start: '02-01' }, '2023-02-01', '2023-02-28'],
])('in 2023, %j covers %s to %s', ([season, start, end]) => {
  const periods = stepping({ yearly: [season] }).periods(UTC, between('2023-01-01', '2023-12-31'));
  expect(periods).toMatchObject([{ start: Date.parse(start), end: Date.parse(end) }]);
});

test('periods that follow each other, each up to its value, are ordinary steps', () => {
  const yearly = [
    { at: '10-01', start: '04-01', end: '10-01' },
    { at: '04-01', start: '10-01', end: '04-01' },
  ];
  expect(stepping({ yearly }).periods).toBeUndefined();
});

test('totals are conserved over steps that tile time', () => {
  const rain = fc.array(fc.integer({ min: 0, max: 50 }), { minLength: 1, maxLength: 60 });
  fc.assert(
    fc.property(pattern, some(timeOfDay), change, rain, ({ body }, times, [zone, day], showers) => {
      // Dry for two years on either side, so that every step with rain is covered.
      const first = Date.parse(day) - 3 * DAY;
      const ends = [first, ...showers.map((_, i) => first + (i + 1) * 7 * HOUR)];
      const points = pointsOf(
        [first - 730 * DAY, ...ends, first + 730 * DAY],
        [0, 0, ...showers, 0],
      );
      const grid = stepping({ ...body, times }).grid(parseZone(zone));
      const edges = stepsIn(grid, { from: first, to: grid.next(ends.at(-1)) });
      const sum = (values) => values.reduce((total, value) => total + value, 0);

      const totals = resample({ points, interpolation: 'total' }, edges);

      expect(sum(totals.values)).toBeCloseTo(sum(showers), 9);
    }),
  );
});

test.for([
  [{ duration: 'P1D', offset: 'PT9H' }, 'P1D'],
  [{ times: ['09:00'] }, 'P1D'],
  [{ minutes: [10, 40] }, 'PT30M'],
  [{ monthDays: ['10-01'] }, 'P1Y'],
  [{ times: ['00:00', '12:00'], timeZone: '+01:00' }, 'PT12H'],
  [{ times: ['00:00', '12:00'], timeZone: 'Europe/Berlin' }, undefined],
  [{ minutes: [5, 45] }, undefined],
  [{ daysOfMonth: [31] }, undefined],
  [{ daysOfMonth: [28], times: ['24:00'] }, undefined],
  [{ daysOfMonth: [1, 11, 21] }, undefined],
])('%j declares the step %s', ([body, expected]) => {
  const { duration } = stepping(body);
  expect(duration && formatDuration(duration)).toBe(expected);
});

test.for([
  [{}, 'Give one of'],
  [{ duration: 'P1D', times: ['09:00'] }, 'times: It cannot be combined with `duration`'],
  [{ times: ['09:00'], offset: 'PT1H' }, 'offset: It shifts a `duration` only'],
  [{ times: [] }, 'at least one'],
  [{ times: ['24:01'] }, 'not a time of day'],
  [{ monthDays: ['02-30'] }, 'not a month and day'],
  [{ daysOfMonth: [32] }, 'at most 31'],
  [{ weekly: [{ at: 'sundae' }] }, 'weekly[0].at'],
  [{ yearly: [{ at: '01-01' }, { at: '--01-01' }] }, 'the same time'],
  [{ yearly: [{ at: '01-01', start: '06-01', end: '09-01' }] }, 'must lie in its period'],
  [{ yearly: [{ at: '07-01', start: '12-01', end: '03-01' }] }, 'must lie in its period'],
  [{ monthly: ['30', '31'].map((at) => ({ at, start: '1' })) }, 'both stand at 2023-02-28'],
])('%j is refused', ([body, words]) => {
  expect(() => stepping(body)).toThrow(words);
});
