import fc from 'fast-check';
import { expect, test } from 'vitest';
import { filled, widened } from '../../../src/formats/pi/fill.ts';
import { pointsOf } from '../../../src/hydro/series/points.ts';
import { HOUR, MAX_TIME, MIN_TIME } from '../../../src/hydro/time/calendar.ts';

test('filling gives every step of the period once, and keeps the points in it', async () => {
  const step = fc.integer({ min: -5000, max: 5000 });
  const steps = fc.uniqueArray(step).map((all) => all.sort((a, b) => a - b));
  const sizes = fc.integer({ min: 1, max: 5 });
  const timeOf = (n) => 35_000 + n * HOUR;
  const property = fc.asyncProperty(steps, sizes, step, step, async (stored, size, ...ends) => {
    const [first, last] = ends.sort((a, b) => a - b);
    const blocks = Array.from({ length: Math.ceil(stored.length / size) }, (_, i) => {
      const part = stored.slice(i * size, (i + 1) * size);
      return pointsOf(part.map(timeOf), part);
    });

    const found = [];
    const period = { from: timeOf(first), to: timeOf(last) };
    for await (const { times, values, flags } of filled(blocks, period, HOUR)) {
      times.forEach((time, i) => found.push(`${time} ${values[i]} ${flags[i]}`));
    }

    const expected = Array.from({ length: last - first + 1 }, (_, i) => first + i).map(
      (n) => `${timeOf(n)} ${stored.includes(n) ? `${n} 0` : 'NaN 8'}`,
    );
    expect(found.join()).toBe(expected.join());
  });
  await fc.assert(property, { numRuns: 40 });
});

test('a window is widened to its steps, but not past the years 1 to 9999', () => {
  expect(widened({ from: -1, to: 25 }, 5, 10)).toEqual({ from: -5, to: 25 });
  expect(widened({ from: MIN_TIME, to: MAX_TIME }, 60_000, HOUR)).toEqual({
    from: Date.parse('0001-01-01T00:01:00Z'),
    to: Date.parse('9999-12-31T23:01:00Z'),
  });
});
