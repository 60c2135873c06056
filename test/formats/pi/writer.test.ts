import { expect, test } from 'vitest';
import { piJsonWriter } from '../../../src/formats/pi/json-writer.ts';
import { piXmlWriter } from '../../../src/formats/pi/xml-writer.ts';
import { pointsOf } from '../../../src/hydro/series/points.ts';
import { HOUR, MIN_TIME } from '../../../src/hydro/time/calendar.ts';
import { parseStep } from '../../../src/hydro/time/duration.ts';
import { parseZone } from '../../../src/hydro/time/zone.ts';
import { documentOf, textOf, type Sample } from '../documents.ts';
import { faultsOf } from '../reading.ts';

const written = async (...args: Parameters<typeof documentOf>) =>
  JSON.parse(await textOf(piJsonWriter.write(documentOf(...args))));
const seriesOf = async (sample: Sample) => (await written([sample])).timeSeries[0];
const hourly = (hours: number[], values = hours) =>
  pointsOf(
    hours.map((hour) => hour * HOUR),
    values,
  );

test('every scalar is text, and what is empty is left out', async () => {
  const place = { id: 'alder', name: 'Alder Dam', latitude: 40.5, longitude: -8.25 };
  const sample = {
    place,
    unit: 'm',
    step: parseStep('PT1H'),
    points: hourly([0, 1], [107.2, NaN]),
  };

  const document = await written([sample, {}], { zone: parseZone('+05:45') });

  expect(document).toMatchObject({ version: '1.34', timeZone: '5.75' });
  expect(document.timeSeries[0]).toStrictEqual({
    header: {
      type: 'instantaneous',
      locationId: 'alder',
      parameterId: 'level',
      timeStep: { unit: 'second', multiplier: '3600' },
      startDate: { date: '1970-01-01', time: '05:45:00' },
      endDate: { date: '1970-01-01', time: '06:45:00' },
      missVal: '-999.0',
      stationName: 'Alder Dam',
      lat: '40.5',
      lon: '-8.25',
      x: '-8.25',
      y: '40.5',
      units: 'm',
    },
    properties: [{ type: 'string', key: 'forebay.interpolation', value: 'instant' }],
    events: [
      { date: '1970-01-01', time: '05:45:00', value: '107.2', flag: '0' },
      { date: '1970-01-01', time: '06:45:00', value: '-999.0', flag: '9' },
    ],
  });
  expect(Object.keys(document.timeSeries[1])).toEqual(['header', 'properties']);
});

test.each([
  ['a step skipped between two blocks', 'PT1H', [0, 1, 2, 4]],
  ['a point off the grid', 'PT1H', [0, 1, 1.5, 2]],
  ['a day of 23 hours', 'P1D', [0, 24, 47]],
  ['months', 'P1M', [0]],
  ['no points', 'PT1H', []],
])('the header is nonequidistant for %s', async (_, step, hours) => {
  const { header, properties } = await seriesOf({ step: parseStep(step), points: hourly(hours) });

  expect(header.timeStep).toEqual({ unit: 'nonequidistant' });
  expect(properties).toContainEqual({ type: 'string', key: 'forebay.step', value: step });
});

test.each([
  [[-999], '-9999.0'],
  [[-999.000001, -9999], '-99999.0'],
  [[-999, -9999, -99_999, -999_999, -9_999_999], 'NaN'],
])('with the values %j, missVal is %s', async (values, missVal) => {
  const { header } = await seriesOf({ points: hourly([...values.keys()], values) });

  expect(header.missVal).toBe(missVal);
});

test('a long series is surveyed to its last point, and then written whole', async () => {
  const hours = Array.from({ length: 100_001 }, (_, i) => i);
  const points = hourly(hours, hours.with(-1, -999));

  const { timeSeries } = await written([{ points }], { blockSize: 1000 });

  expect([timeSeries[0].header.missVal, timeSeries[0].events.length]).toEqual(['-9999.0', 100_001]);
});

test('sources that differ only after 64 characters stay apart', async () => {
  const { timeSeries } = await written(['a', 'b'].map((end) => ({ source: 'x'.repeat(64) + end })));

  const [a, b] = timeSeries.map(({ header }) => header.moduleInstanceId);
  expect([a.length, b.length, a === b]).toEqual([64, 64, false]);
});

test.each([
  ['2023-06-01', '2024-08-01', '-8.0'],
  ['2024-06-01', '2024-08-01', '-7.0'],
])('from %s to %s, Los Angeles is at %s', async (from, to, timeZone) => {
  const window = { from: Date.parse(from), to: Date.parse(to) };

  expect(await written([], { window, zone: parseZone('America/Los_Angeles') })).toMatchObject({
    timeZone,
  });
});

test('a time that the zone would put in the year 0 is refused', async () => {
  const writing = written([{ issuedAt: MIN_TIME }], { zone: parseZone('-08:00') });

  expect(await faultsOf(writing)).toMatch(/^timeZone: .*0001-01-01T00:00:00Z/);
});

test('PI-XML has properties after the header, and warnings in the comment', async () => {
  const sample: Sample = { interpolation: 'step', warnings: ['a < b'], points: hourly([0]) };

  const text = await textOf(piXmlWriter.write(documentOf([sample])));

  expect(text.slice(text.indexOf('</header>')).split('\n')).toEqual([
    '</header>',
    '<properties><string key="forebay.interpolation" value="step"/></properties>',
    '<event date="1970-01-01" time="00:00:00" value="0" flag="0"/>',
    '<comment>a &lt; b</comment></series>',
    '</TimeSeries>',
    '',
  ]);
});
