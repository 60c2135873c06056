import fc from 'fast-check';
import { expect, test } from 'vitest';
import { alongAxis, timeAxis } from '../../../src/formats/covjson/axis.ts';
import { parameterNameOf, rangeNameOf } from '../../../src/formats/covjson/names.ts';
import { writeCoverages } from '../../../src/formats/covjson/writer.ts';
import { pointsOf } from '../../../src/hydro/series/points.ts';
import { parseStep } from '../../../src/hydro/time/duration.ts';
import { chunksOf, documentOf, streamOf, textOf } from '../documents.ts';

const at = (location) => ({ location, place: { id: location, longitude: 1, latitude: 2 } });

function written(samples, options = {}) {
  const traces = samples.map((sample) => streamOf(sample));
  const all = { traces, withFlags: false, linkOf: (id) => id, ...options };
  return writeCoverages(documentOf(samples, options).series, all);
}
const coverages = async (samples, options) => JSON.parse(await textOf(written(samples, options)));

const anyTimes = fc
  .uniqueArray(fc.integer({ min: -20, max: 40 }), { minLength: 1, maxLength: 30 })
  .map((times) => times.sort((a, b) => a - b));

test('the time axis is the sorted union, and each value stays at its own time', async () => {
  const anySeries = fc.array(fc.tuple(anyTimes, fc.integer({ min: 1, max: 9 })), { minLength: 1 });
  await fc.assert(
    fc.asyncProperty(anySeries, fc.constantFrom(5, 1000), async (given, mostKept) => {
      const series = given.map(([times, size]) =>
        streamOf({ points: pointsOf(times, times) }, size),
      );
      const union = [...new Set(given.flatMap(([times]) => times))].sort((a, b) => a - b);
      const axis = timeAxis(series, mostKept);

      const found = [];
      for await (const times of axis()) found.push(...times);
      expect(found).toEqual(union);
      for (const [i, [times]] of given.entries()) {
        const column = [];
        for await (const { values } of alongAxis(series[i], axis())) column.push(...values);
        expect(column).toEqual(union.map((time) => (times.includes(time) ? time : NaN)));
      }
    }),
  );
});

test('an axis that is too long to keep is merged again, and a short one is not', async () => {
  async function passesOver(mostKept) {
    const { blocks } = streamOf({ points: pointsOf([1, 2, 3, 4], [0, 0, 0, 0]) });
    let passes = 0;
    const axis = timeAxis([{ blocks: () => (passes++, blocks()) }], mostKept);
    for (let i = 0; i < 3; i++) for await (const times of axis()) void times;
    return passes;
  }
  expect([await passesOver(4), await passesOver(3)]).toEqual([1, 3]);
});

test('a long series comes in small chunks', async () => {
  const times = Array.from({ length: 100_000 }, (_, i) => i * 1000);
  const samples = [{ ...at('a'), points: pointsOf(times, times) }];
  const chunks = await chunksOf(written(samples, { blockSize: 1000 }));

  expect(Math.max(...chunks.map(({ length }) => length))).toBeLessThan(140_000);
  expect(JSON.parse(Buffer.concat(chunks)).coverages[0].ranges.level.values).toEqual(times);
});

test('no two traces of a location share a range name', () => {
  const traces = [
    { parameter: 'a' },
    { parameter: 'a', qualifiers: ['default'] },
    { parameter: 'a@b' },
    { parameter: 'a', qualifiers: ['b'] },
    { parameter: 'a', source: 'b' },
    { parameter: 'a', qualifiers: ['@b'] },
    { parameter: 'a', qualifiers: ['b', 'c'] },
    { parameter: 'a', qualifiers: ['b;c'] },
    { parameter: 'a', qualifiers: ['b\\', 'c'] },
    { parameter: 'a|member=1' },
    { parameter: 'a', member: '1' },
    { parameter: 'a', ensemble: 'e', member: '1' },
    { parameter: 'a', ensemble: 'e|member=1' },
  ].map((trace) => streamOf(trace));

  expect(new Set(traces.map(rangeNameOf)).size).toBe(traces.length);
  expect(parameterNameOf(streamOf({ qualifiers: ['gate', 'raw'], source: 'scada' }))).toBe(
    'level@gate;raw@scada',
  );
});

test('where one name is a reading here and a mean there, each coverage says which', async () => {
  const points = pointsOf([0], [1]);
  const mean = { interpolation: 'mean', step: parseStep('P1D') };
  const answer = await coverages([
    { ...at('a'), points },
    { ...at('b'), points, ...mean },
  ]);

  expect(answer.parameters.level['forebay:interpolation']).toBe('mixed');
  expect(answer.coverages[0].parameters.level['forebay:interpolation']).toBe('instant');
  expect(answer.coverages[1].parameters.level).toMatchObject({
    description: { en: 'Mean over the P1D that ends at each time' },
    'forebay:interpolation': 'mean',
    'forebay:interval': 'P1D',
  });
});

test('a range carries the warnings of its series, and -0 and infinity stay valid JSON', async () => {
  const points = pointsOf([0, 1], [-0, Infinity]);
  const answer = await coverages([{ ...at('a'), points, warnings: ['A "legacy" law.'] }]);

  expect(answer.coverages[0].ranges.level).toMatchObject({
    values: [-0, null],
    'forebay:warnings': ['A "legacy" law.'],
  });
});

test('a trace that was not announced fails the document instead of going missing', async () => {
  const sample = { ...at('a'), points: pointsOf([0], [1]), member: '7' };
  await expect(coverages([sample], { traces: [streamOf(at('a'))] })).rejects.toThrow('member=7');
});
