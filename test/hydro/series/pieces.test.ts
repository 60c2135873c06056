import fc from 'fast-check';
import { expect, test } from 'vitest';
import { piecesOf } from '../../../src/hydro/series/pieces.ts';
import { pointsIn, pointsOf } from '../../../src/hydro/series/points.ts';
import { sourceOf } from '../../../src/hydro/series/source.ts';

const times = Array.from({ length: 200_000 }, (_, i) => i * 10 - 500_000);
const points = pointsOf(times, times);

test('pieces cover a window exactly, in order, and none is large', async () => {
  const end = fc.integer({ min: -600_000, max: 1_600_000 });
  const direction = fc.constantFrom('forward', 'backward');
  const grid = fc.option(fc.constant({ spacing: 3 }), { nil: undefined });
  await fc.assert(
    fc.asyncProperty(end, end, direction, grid, async (a, b, way, steps) => {
      const window = { from: Math.min(a, b), to: Math.max(a, b) };
      const pieces = [];
      for await (const piece of piecesOf(sourceOf(points), window, way, steps)) pieces.push(piece);
      if (way === 'backward') pieces.reverse();

      const starts = [window.from, ...pieces.map(({ to }) => to + 1)];
      expect([...pieces.map(({ from }) => from), window.to + 1]).toEqual(starts);
      for (const piece of pieces) {
        expect(pointsIn(points, piece).times.length).toBeLessThanOrEqual(32_768);
        if (steps) expect((piece.to - piece.from) / steps.spacing).toBeLessThanOrEqual(32_768);
      }
    }),
  );
});
