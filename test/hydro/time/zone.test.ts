import fc from 'fast-check';
import { expect, test } from 'vitest';
import { HOUR } from '../../../src/hydro/time/calendar.ts';
import { clockAt, earliestTime, latestTime, parseZone } from '../../../src/hydro/time/zone.ts';

const AWKWARD = [
  'America/Los_Angeles',
  'Africa/Casablanca',
  'Africa/Cairo',
  'Australia/Lord_Howe',
  'Pacific/Apia',
  'America/Havana',
];

test.for(AWKWARD)("%s's clocks agree with Intl", (timeZone) => {
  const format = new Intl.DateTimeFormat('sv', {
    timeZone,
    dateStyle: 'short',
    timeStyle: 'medium',
  });
  const seconds = fc.integer({ min: 0, max: Date.UTC(2040, 0) / 1000 });
  const agrees = (second) =>
    clockAt(second * 1000, parseZone(timeZone)) ===
    Date.parse(`${format.format(second * 1000).replace(' ', 'T')}Z`);
  fc.assert(fc.property(seconds, agrees), { numRuns: 3000 });
});

test('the repeated hour has two times and the skipped hour none', () => {
  const berlin = parseZone('Europe/Berlin');
  const repeated = Date.UTC(2024, 9, 27, 2, 30);

  expect(earliestTime(repeated, berlin)).toBe(Date.UTC(2024, 9, 27, 0, 30));
  expect(latestTime(repeated, berlin)).toBe(Date.UTC(2024, 9, 27, 1, 30));
  expect(earliestTime(Date.UTC(2024, 2, 31, 2, 30), berlin)).toBeNaN();
});

test.for([
  ['-08:00', -8],
  [' 05:45', 5.75],
  ['UTC+1', 1],
  ['GMT-0330', -3.5],
  ['Z', 0],
])('%j is a fixed offset of %d hours', ([text, hours]) => {
  expect(clockAt(0, parseZone(text))).toBe(hours * HOUR);
});

test.for(['', 'Mars/Olympus', '+25:00', '2024-03-01T00:00Z'])('%j is no zone', (text) => {
  expect(parseZone(text)).toBeUndefined();
});
