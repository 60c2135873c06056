import { beforeAll, describe, expect, test } from 'vitest';
import { at, loadAlder, momentOf, series, timesOf, valuesOf } from '../../support/alder.ts';
import { query } from '../../support/database.ts';
import { newServer, sharedServer } from '../../support/server.ts';

const hourly = (count, valueAt, start = Date.parse(at('00:00', 30))) =>
  Object.fromEntries(
    Array.from({ length: count }, (_, i) => [
      new Date(start + i * 3_600_000).toISOString(),
      valueAt(i),
    ]),
  );

describe('reading', () => {
  const server = sharedServer();
  const one = async (parameters) => {
    const found = await server.read(parameters);
    expect(found).toHaveLength(1);
    return found[0];
  };
  const forecast = (issued, value, fields) =>
    series('inflow', { '12:00': value }, { issuedAt: at(issued), ...fields });

  beforeAll(async () => {
    await server.put('/v1/locations/berlin', { timeZone: 'Europe/Berlin' });
    await server.upload({
      series: [
        series('level', { '06:00': 100, '07:00': 104, '08:00': 101, '09:00': 102 }),
        series('opening', { '06:00': 1, '06:45': 3 }, { qualifiers: ['gate'], source: 'scada' }),
        series('inflow', { '12:00': 0 }),
        forecast('00:00', 1),
        forecast('06:00', 2, { ensemble: 'eps', member: '10' }),
        forecast('06:00', 3, { ensemble: 'eps', member: '9' }),
        series(
          'precipitation',
          hourly(72, () => 1),
          { location: 'berlin', step: 'PT1H' },
        ),
        series(
          'power',
          hourly(30_000, (i) => (i === 12_345 ? 99 : i % 7)),
          { location: 'berlin' },
        ),
      ],
    });
  });

  test('both ends of the window are included, and a window may hold nothing', async () => {
    const level = { location: 'alder', parameter: 'level' };

    expect(valuesOf(await one({ ...level, from: at('07:00'), to: at('08:00') }))).toEqual([
      104, 101,
    ]);
    expect(await one({ ...level, from: '-P7D' })).toMatchObject({ unit: 'm', points: [] });
  });

  test('qualifier and source select too', async () => {
    expect(await one({ qualifier: 'gate' })).toMatchObject({
      parameter: 'opening',
      source: 'scada',
    });
    expect(await one({ source: 'scada' })).toMatchObject({ parameter: 'opening' });
  });

  test("a bare date is read in the location's zone, and times are written in the zone asked for", async () => {
    const day = { parameter: 'precipitation', from: '2024-03-31', to: '2024-03-31' };

    expect(timesOf(await one(day))).toEqual(['2024-03-30T23:00:00Z']);
    expect(timesOf(await one({ ...day, timeZone: '-03:00' }))).toEqual([
      '2024-03-31T00:00:00-03:00',
    ]);
  });

  test('last gives the last points of the window, few or many', async () => {
    expect(valuesOf(await one({ parameter: 'level', last: 2, to: at('08:00') }))).toEqual([
      104, 101,
    ]);
    const many = valuesOf(await one({ parameter: 'power', last: 30_000 - 12_345 }));
    expect([many.length, many[0]]).toEqual([17_655, 99]);
  });

  test('maxPoints keeps the peak', async () => {
    const values = valuesOf(await one({ parameter: 'power', maxPoints: 50 }));

    expect(values.length).toBeLessThanOrEqual(50);
    expect(values).toContain(99);
  });

  test('a unit changes the values and the label together', async () => {
    const found = await server.read({
      location: 'alder',
      parameter: ['level', 'opening'],
      unit: 'level:cm',
      last: 1,
    });

    expect(found.map((s) => [s.unit, ...valuesOf(s)])).toEqual([
      ['cm', 10_200],
      ['m', 3],
    ]);
  });

  test('totals are summed over local days, of which one has 23 hours', async () => {
    const days = await one({ parameter: 'precipitation', step: 'P1D' });

    expect(days).toMatchObject({ interpolation: 'total', step: 'P1D' });
    expect(timesOf(days)).toEqual([
      '2024-03-30T23:00:00Z',
      '2024-03-31T22:00:00Z',
      '2024-04-01T22:00:00Z',
    ]);
    expect(valuesOf(days)).toEqual([24, 23, 24]);
  });

  test('a finer step shares out every total, the first too', async () => {
    const halves = await one({ parameter: 'precipitation', step: 'PT30M' });

    expect(valuesOf(halves)).toEqual(new Array(144).fill(0.5));
  });

  test('the statistic follows the interpolation unless it is named', async () => {
    const stepped = {
      location: 'alder',
      parameter: ['level', 'opening'],
      from: at('07:00'),
      to: at('09:00'),
      step: 'PT2H',
    };
    const values = async (more) => (await server.read({ ...stepped, ...more })).map(valuesOf);

    expect(await values({})).toEqual([[101], [3]]);
    expect(await values({ statistic: 'mean' })).toEqual([[102.25], [2.25]]);
    expect(await values({ statistic: 'level:max' })).toEqual([[104], [3]]);
    expect(await values({ offset: 'PT1H' })).toEqual([
      [104, 102],
      [3, 3],
    ]);
  });

  test('a long record resamples the same in pieces as by hand', async () => {
    const maxima = valuesOf(
      await one({ parameter: 'power', step: 'PT3H', statistic: 'max', timeZone: 'UTC' }),
    );

    const power = (i) => (i === 12_345 ? 99 : i % 7);
    const byHand = Array.from({ length: 9999 }, (_, k) =>
      Math.max(...[1, 2, 3].map((j) => power(3 * k + j))),
    );
    expect(maxima).toEqual([null, ...byHand]);
  });

  test.for([
    [{}, [0, 3, 2]],
    [{ issuedAt: 'none' }, [0]],
    [{ issuedAt: 'latest' }, [3, 2]],
    [{ issuedAt: 'all' }, [0, 1, 3, 2]],
    [{ issuedAt: at('05:59') }, [1]],
    [{ issuedAt: '2024-02-01T00:00:00Z' }, []],
    [{ member: '10' }, [2]],
  ])('%j selects the traces %j', async ([selection, values]) => {
    expect((await server.read({ parameter: 'inflow', ...selection })).flatMap(valuesOf)).toEqual(
      values,
    );
  });

  test.for([
    ['text/csv', /^time,location/],
    ['application/xml;q=0.5, text/csv;q=0.1', /<wml2:Collection/],
    ['text/html,application/xml;q=0.9,*/*;q=0.8', /^\{"series"/],
  ])('Accept: %s picks the format', async ([accept, start]) => {
    const { text } = await server.send('GET', '/v1/observations?parameter=level', {
      headers: { accept },
    });

    expect(text).toMatch(start);
  });

  test.for([
    [{ location: 'aldr' }, 404, /no location "aldr". Did you mean "alder"/],
    [{ parameter: 'levl' }, 404, /Did you mean "level"/],
    [{ qualifier: 'gat' }, 404, /Did you mean "gate"/],
    [{ form: at('06:00') }, 400, /Did you mean "from"/],
    [{ from: 'yesterday' }, 400, /^from: "yesterday"/],
    [{ from: at('07:00'), to: at('06:00') }, 400, /^from: .* is after/],
    [{ last: '' }, 400, /^last/],
    [{ format: 'pdf' }, 400, /pi-xml/],
    [{ parameter: 'level', unit: 'cfs' }, 400, /cannot be converted to "cfs"/],
    [{ parameter: 'level', statistic: 'max' }, 400, /needs a `step`/],
    [{ parameter: 'level', step: 'P1D', statistic: 'total' }, 400, /no total/],
    [{ parameter: 'level', step: 'P1D', statistic: 'levl:max' }, 400, /Did you mean "level"/],
    [{ parameter: 'power', step: 'PT1S' }, 413, /limit/],
    [{ parameter: 'power', step: 'PT1S', last: 1 }, 413, /limit/],
  ])('%j is refused', async ([parameters, status, cause]) => {
    const answer = await server.send('GET', '/v1/observations', { query: parameters });

    expect(answer).toMatchObject({ status, body: { detail: expect.stringMatching(cause) } });
  });
});

test.for(['json', 'csv', 'waterml2', 'pi-xml', 'pi-json'])(
  '%s reads back into another server',
  async (format) => {
    const [origin, copy] = [await newServer(), await newServer()];
    const noted = { value: 0.1 + 0.2, flag: 4, flagSource: 'MAN', comment: '=1+1 & "more"' };
    await origin.upload({
      series: [
        series(
          'level',
          { '06:00': -999, '07:00': null, '09:00': noted },
          { location: '007, <A&B>' },
        ),
        series('opening', { '06:00': 0.4 }, { qualifiers: ['b', 'a'], source: 'scada' }),
        series('precipitation', { '06:00': 0, '07:00': 1.5 }, { step: 'PT1H' }),
        series(
          'inflow',
          { '07:00': 14 },
          { issuedAt: at('06:00'), ensemble: 'eps', member: 'wet' },
        ),
      ],
    });

    await copy.upload((await origin.send('GET', '/v1/observations', { query: { format } })).text);

    expect(await copy.read()).toEqual(await origin.read());
  },
);

test('deleted points are gone from now on, and still there as of before', async () => {
  const server = await newServer();
  await loadAlder(server);
  const asOf = await momentOf(server);
  const remove = (parameters) => server.send('DELETE', '/v1/observations', { query: parameters });
  const window = { from: at('07:00'), to: at('08:00') };

  expect((await remove({ location: 'alder', from: at('07:00') })).body.detail).toBe(
    'to: It is required.',
  );
  expect((await remove(window)).status).toBe(400);
  expect((await remove({ parameter: 'balance.inflow', ...window })).status).toBe(409);
  expect((await remove({ location: 'alder', ...window })).body.series).toMatchObject([
    { parameter: 'level', removed: 2 },
  ]);

  expect(valuesOf((await server.read({ parameter: 'level' }))[0])).toEqual([105, 104.5]);
  expect(valuesOf((await server.read({ parameter: 'level', asOf }))[0])).toEqual([
    105, 105.5, 105.5, 104.5,
  ]);
});

describe('a long download', () => {
  async function serverWithLongSeries() {
    const server = await newServer();
    const rows = Array.from(
      { length: 150_000 },
      (_, i) => `${new Date(i * 60_000).toISOString()},${i}`,
    );
    await server.upload(`time,level\n${rows.join('\n')}\n`, { location: 'alder' });
    return { server, download: () => fetch(`${server.url}/v1/observations?format=waterml2`) };
  }

  test('breaks the connection when a block in its middle is damaged', async () => {
    const { server, download } = await serverWithLongSeries();
    server.app.log.level = 'silent';
    await query(
      server.connection,
      `update forebay.blocks set data = '\\x01' where first_time = $1`,
      [102_400 * 60_000],
    );

    const response = await download();

    expect(response.status).toBe(200);
    await expect(response.text()).rejects.toThrow('terminated');
  });

  test('holds no connection while its reader stalls', async () => {
    const { server, download } = await serverWithLongSeries();

    const stalled = await Promise.all(Array.from({ length: 15 }, download));

    expect(valuesOf((await server.read({ last: 1 }))[0])).toEqual([149_999]);
    await Promise.all(stalled.map(({ body }) => body.cancel()));
  });
});
