import fc from 'fast-check';
import { expect, test } from 'vitest';
import { jsonReader, readJsonSeries } from '../../../src/formats/json/reader.ts';
import { PointJson } from '../../../src/formats/json/schema.ts';
import { contextOf, faultsOf, isoTimes, readWith, type Given } from '../reading.ts';

const LEVEL = { location: 'alder', parameter: 'level' };
const T = '2024-03-01T06:00:00Z';
const read = (series: unknown[], given?: Given) =>
  readWith(jsonReader, JSON.stringify({ series }), given);
const at = (...times: string[]) => times.map((time, value) => ({ time, value }));

test('every field of a series and of its points is read', async () => {
  const head = { ...LEVEL, source: 's', ensemble: 'e', member: '01', unit: 'ft' };
  const points = [
    { time: '2024-03-01T08:00:00.250+01:00', value: null },
    { time: T, value: 0.4, flag: 3, flagSource: 'MAN', comment: 'ice' },
  ];

  const { series, lookUps } = await read([
    {
      ...head,
      qualifiers: ['b', 'a'],
      issuedAt: T,
      interpolation: 'mean',
      step: 'P1D',
      warnings: ['w'],
      points,
    },
  ]);

  expect(series).toEqual([
    {
      ...head,
      qualifiers: ['a', 'b'],
      issuedAt: Date.parse(T),
      interpolation: 'mean',
      step: { months: 0, days: 1, milliseconds: 0 },
      origin: { path: 'series[0]' },
      points: {
        times: Float64Array.of(Date.parse(T), Date.parse('2024-03-01T07:00:00.250Z')),
        values: Float64Array.of(0.4, NaN),
        flags: Uint8Array.of(3, 9),
        notes: [{ flagSource: 'MAN', comment: 'ice' }, undefined],
      },
    },
  ]);
  expect(lookUps).toEqual([]);
});

test('negative zero is kept, and a number past float64 is refused', async () => {
  const withValue = (value: string) =>
    readWith(jsonReader, `{"series":[{"points":[{"time":"${T}","value":${value}}]}]}`, LEVEL);

  expect((await withValue('-0')).series[0].points.values[0]).toBe(-0);
  expect(await faultsOf(withValue('1e999'))).toMatch(/^series\[0].points\[0].value: .*too large/);
});

test('of two points at one time the later wins, with a warning only if they differ', async () => {
  const differing = await read([{ ...LEVEL, points: at(T, T) }]);
  const equal = await read([{ ...LEVEL, points: [...at(T), ...at(T)] }]);

  expect([...differing.series[0].points.values]).toEqual([1]);
  expect(differing.warnings).toEqual([expect.stringContaining(T)]);
  expect([equal.series[0].points.times.length, equal.warnings]).toEqual([1, []]);
});

test('times without an offset take the zone of their location, from one look-up', async () => {
  const points = at('2024-07-01T12:00', '2024-07-01T13:00Z');

  const { series, lookUps } = await read(
    [
      { ...LEVEL, points },
      { ...LEVEL, location: 'birch', points },
    ],
    { locationZone: 'Europe/Lisbon' },
  );

  expect(isoTimes(series[1].points)).toEqual(['2024-07-01T11:00Z', '2024-07-01T13:00Z']);
  expect(lookUps).toEqual([2]);
});

test('a time without any zone is refused at its path', async () => {
  const faults = await faultsOf(read([{ ...LEVEL, points: at(T, '2024-07-01T12:00') }]));

  expect(faults).toMatch(/^series\[0].points\[1].time: .*timeZone/);
});

test('faults in several series come together, each with its path', async () => {
  const faults = await faultsOf(
    read([
      { ...LEVEL, qualifier: ['a'], points: [] },
      {
        ...LEVEL,
        points: [
          { time: '2024-02-30T00:00Z', value: 1 },
          { time: T, value: '1', flg: 1 },
        ],
      },
    ]),
  );

  expect(faults.split('\n')).toEqual([
    expect.stringMatching(/^series\[0].qualifier: .*Did you mean "qualifiers"/),
    expect.stringMatching(/^series\[1].points\[0].time: "2024-02-30/),
    expect.stringMatching(/^series\[1].points\[1].value: .*without quotes/),
    expect.stringMatching(/^series\[1].points\[1].flg: .*Did you mean "flag"/),
  ]);
});

test.each([
  ['{"series": [\n{"a": 1,}\n]}', /^2: .*column 9: no comma/],
  ['{"series":\r\n[{"a": NaN}]}', /^2: .*written null/],
  ['{"series": [{"a": "b', /^1: .*cut off/],
  ["{\n\n'series': []}", /^3: .*double quotes/],
  ['{"series": []}\n{}', /^2: .*end of the document/],
  ['['.repeat(200_000), /cut off/],
  ['[]', /\{"series"/],
  ['{"serie": []}', /Did you mean "series"/],
])('a broken document is refused with its cause (%#)', async (text, cause) => {
  expect(await faultsOf(readWith(jsonReader, text))).toMatch(cause);
});

test('a point is read if the schema allows it, and refused if not', () => {
  const often = (...good: unknown[]) =>
    fc.oneof({ weight: 4, arbitrary: fc.constantFrom(...good) }, fc.jsonValue({ maxDepth: 1 }));
  const fields = fc.record(
    {
      time: often(T, '2024-03-01'),
      value: often(1.5, null),
      flag: often(0, 9, 10, 1.5),
      comment: often('a', '', '\0'),
    },
    { requiredKeys: ['time'] },
  );
  const { context } = contextOf({ ...LEVEL, timeZone: 'UTC' });
  return fc.assert(
    fc.asyncProperty(fc.oneof(fields, fields, fc.jsonValue()), async (point) => {
      const reading = readJsonSeries([{ points: [point] }], context);
      if (PointJson.safeParse(point).success)
        expect((await reading)[0].points.times).toHaveLength(1);
      else expect(await faultsOf(reading)).toMatch(/^series\[0].points\[0]/);
    }),
    { numRuns: 400 },
  );
});
