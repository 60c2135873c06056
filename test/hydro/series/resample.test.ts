import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InvalidInput } from '../../../src/errors/refusals.ts';
import { Interpolation } from '../../../src/hydro/series/identity.ts';
import { concatPoints } from '../../../src/hydro/series/points.ts';
import { canResample, resample } from '../../../src/hydro/series/resample.ts';
import { parseStep } from '../../../src/hydro/time/duration.ts';
import { at, series, withMargin, type Entry } from './hourly.ts';

const edges = (...hours: number[]) => Float64Array.from(hours, at);
const hourly = (...values: number[]) => values.map((value, hour): Entry => [hour, value]);

test.each([
  ['instant', undefined, [2, 4, NaN]],
  ['instant', 'mean', [6.75, 4.5, NaN]],
  ['instant', 'max', [8, 6, NaN]],
  ['instant', 'min', [2, 4, NaN]],
  ['step', undefined, [2, 4, 1]],
  ['step', 'mean', [8.5, 4, 2.5]],
  ['step', 'max', [9, 6, 4]],
  ['step', 'min', [2, 2, 1]],
  ['mean', undefined, [5, 5, NaN]],
  ['mean', 'max', [8, 6, NaN]],
  ['total', undefined, [10, 10, NaN]],
  ['total', 'max', [8, 6, NaN]],
  ['min', undefined, [2, 4, NaN]],
  ['max', undefined, [8, 6, NaN]],
] as const)('hourly %s values, by %s, give %j every two hours', (kind, statistic, expected) => {
  const points = resample(series(kind, hourly(9, 8, 2, 6, 4, 1)), edges(0, 2, 4, 6), statistic);

  expect([...points.times]).toEqual([...edges(2, 4, 6)]);
  expect([...points.values]).toEqual(expected);
  expect([...points.flags]).toEqual(expected.map((value) => (Number.isNaN(value) ? 9 : 0)));
});

test.each([
  ['instant', 'instant', [2, 4]],
  ['instant', 'max', [2, 4]],
  ['instant', 'min', [0, 2]],
  ['mean', 'mean', [8, 8]],
  ['total', 'total', [2, 2]],
  ['total', 'max', [NaN, NaN]],
  ['max', 'max', [NaN, NaN]],
] as const)('%s values, by %s, give %j in steps that hold no point', (kind, statistic, values) => {
  const points = resample(series(kind, hourly(0, 8)), edges(0, 0.25, 0.5), statistic);
  expect([...points.values]).toEqual(values);
});

test.each([
  ['total', 'total', [NaN, 2]],
  ['instant', 'mean', [NaN, NaN]],
  ['instant', 'max', [NaN, 1]],
  ['step', 'mean', [1, NaN]],
] as const)('an unreliable %s point is never a 0 in a %s', (kind, statistic, expected) => {
  const source = series(kind, [...hourly(1, 1), [2, 50, 6], [3, 1], [4, 1]]);
  expect([...resample(source, edges(0, 2, 4), statistic).values]).toEqual(expected);
});

test('the highest reading of a step that starts in a stretch of missing data is doubtful', () => {
  const source = series('instant', [
    [0, 9],
    [1, NaN],
    [25, 1],
    [27, 1],
  ]);
  const { values, flags } = resample(source, edges(2, 26), 'max');
  expect([...values, ...flags]).toEqual([1, 3]);
});

test('a total reaches back one declared step, so an absent point leaves its step uncovered', () => {
  const source = series('total', [...hourly(1, 1, 1), [4, 1]], { step: parseStep('PT1H') });
  expect([...resample(source, edges(-1, 2, 3, 4)).values]).toEqual([3, NaN, 1]);
  expect([...resample(source, edges(2, 4)).values]).toEqual([NaN]);
});

test('doubtful points and gaps of more than two days make a step doubtful', () => {
  const source = series('instant', [
    [0, 1],
    [1, 1, 4],
    [2, 1],
    [3, 1],
    [60, 1],
  ]);
  const flags = (statistic: Interpolation) => [
    ...resample(source, edges(0, 1, 2, 3, 30, 60), statistic).flags,
  ];
  expect(flags('instant')).toEqual([3, 0, 0, 3, 0]);
  expect(flags('mean')).toEqual([3, 3, 0, 3, 3]);
  expect(flags('max')).toEqual([3, 0, 0, 3, 3]);
});

test.each([
  ['instant', 'total'],
  ['mean', 'total'],
  ['max', 'mean'],
  ['total', 'instant'],
] as const)('%s values have no %s', (kind, statistic) => {
  expect(canResample(kind, statistic)).toBe(false);
  expect(() => resample(series(kind, []), edges(0, 1), statistic)).toThrow(InvalidInput);
});

const hours = fc
  .uniqueArray(fc.integer({ min: 1, max: 499 }), { minLength: 1, maxLength: 20 })
  .map((all) => all.toSorted((a, b) => a - b));
const entries = (flags: number[]) =>
  hours.chain((all) =>
    fc.tuple(...all.map((h) => fc.tuple(fc.constant(h), fc.nat(99), fc.constantFrom(...flags)))),
  );

test('totals, and means times their lengths, are conserved across any boundaries', () => {
  fc.assert(
    fc.property(entries([0]), hours, (inside, splits) => {
      const source: Entry[] = [[0, 0], ...inside, [500, 7]];
      const bounds = [0, ...splits, 500];
      const totals = resample(series('total', source), edges(...bounds)).values;
      const means = resample(series('mean', source), edges(...bounds)).values;
      const sum = (values: Iterable<number>) => [...values].reduce((a, b) => a + b);

      expect(sum(totals)).toBeCloseTo(sum(source.map(([, value]) => value)), 8);
      expect(sum(means.map((mean, i) => mean * (bounds[i + 1] - bounds[i])))).toBeCloseTo(
        sum(source.slice(1).map(([hour, value], i) => value * (hour - source[i][0]))),
        6,
      );
    }),
  );
});

test('each step comes out the same from its own points with two before and one after', () => {
  const kind = fc.constantFrom(...Interpolation.options);
  const step = fc.constantFrom(undefined, parseStep('P1D'));
  fc.assert(
    fc.property(entries([0, 0, 0, 3, 6]), hours, kind, step, (points, splits, kind, step) => {
      const whole = series(kind, points, { step });
      const bounds = edges(0, ...splits, 500);
      for (const statistic of Interpolation.options.filter((each) => canResample(kind, each))) {
        const pieces = [...bounds.subarray(1)].map((to, i) =>
          resample(withMargin(whole, bounds[i], to), bounds.subarray(i, i + 2), statistic),
        );
        const { values, flags } = resample(whole, bounds, statistic);
        const joined = concatPoints(pieces);
        expect([...joined.values, ...joined.flags]).toEqual([...values, ...flags]);
      }
    }),
    { numRuns: 300 },
  );
});
