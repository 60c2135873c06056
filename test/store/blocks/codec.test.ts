import fc from 'fast-check';
import { expect, test } from 'vitest';
import { pointsOf } from '../../../src/hydro/series/points.ts';
import { blockOf } from '../../../src/store/blocks/block.ts';
import { decodeBlock, encodeBlock } from '../../../src/store/blocks/codec.ts';
import { anyPoints, columnsOf, objectsOf } from '../arbitraries.ts';

test('any block is decoded to the very bits that were encoded', () => {
  const revisions = fc.array(fc.nat(), { minLength: 1 });
  fc.assert(
    fc.property(anyPoints, revisions, (points, some) => {
      const written = Uint32Array.from(points, (_, i) => some[i % some.length]);

      const decoded = decodeBlock(encodeBlock({ ...columnsOf(points), revisions: written }));

      expect(objectsOf(decoded)).toEqual(points);
      expect(decoded.revisions).toEqual(written);
    }),
    { numRuns: 1000 },
  );
});

// Worked out by hand from the layout. Stored data depends on these bytes never changing meaning.
test('a block of version 1 opens', () => {
  const bytes = [
    [1, 3], // version, count
    [0xe8, 0x07, 0xf4, 0x03, 1, 3, 3], // 1000 ms into the year 1, a tick of 500 ms, gaps 0, 1, 2
    [1, 51, 44], // flags 0, 9 + 16, 3
    [1, 31, 1, 4], // one decimal: 15, 15, 13
    [15, 1, 1], // revisions 7, 7, 7
    [1, 2, 0xc3, 0xa9, 0, 3, 1, 1, 3], // the text "é", no flag source, the last point's comment
  ];

  const block = decodeBlock(Buffer.from(bytes.flat()));

  expect(objectsOf(block)).toEqual([
    { time: Date.parse('0001-01-01T00:00:01.000Z'), value: 1.5, flag: 0 },
    { time: Date.parse('0001-01-01T00:00:01.500Z'), value: NaN, flag: 9 },
    { time: Date.parse('0001-01-01T00:00:02.500Z'), value: 1.3, flag: 3, comment: 'é' },
  ]);
  expect([...block.revisions]).toEqual([7, 7, 7]);
});

const times = Array.from({ length: 1000 }, (_, i) => 1.7e12 + i * 600_000);
const levels = times.map((_, i) => Math.round(107_000 + 300 * Math.sin(i / 20)) / 1000);
const gauge = encodeBlock(blockOf(pointsOf(times, levels), 1));

test('regular gauge readings take about a byte each', () => {
  expect(gauge.length).toBeLessThan(1050);
});

test('a damaged block fails instead of giving points', () => {
  expect(() => decodeBlock(gauge.subarray(0, -1))).toThrow('cut short');
  expect(() => decodeBlock(Buffer.concat([gauge, Buffer.of(0)]))).toThrow('too long');
  expect(() => decodeBlock(Buffer.concat([Buffer.of(2), gauge.subarray(1)]))).toThrow('version 2');
});
