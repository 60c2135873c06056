import { beforeAll, expect, test } from 'vitest';
import { at, momentOf, series } from '../../support/alder.ts';
import { newServer, sharedServer } from '../../support/server.ts';
import { doorOf, during, eventsOf, loadRiver, valuesIn } from './door.ts';

const server = sharedServer();
const door = doorOf(server);
const LONG = 's'.repeat(70);
beforeAll(async () => {
  await loadRiver(server);
  await server.put('/v1/filters/gates', { series: [{ parameters: ['opening'] }] });
  await server.put('/v1/time-steps/hourly', { duration: 'PT60M' });
  const from = (source, value) => series('power', { '01:00': value }, { source });
  await server.upload({ series: [from(LONG, 1), from('forebay.none', 2), from(undefined, 3)] });
});

const day = during('00:00', '23:00');
const valuesFor = async (query) => (await door.series(query)).flatMap(valuesIn);
const parametersFor = async (query) => [
  ...new Set((await door.series({ ...day, ...query })).map(({ header }) => header.parameterId)),
];

test.each([
  [{}, [0.1, 0.2, 0.3, 0.4]],
  [{ qualifierIds: 'left' }, [0.2, 0.3]],
  [{ qualifierIds: ['raw', 'right'] }, [0.3, 0.4]],
  [{ qualifierIds: 'none' }, [0.1]],
  [{ qualifierIds: ['none', 'right'] }, [0.1, 0.4]],
  [{ qualifierIds: 'left', matchAsQualifierSet: 'True' }, [0.2]],
  [{ qualifierIds: ['raw', 'left'], matchAsQualifierSet: true }, [0.3]],
  [{ qualifierIds: 'none', matchAsQualifierSet: true }, [0.1]],
  [{ moduleInstanceIds: 'scada' }, [0.4]],
  [{ moduleInstanceIds: 'forebay.none' }, [0.1, 0.2, 0.3]],
  [{ moduleInstanceIds: ['forebay.none', 'scada'], qualifierIds: ['raw', 'right'] }, [0.3, 0.4]],
])('%j selects the openings %j', async (query, values) => {
  expect((await valuesFor({ ...day, parameterIds: 'opening', ...query })).sort()).toEqual(values);
});

test('every series has a module instance that selects it alone', async () => {
  const all = await door.series({ ...day, parameterIds: 'power' });

  expect(all).toHaveLength(3);
  for (const one of all) {
    const moduleInstanceIds = one.header.moduleInstanceId;
    expect(await door.series({ ...day, parameterIds: 'power', moduleInstanceIds })).toEqual([one]);
  }
});

test.each([
  [{ filterId: 'gates' }, ['opening']],
  [{ filterId: 'All', locationIds: 'weir' }, ['inflow', 'opening', 'stage']],
  [{ timeStepId: 'PT1H' }, ['stage']],
  [{ timeStepId: 'hourly' }, ['stage']],
  [{ timeStepId: 'nonequidistant', locationIds: 'weir' }, ['inflow', 'opening']],
  [
    { timeSeriesType: 'EXTERNAL_HISTORICAL', locationIds: 'alder' },
    ['discharge', 'level', 'power'],
  ],
  [{ timeSeriesType: 'EXTERNAL_FORECASTING' }, ['inflow']],
  [
    { timeSeriesType: 'SIMULATED_HISTORICAL' },
    ['balance.discharge', 'balance.inflow', 'balance.outflow', 'balance.storage'],
  ],
])('%j selects %j', async (query, parameters) => {
  expect(await parametersFor(query)).toEqual(parameters);
});

test.each([
  [day, [5, 16, 17, 18]],
  [{ ...day, onlyForecasts: true }, [16, 17, 18]],
  [{ ...day, timeSeriesType: 'EXTERNAL_HISTORICAL' }, [5]],
  [{ ...day, ensembleId: 'EPS' }, [16, 17, 18]],
  [{ ...day, ensembleId: 'EPS', ensembleMemberId: 'wet' }, [18]],
  [{ endForecastTime: at('05:00') }, [13]],
  [{ endForecastTime: at('03:00'), forecastCount: 9 }, [10, 13]],
  [{ startForecastTime: at('03:00'), forecastCount: 9 }, [13, 16, 17, 18]],
  [{ forecastCount: 2 }, [13, 16, 17, 18]],
  [{ externalForecastTimes: [at('00:00'), at('03:00'), at('04:00')] }, [10, 13]],
  [{ startForecastTime: at('07:00') }, []],
])('%j gives the inflows %j', async (query, values) => {
  expect(await valuesFor({ parameterIds: 'inflow', ...query })).toEqual(values);
});

test('members keep their number or their name, whatever is selected', async () => {
  const members = async (query) =>
    (await door.series({ forecastCount: 1, ...query })).map(({ header }) => [
      header.ensembleMemberIndex,
      header.ensembleMemberId,
    ]);

  expect(await members({})).toEqual([['1'], ['0'], ['2']].map(([index]) => [index, undefined]));
  expect(await members({ ensembleId: 'EPS', ensembleMemberId: 'wet' })).toEqual([['2', undefined]]);
  expect((await members({ showEnsembleMemberIds: true })).flat().filter(Boolean)).toEqual([
    '1',
    'control',
    'wet',
  ]);
});

test('a forecast of the level gives a simulated forecast of the inflow', async () => {
  const own = await newServer();
  await loadRiver(own);
  await own.upload({
    series: [series('level', { '09:00': 104.5, '10:00': 104.7 }, { issuedAt: at('09:00') })],
  });
  const query = { parameterIds: 'balance.inflow', timeSeriesType: 'SIMULATED_FORECASTING' };

  const [inflow] = await doorOf(own).series({ ...query, ...during('10:00', '10:00') });

  // 0.2 m in an hour is 2 m3/s, and 2 m3/s are drawn.
  expect(valuesIn(inflow)).toEqual([expect.closeTo(4, 9)]);
  expect(inflow.header.forecastDate).toEqual({ date: '2024-03-01', time: '09:00:00' });
});

test('creation times select whole series, computed ones too, by when they were written', async () => {
  const own = await newServer();
  const door = doorOf(own);
  await loadRiver(own);
  const first = await momentOf(own);
  await own.upload({ series: [series('level', { '10:00': 104.5 })] });
  const second = await momentOf(own);
  const parameterIds = ['level', 'stage', 'balance.inflow'];
  const counts = async (query) =>
    (await door.series({ parameterIds, ...query })).map((s) => [
      s.header.parameterId,
      s.events.length,
    ]);

  expect(await counts({ startCreationTime: second })).toEqual([
    ['balance.inflow', 5],
    ['level', 5],
  ]);
  expect(await counts({ endCreationTime: first, locationIds: 'weir' })).toEqual([['stage', 5]]);
  expect(await counts({ startCreationTime: second, ...during('06:00', '07:00') })).toEqual([
    ['balance.inflow', 2],
    ['level', 2],
  ]);
  expect(await door.refusal({ endCreationTime: at('00:00') })).toMatch(/^No timeSeries found/);
});

test.each([
  [during('07:00', '08:00'), ['07:00 105.5 0', '08:00 105.5 0'], '07:00:00', '08:00:00'],
  [during('06:30', '06:40'), ['06:00 105 0', '07:00 105.5 0'], '06:00:00', '07:00:00'],
  [during('05:00', '06:00'), ['06:00 105 0'], '05:00:00', '06:00:00'],
  [{ startTime: '2024-03-01T10:00:00.000+01:00' }, ['09:00 104.5 0'], '09:00:00', '10:00:00'],
  [{ endTime: at('06:00') }, ['06:00 105 0'], '05:00:00', '06:00:00'],
])('%j gives %j, from %s to %s', async (query, events, start, end) => {
  const [level] = await door.series({ parameterIds: 'level', ...query });

  expect(eventsOf(level)).toEqual(events);
  expect([level.header.startDate.time, level.header.endDate.time]).toEqual([start, end]);
});

test('without times, the period is 25 hours on each side of now', async () => {
  const now = Math.floor(Date.now() / 1000) * 1000;
  const hours = [-27, -26, -24, 24, 26, 27];
  const readings = hours.map((hour) => [new Date(now + hour * 3_600_000).toISOString(), hour]);
  await server.upload({
    series: [series('gust', Object.fromEntries(readings), { location: 'x' })],
  });

  expect(await valuesFor({ parameterIds: 'gust' })).toEqual([-26, -24, 24, 26]);
});

test('exportIdMap puts the query and the answer in the terms of a mapping', async () => {
  await server.put('/v1/mappings/theirs', { locations: [{ internal: 'weir', external: 'W-1' }] });
  const query = { exportIdMap: 'theirs', locationIds: 'W-1', parameterIds: 'stage' };

  const [stage] = await door.series({ ...query, ...during('01:00', '01:00') });

  expect([stage.header.locationId, valuesIn(stage)]).toEqual(['W-1', [1]]);
});
