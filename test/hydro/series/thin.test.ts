import fc from 'fast-check';
import { expect, test } from 'vitest';
import { pointsOf, slicePoints, type Points } from '../../../src/hydro/series/points.ts';
import { thin } from '../../../src/hydro/series/thin.ts';

const numbered = (values: number[], flags?: number[]) =>
  pointsOf([...values.keys()], values, flags);

function thinned(points: Points, maxPoints: number, blockSize = 7): Promise<Points> {
  const { length } = points.times;
  async function* blocks() {
    for (let at = 0; at < length; at += blockSize) yield slicePoints(points, at, at + blockSize);
  }
  return thin(blocks(), { from: 0, to: length - 1 }, maxPoints);
}

test('few enough points come back untouched', async () => {
  const points = numbered([1, NaN, 3, 2]);
  expect(await thinned(points, 4, 3)).toEqual(points);
  expect((await thinned(numbered([]), 2)).times).toHaveLength(0);
});

test('both ends, every flood, a gap and the notes survive, but not an unreliable spike', async () => {
  const values = Array.from({ length: 10_000 }, (_, i) => Math.sin(i / 3 + 0.5));
  const flags = values.map(() => 0);
  [values[2000], values[8000], values[5000], values[6000]] = [50, 40, NaN, 999];
  [flags[5000], flags[6000]] = [9, 6];
  const notes = values.map((value) => (value === 50 ? { comment: 'crest' } : undefined));

  const kept = await thinned({ ...numbered(values, flags), notes }, 100, 1000);

  expect([...kept.times]).toEqual(expect.arrayContaining([0, 2000, 5000, 8000, 9999]));
  expect([...kept.times]).not.toContain(6000);
  expect(kept.notes?.[kept.times.indexOf(2000)]).toEqual({ comment: 'crest' });
  expect(kept.times.length).toBeGreaterThan(85);
});

test('the result is a short, ordered choice of real points with the peak and the trough', async () => {
  const value = fc.oneof({ arbitrary: fc.integer(), weight: 5 }, fc.constant(NaN));
  const values = fc.array(value, { maxLength: 200, size: 'max' });
  const limit = fc.integer({ min: 2, max: 40 });
  await fc.assert(
    fc.asyncProperty(values, limit, limit, async (all, maxPoints, blockSize) => {
      const kept = await thinned(numbered(all), maxPoints, blockSize);
      const times = [...kept.times];
      const range = (list: Iterable<number>) => {
        const known = [...list].filter((each) => !Number.isNaN(each));
        return [Math.min(...known), Math.max(...known)];
      };

      expect(times.length).toBeLessThanOrEqual(maxPoints);
      expect(times).toEqual([...new Set(times)].sort((a, b) => a - b));
      expect([...kept.values]).toEqual(times.map((time) => all[time]));
      expect(range(kept.values)).toEqual(range(all));
      expect(kept).toEqual(await thinned(numbered(all), maxPoints, 1000));
    }),
  );
});
