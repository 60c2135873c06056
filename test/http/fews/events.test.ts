import { beforeAll, describe, expect, test } from 'vitest';
import { at, series } from '../../support/alder.ts';
import { sharedServer } from '../../support/server.ts';
import { BASE, doorOf, during, eventsOf, loadRiver, valuesIn } from './door.ts';

const server = sharedServer();
const door = doorOf(server);
beforeAll(async () => {
  await loadRiver(server);
  const [{ id }] = (await server.get('/v1/series', { parameter: 'stage' })).items;
  const thresholds = [{ name: 'flood', value: 3.5 }];
  await server.send('PATCH', `/v1/series/${id}`, { body: { thresholds } });
});

const STAGE = { parameterIds: 'stage', ...during('01:00', '05:00') };
const stage = async (query) => (await door.series({ ...STAGE, ...query }))[0];
const HOURLY = { unit: 'second', multiplier: '3600' };
const UNEVEN = { unit: 'nonequidistant' };

/** Stores a series at a location of its own, and gives the query for it. */
let stored = 0;
async function store(readings, fields = {}) {
  const location = `gauge ${++stored}`;
  await server.upload({ series: [series('discharge', readings, { location, ...fields })] });
  return { locationIds: location };
}

test('a series is all text, has no properties, and has an event at every step', async () => {
  const date = (time) => ({ date: '2024-03-01', time });

  expect(await door.json('timeseries', STAGE)).toStrictEqual({
    version: '1.34',
    timeZone: '0.0',
    timeSeries: [
      {
        header: {
          type: 'instantaneous',
          moduleInstanceId: 'forebay.none',
          locationId: 'weir',
          parameterId: 'stage',
          timeStep: HOURLY,
          startDate: date('01:00:00'),
          endDate: date('05:00:00'),
          missVal: '-999.0',
          stationName: 'The Weir',
          ...{ lat: '40.5', lon: '-8.25', x: '-8.25', y: '40.5', z: '100', units: 'm' },
        },
        events: [
          { ...date('01:00:00'), value: '1', flag: '0' },
          { ...date('02:00:00'), value: '-999.0', flag: '9' },
          { ...date('03:00:00'), value: '-999.0', flag: '8' },
          {
            ...date('04:00:00'),
            value: '4',
            flag: '1',
            flagSource: 'MAN',
            comment: 'read & checked',
          },
          { ...date('05:00:00'), value: '2.5', flag: '0' },
        ],
      },
    ],
  });
});

test('PI-XML is the default whatever Accept says, with its zone and the exact missVal', async () => {
  const headers = { accept: 'application/json' };
  const { text } = await server.send('GET', `${BASE}/timeseries`, { query: STAGE, headers });

  expect(text).toContain('<timeZone>0.0</timeZone>');
  expect(text).toMatch(
    /<missVal>-999.0<[^]*<event date="2024-03-01" time="03:00:00" value="-999.0"/,
  );
  expect(text).not.toMatch(/properties|nan/i);
});

describe('the steps of an equidistant series', () => {
  test('are filled to the nearest outside the period, not to the nearest stored point', async () => {
    const gap = await stage(during('03:00', '03:30'));
    const after = await stage(during('07:10', '07:20'));

    expect(eventsOf(gap)).toEqual(['03:00 -999.0 8', '04:00 4 1']);
    expect(eventsOf(after)).toEqual(['07:00 -999.0 8', '08:00 -999.0 8']);
    expect([after.header.startDate.time, after.header.endDate.time]).toEqual([
      '07:00:00',
      '08:00:00',
    ]);
  });

  test('are not rounded to the clock', async () => {
    const query = await store({ '09:35': 1, '10:05': 2 }, { step: 'PT15M' });

    const [one] = await door.series({ ...query, ...during('09:30', '10:00') });

    expect(eventsOf(one)).toEqual(['09:20 -999.0 8', '09:35 1 0', '09:50 -999.0 8', '10:05 2 0']);
    expect(one.header.startDate.time).toBe('09:20:00');
  });

  test('are skipped under an equidistant header only with omitMissing', async () => {
    const omitted = await stage({ omitMissing: true });
    const manual = await stage({ onlyManualEdits: true });

    expect([omitted.header.timeStep, valuesIn(omitted)]).toEqual([HOURLY, [1, 4, 2.5]]);
    expect([manual.header.timeStep, valuesIn(manual)]).toEqual([UNEVEN, [4]]);
  });

  test('are left unfilled past the limit, which the series says', async () => {
    const century = await stage({ startTime: '1924-01-01T00:00:00Z' });

    expect([century.header.timeStep, century.events.length]).toEqual([UNEVEN, 4]);
    expect(century.comment).toMatch(/^Over 200000 steps/);
  });

  test('are not declared if local days differ in length', async () => {
    const days = ['2024-03-30T00:00:00Z', '2024-03-31T00:00:00Z', '2024-03-31T23:00:00Z'];
    const query = await store(Object.fromEntries(days.map((day, i) => [day, i])), { step: 'P1D' });

    const [one] = await door.series({ ...query, startTime: days[0], endTime: days[2] });

    expect([one.header.timeStep, valuesIn(one)]).toEqual([UNEVEN, [0, 1, 2]]);
  });
});

test('a value stays a value under any flag, and is never taken for missing', async () => {
  const query = await store({ '01:00': { value: 3, flag: 8 }, '02:00': -999, '03:00': null });

  const [all] = await door.series({ ...query, ...during('01:00', '03:00') });
  const [kept] = await door.series({ ...query, ...during('01:00', '03:00'), omitMissing: true });

  expect([all.header.missVal, all.events[2].value]).toEqual(['-9999.0', '-9999.0']);
  expect(eventsOf(kept)).toEqual(['01:00 3 8', '02:00 -999 0']);
});

test('a series with nothing in the period is a header, unless omitEmptyTimeSeries', async () => {
  const later = { ...STAGE, ...during('10:00', '11:00') };
  const between = { parameterIds: 'level', ...during('06:10', '06:20') };

  expect(Object.keys(await stage({ ...later, omitMissing: true }))).toEqual(['header']);
  expect(await door.series({ ...later, omitEmptyTimeSeries: true })).toEqual([]);
  expect(await door.series({ ...later, parameterIds: 'level', omitEmptyTimeSeries: true })).toEqual(
    [],
  );
  expect(await door.series({ ...between, omitEmptyTimeSeries: true })).toHaveLength(1);
});

test('onlyHeaders leaves out the events, and statistics are of the values alone', async () => {
  const query = { onlyHeaders: true, showStatistics: true };

  const only = await stage({ ...query, ...during('02:00', '07:00') });
  const empty = await stage({ ...query, ...during('02:00', '03:00') });

  expect(Object.keys(only)).toEqual(['header']);
  expect(only.header).toMatchObject({
    firstValueTime: { time: '04:00:00' },
    lastValueTime: { time: '05:00:00' },
    ...{ maxValue: '4', minValue: '2.5', valueCount: '2' },
  });
  expect(Object.keys(empty.header).at(-1)).toBe('units');
});

test.each([
  [{}, 'm', [1, 4, 2.5], '3.5'],
  [{ convertDatum: true }, 'm', [101, 104, 102.5], '103.5'],
  [{ useDisplayUnits: true }, 'cm', [100, 400, 250], '350'],
  [{ convertDatum: true, useDisplayUnits: true }, 'cm', [10_100, 10_400, 10_250], '10350'],
])('with %j, values and thresholds are in %s', async (query, units, values, value) => {
  const one = await stage({ ...query, omitMissing: true, showThresholds: true });

  expect(valuesIn(one)).toEqual(values);
  expect(one.header).toMatchObject({ units, thresholds: [{ id: 'flood', name: 'flood', value }] });
});

test('thinning keeps the peaks and the gaps, and the statistics of all values', async () => {
  const minutes = Array.from({ length: 1201 }, (_, i) => i).filter((i) => i < 700 || i > 760);
  const timeOf = (minute) => new Date(Date.parse(at('00:00')) + minute * 60_000).toISOString();
  const readings = minutes.map((i) => [timeOf(i), { 333: 99, 901: -7 }[i] ?? i % 3]);
  const query = {
    ...(await store(Object.fromEntries(readings), { step: 'PT1M' })),
    ...during('00:00', '20:00'),
  };

  const [thin] = await door.series({ ...query, thinning: 3_600_000, showStatistics: true });
  const [whole] = await door.series({ ...query, thinning: 1000 });

  expect(thin.events.length).toBeLessThanOrEqual(40);
  expect(valuesIn(thin)).toEqual(expect.arrayContaining([99, -7, -999]));
  expect(thin.header).toMatchObject({ timeStep: UNEVEN, valueCount: '1140' });
  expect([whole.header.timeStep.multiplier, whole.events.length]).toEqual(['60', 1201]);
});

test.each([
  [undefined, 'instantaneous', [104.5]],
  ['maximum', 'instantaneous', [105.5]],
  // The hours to 09:00 have the means 105.25, 105.5 and 105.
  ['mean_over_time', 'mean', [105.25]],
])('resampling by %s gives the %s values %j', async (resamplingMethod, type, values) => {
  const query = { parameterIds: 'level', resamplingTimeStepId: 'PT3H', resamplingMethod };

  const [level] = await door.series({ ...query, ...during('09:00', '09:00') });

  expect([level.header.type, valuesIn(level)]).toEqual([type, values]);
});

test('timeZoneName moves the clocks and says so, and downloadAsFile names a file', async () => {
  const query = { ...STAGE, timeZoneName: 'GMT+05:45', downloadAsFile: true };

  const { text, headers } = await server.send('GET', `${BASE}/timeseries`, { query });

  expect(text).toMatch(/<timeZone>5.75<[^]*<event date="2024-03-01" time="06:45:00" value="1"/);
  expect(headers.get('content-disposition')).toBe('attachment; filename="timeseries.xml"');
});

test('milliseconds are written on request, and unasked where two times would be one', async () => {
  const day = during('00:00', '02:00');
  const apart = await store({ '2024-03-01T01:00:00.750Z': 1, '2024-03-01T01:00:01Z': 2 });
  const close = await store({ '2024-03-01T01:00:00Z': 1, '2024-03-01T01:00:00.250Z': 2 });
  const times = async (query) =>
    (await door.series({ ...day, ...query }))[0].events.map(({ time }) => time);

  expect(await times(apart)).toEqual(['01:00:00', '01:00:01']);
  expect(await times({ ...apart, useMilliseconds: true })).toEqual([
    '01:00:00.750',
    '01:00:01.000',
  ]);
  expect(await times(close)).toEqual(['01:00:00', '01:00:00.250']);
  expect(await door.refusal({ ...day, ...close, documentVersion: '1.14' })).toMatch(
    /^documentVersion: .* two points in the second of 2024-03-01T01:00:00.250Z/,
  );
});

describe('an older documentVersion', () => {
  const member = { ensembleId: 'EPS', ensembleMemberId: 'wet', showEnsembleMemberIds: true };
  const qualified = { parameterIds: 'opening', qualifierIds: 'raw' };

  test.each([
    ['comment=', 3, STAGE],
    ['<qualifierId>', 4, qualified],
    ['<ensembleId>', 4, member],
    ['<forecastDate ', 5, member],
    ['<lat>', 7, STAGE],
    ['<ensembleMemberId>', 10, member],
    ['flagSource=', 11, STAGE],
    ['<valueCount>', 15, { ...STAGE, showStatistics: true }],
    ['<moduleInstanceId>', 17, STAGE],
  ])('lacks %s before 1.%i', async (part, minor, query) => {
    const at = (documentVersion) => door.xml('timeseries', { ...query, documentVersion });

    expect(await at(`1.${minor}`)).toContain(part);
    expect(await at(`1.${minor - 1}`)).not.toContain(part);
    expect(await at(`1.${minor - 1}`)).toContain(`version="1.${minor - 1}"`);
  });

  test.each([
    [3, { parameterIds: 'opening' }],
    [3, { ensembleId: 'EPS' }],
    [4, { parameterIds: 'inflow', endForecastTime: at('03:00'), forecastCount: 2 }],
  ])('is refused if 1.%i would give two series of %j one header', async (minor, query) => {
    expect(await door.refusal({ ...query, documentVersion: `1.${minor}` })).toMatch(
      /^documentVersion: Version 1.\d cannot tell .* apart/,
    );
    expect(await door.series({ ...query, documentVersion: `1.${minor + 1}` })).not.toEqual([]);
  });

  test('is refused if only their sources keep two series apart', async () => {
    const query = await store({ '01:00': 1 });
    const other = { location: query.locationIds, source: 'model' };
    await server.upload({ series: [series('discharge', { '01:00': 2 }, other)] });

    expect(await door.refusal({ ...query, documentVersion: '1.16' })).toContain(
      'from "model" apart',
    );
  });
});

test('a series too long to keep is filled and streamed to its end', async () => {
  const start = Date.parse('2020-01-01T00:00:00Z');
  const timeOf = (minute) => new Date(start + minute * 60_000).toISOString();
  const rows = Array.from({ length: 101_000 }, (_, i) => `${timeOf(i < 5 ? i : i + 2)},${i}`);
  await server.upload(`time,discharge\n${rows.join('\n')}`, { location: 'long', step: 'PT1M' });
  const query = { locationIds: 'long', startTime: timeOf(0), endTime: timeOf(101_002) };

  const { headers, body } = await server.send('GET', `${BASE}/timeseries`, {
    query: { ...query, documentFormat: 'PI_JSON' },
  });

  const values = valuesIn(body.timeSeries[0]);
  expect(headers.get('transfer-encoding')).toBe('chunked');
  expect(values).toHaveLength(101_003);
  expect([...values.slice(4, 8), ...values.slice(-2)]).toEqual([4, -999, -999, 5, 100_999, -999]);
});

test('a computed series is served like a stored one, with its warnings', async () => {
  const [inflow] = await door.series({
    parameterIds: 'balance.inflow',
    ...during('07:00', '09:00'),
  });
  const gate = { id: 'g', type: 'gated-spillway', elevation: 1, width: 1, law: 'hydreservoir-v2' };
  const linkedSpillway = { elevation: 2, width: 3 };
  await server.put('/v1/reservoirs/old', { components: [{ ...gate, linkedSpillway }] });
  const [old] = await door.series({ locationIds: 'old', parameterIds: 'balance.inflow' });

  expect([inflow.header.type, valuesIn(inflow)]).toEqual(['mean', [7, 2, -8]]);
  expect(old.comment).toContain('hydreservoir-v2');
});
