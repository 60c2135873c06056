import fc from 'fast-check';
import { expect, test } from 'vitest';
import { MAX_TIME, MIN_TIME } from '../../../src/hydro/time/calendar.ts';
import { formatTime, parseTime, parseTimestamp } from '../../../src/hydro/time/iso.ts';
import { parseZone } from '../../../src/hydro/time/zone.ts';

const anyTime = fc.integer({ min: MIN_TIME, max: MAX_TIME });

test('any time of the years 1 to 9999 is read as the platform writes it', () => {
  fc.assert(fc.property(anyTime, (time) => parseTime(new Date(time).toISOString()) === time));
});

test('a time written in any zone reads back the same', () => {
  const zones = ['Europe/Lisbon', 'Asia/Kathmandu', 'Asia/Manila', '+14:00', '-12:00'];
  const anyZone = fc.constantFrom(...zones.map(parseZone));
  fc.assert(
    fc.property(anyTime, anyZone, (time, zone) => parseTime(formatTime(time, zone)) === time),
  );
});

test.for([
  ['2024-03-01T07:00:00+01:00', '2024-03-01T06:00:00Z'],
  ['2024-03-01T07:00:00 01:00', '2024-03-01T06:00:00Z'],
  ['2024-03-01 07:00+0100', '2024-03-01T06:00:00Z'],
  ['2024-02-29T24:00:00Z', '2024-03-01T00:00:00Z'],
  ['2024-03-01T06:00:00.25-00:30', '2024-03-01T06:30:00.250Z'],
  ['0050-01-01T00:00:00Z', '0050-01-01T00:00:00Z'],
])('%s is %s', ([text, utc]) => {
  expect(formatTime(parseTime(text))).toBe(utc);
});

test.for([
  '2023-02-29T00:00:00Z',
  '2024-13-01T00:00:00Z',
  '2024-03-01T24:00:01Z',
  '2024-03-01T06:60:00Z',
  '2024-03-01T06:00:00+15:00',
  '0000-12-31T00:00:00Z',
  '9999-12-31T23:00:00-02:00',
])('%s is no time', (text) => {
  expect(parseTimestamp(text)).toBeUndefined();
});
