import { expect, test } from 'vitest';
import { zoneName } from '../../src/formats/fews-config/zones.ts';
import { parseOffset, parseZone } from '../../src/hydro/time/zone.ts';
import { series, timesOf } from '../support/alder.ts';
import { newServer } from '../support/server.ts';
import { referenceBytes, referenceText } from './reference.ts';

const config = (name) => referenceBytes(`fews/config/${name}.xml`);

test("the Lahn filters nest, and take in a location once it is in the file's location set", async () => {
  const server = await newServer();
  const report = await server.post('/v1/filters', config('lahn-Filters'));
  const rain = (location, source) => series('P.m', { '06:00': 1 }, { location, source });
  await server.upload({
    series: [
      rain('dill', 'importMeteoMeasurement'),
      rain('dill', 'other'),
      rain('rhine', 'importMeteoMeasurement'),
    ],
  });

  expect(report.created).toHaveLength(11);
  expect(report.ignored.map(({ item }) => item).sort()).toEqual([
    'cycle',
    'locationSetId LahnH_subbasins',
    'readWriteMode',
    'timeSeriesType',
    'timeStep',
  ]);
  expect((await server.get('/v1/filter-tree')).items).toEqual([]);

  await server.put('/v1/locations/dill', { attributes: { locationSets: ['LahnH_subbasins'] } });

  expect((await server.get('/v1/filter-tree')).items).toMatchObject([
    {
      id: 'meteo',
      seriesCount: 1,
      children: [{ id: 'precipitationMeasurement', viewPeriod: { from: '-P8D', to: 'P0D' } }],
    },
  ]);
});

test('the real time steps are stored, but for one whose zone is a global property', async () => {
  const server = await newServer();
  const coast = await server.post('/v1/time-steps', config('coast-TimeSteps'));
  const lahn = await server.post('/v1/time-steps', config('lahn-TimeSteps'));
  await server.upload({
    series: [series('level', { '2024-01-01T00:00:00Z': 1, '2025-01-01T00:00:00Z': 2 })],
  });
  const first = async (step, from) =>
    timesOf((await server.read({ step, from: `${from}T00:00:01Z` }))[0])[0];

  expect([coast.created.length, lahn.created]).toEqual([7, ['dailyCET']]);
  expect(coast.ignored).toMatchObject([{ item: '$TIMEZONE$', in: ['$DAY_TIMESTEP$'] }]);
  expect(await first('9am_NSW', '2024-01-10')).toBe('2024-01-10T13:00:00Z');
  expect(await first('9am_NSW', '2024-07-10')).toBe('2024-07-10T14:00:00Z');
  expect(await first('dailyCET', '2024-07-10')).toBe('2024-07-10T23:00:00Z');
  expect(await first('GMT_6hourly', '2024-07-10')).toBe('2024-07-10T06:00:00Z');
  expect(await first('monthly', '2024-07-10')).toBe('2024-08-01T00:00:00Z');
});

test('every zone of the FEWS schema has the offsets that the schema gives it', () => {
  const schema = referenceText('fews/xsd/config/sharedTypes.xsd');
  const [list] = /<simpleType name="timeZoneEnumStringType">[^]*?<\/simpleType>/.exec(schema);
  const zones = [...list.matchAll(/<enumeration value="([^"]+)">([^]*?)<\/enumeration>/g)];

  expect(zones.length).toBeGreaterThan(35);
  for (const [, name, text] of zones) {
    const stated = Array.from(text.matchAll(/GMT([-+][\d:]+)/g), ([, offset]) =>
      parseOffset(offset),
    );
    // Several of them have given up summer time since. In 2008, all still had it.
    const offsets = ['2008-01-15', '2008-07-15'].map(
      (date) => parseZone(zoneName(name)).spanAt(Date.parse(date)).offset,
    );
    expect(new Set(offsets), name).toEqual(new Set(stated));
  }
});
