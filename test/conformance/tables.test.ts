import { describe, expect, test } from 'vitest';
import { csvReader } from '../../src/formats/csv/reader.ts';
import type { SeriesDraft } from '../../src/formats/reading.ts';
import { converter } from '../../src/hydro/units/convert.ts';
import { faultsOf, isoTimes, readWith } from '../formats/reading.ts';
import { referenceBytes, referenceJson } from './reference.ts';

const cases = referenceJson('hydrology/expected.json').filter(
  ({ file }) => !file.endsWith('.xlsx'),
);
const read = (file, options) => readWith(csvReader, referenceBytes('hydrology', file), options);

/** The cases give each cause in their own words; these are the facts that a message must hold. */
const CAUSES: [cause: RegExp, message: RegExp][] = [
  [/no time zone is known/, /no offset.*timeZone/],
  [/occurs twice/, /2019-11-03 01:00 occurs twice.*line 198.*line 199/],
  [/does not exist/, /^211: 2025-03-30 02:00 does not exist in Europe\/Berlin.*fixed offset/],
  [/day first or month first/, /day or the month first.*dateOrder/],
];

function expectClose(actual: number, wanted: number) {
  expect(Math.abs(actual - wanted)).toBeLessThanOrEqual(1e-9 * Math.abs(wanted));
}

function expectSeries({ unit, points }: SeriesDraft, wanted) {
  const values = converter(unit!, wanted.unit)!(points.values);
  const present = [...values.keys()].filter((i) => !Number.isNaN(values[i]));
  // An empty cell of an instant series is no point.
  expect(values.length).toBe(wanted.points - (wanted.empty ?? 0));
  expect(present.length).toBe(wanted.points - wanted.missing);
  for (const [end, i] of [
    [wanted.first, present[0]],
    [wanted.last, present.at(-1)],
  ]) {
    expect(points.times[i]).toBe(Date.parse(end.time));
    expectClose(values[i], end.value);
  }
  const sum = present.reduce((total, i) => total + values[i], 0);
  expectClose(sum, wanted.sum);
}

describe('files from agencies and loggers', () => {
  test.each(cases.filter(({ series }) => series))('$file gives its values', async (given) => {
    const { series } = await read(given.file, given.options);

    const names = (list) => list.map(({ location, parameter }) => [location, parameter]);
    expect(names(series)).toEqual(names(given.series));
    series.forEach((draft, i) => expectSeries(draft, given.series[i]));
  });

  test.each(cases.filter(({ refusal }) => refusal))('$file: $refusal', async (given) => {
    const [, message] = CAUSES.find(([cause]) => cause.test(given.refusal))!;

    expect(await faultsOf(read(given.file, given.options))).toMatch(message);
  });
});

describe.each([
  ['shasta', '2020-10-01T08:00Z', [2200375, 4217, 129]],
  ['powell', '2026-01-12T07:00Z', [3538.59, 9417, 133]],
])('%s, as published', (id, end, lastValues) => {
  test('ends with the values of its last row, at 24:00 of that day', async () => {
    const { uploads } = referenceJson(`hydrology/reservoirs/${id}/case.json`);
    const series: SeriesDraft[] = [];
    for (const { file, options } of uploads) {
      series.push(...(await read(`reservoirs/${id}/${file}`, options)).series);
    }

    expect(series.map(({ points }) => points.values.at(-1))).toEqual(lastValues);
    expect(series.map(({ points }) => isoTimes(points).at(-1))).toEqual([end, end, end]);
  });
});
