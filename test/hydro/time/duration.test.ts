import { expect, test } from 'vitest';
import {
  addDuration,
  formatDuration,
  parseDuration,
  parseStep,
} from '../../../src/hydro/time/duration.ts';
import { formatTime, parseTime } from '../../../src/hydro/time/iso.ts';
import { parseZone } from '../../../src/hydro/time/zone.ts';

test.for([
  ['PT60M', 'PT1H'],
  ['P2W', 'P14D'],
  ['P18M', 'P1Y6M'],
  ['-P1DT0.5S', '-P1DT0.5S'],
  ['P0D', 'PT0S'],
])('%s is spelled %s', ([text, spelling]) => {
  expect(formatDuration(parseDuration(text))).toBe(spelling);
});

test.for(['P', 'PT', '1H', 'PT0S', '-PT1H', 'P1M1D', 'P99999Y'])('%s is no step', (text) => {
  expect(parseStep(text)).toBeUndefined();
});

test.for([
  ['2024-01-31T12:00:00Z', 'P1M', 'UTC', '2024-02-29T12:00:00Z'],
  ['2024-03-31T00:00:00Z', '-P1M', 'UTC', '2024-02-29T00:00:00Z'],
  ['2024-03-30T11:00:00Z', 'P1D', 'Europe/Berlin', '2024-03-31T10:00:00Z'],
  ['2024-03-30T11:00:00Z', 'PT24H', 'Europe/Berlin', '2024-03-31T11:00:00Z'],
])('%s plus %s in %s is %s', ([start, duration, zone, end]) => {
  const time = addDuration(parseTime(start), parseDuration(duration), 1, parseZone(zone));

  expect(formatTime(time)).toBe(end);
});
