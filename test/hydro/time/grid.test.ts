import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseDuration } from '../../../src/hydro/time/duration.ts';
import { calendarGrid, previousBoundary, stepsIn } from '../../../src/hydro/time/grid.ts';
import { formatTime, parseTime } from '../../../src/hydro/time/iso.ts';
import { parseZone } from '../../../src/hydro/time/zone.ts';

function boundaries(step, zoneId, from, to, offset = 'PT0S') {
  const zone = parseZone(zoneId);
  const grid = calendarGrid(parseDuration(step), zone, parseDuration(offset));
  const times = stepsIn(grid, { from: parseTime(from), to: parseTime(to) }).subarray(1);
  return Array.from(times, (time) =>
    formatTime(time, zone).replace(':00+', '+').replace(':00-', '-'),
  );
}

test('hours go through the repeated hour twice, and longer steps once', () => {
  const night = ['Europe/Berlin', '2024-10-27T00:00:00Z', '2024-10-27T03:00:00Z'];

  expect(boundaries('PT1H', ...night).map((text) => text.slice(11))).toEqual([
    '02:00+02:00',
    '02:00+01:00',
    '03:00+01:00',
    '04:00+01:00',
  ]);
  expect(boundaries('PT2H', ...night).map((text) => text.slice(11))).toEqual([
    '02:00+02:00',
    '04:00+01:00',
  ]);
});

test('a day whose midnight is skipped starts at the change', () => {
  expect(
    boundaries('P1D', 'America/Havana', '2024-03-09T12:00:00Z', '2024-03-11T12:00:00Z'),
  ).toEqual(['2024-03-10T01:00-04:00', '2024-03-11T00:00-04:00']);
});

test('weeks start on Monday, quarters in January, and water years where the offset says', () => {
  const dates = (...query) => boundaries(...query).map((text) => text.slice(0, 10));
  const year = ['2024-01-02T00:00:00Z', '2024-12-30T00:00:00Z'];

  expect(dates('P1W', 'UTC', year[0], '2024-01-16T00:00:00Z')).toEqual([
    '2024-01-08',
    '2024-01-15',
  ]);
  expect(dates('P3M', 'UTC', ...year)).toEqual(['2024-04-01', '2024-07-01', '2024-10-01']);
  expect(dates('P1Y', '-08:00', ...year, 'P9M')).toEqual(['2024-10-01']);
});

test('the boundaries are the same wherever one starts looking', () => {
  const steps = fc.constantFrom('PT10M', 'PT1H', 'PT90M', 'PT7H', 'P1D', 'P1W', 'P1M');
  const zones = fc.constantFrom('Europe/Berlin', 'Australia/Lord_Howe', 'America/Havana');
  const changes = [
    '2024-03-31T01:00Z',
    '2024-10-27T01:00Z',
    '2024-04-06T15:00Z',
    '2024-11-03T05:00Z',
  ];
  const minutes = fc.integer({ min: -180, max: 180 });
  fc.assert(
    fc.property(
      steps,
      zones,
      fc.constantFrom(...changes),
      minutes,
      (step, zone, change, minute) => {
        const grid = calendarGrid(parseDuration(step), parseZone(zone));
        const time = Date.parse(change) + minute * 60_000;
        const before = previousBoundary(grid, time + 1);

        expect(before).toBeLessThanOrEqual(time);
        expect(grid.next(before)).toBe(grid.next(time));
        expect(grid.next(before - 1)).toBe(before);
      },
    ),
    { numRuns: 1000 },
  );
});
