import fc from 'fast-check';
import { beforeAll, expect, test } from 'vitest';
import { SeriesQuery } from '../../../src/http/fews/series-query.ts';
import { at } from '../../support/alder.ts';
import { newServer, sharedServer } from '../../support/server.ts';
import { BASE, doorOf, during, formOf, loadRiver, piXml } from './door.ts';

const server = sharedServer();
const door = doorOf(server);
beforeAll(() => loadRiver(server));

const NONE = /^No timeSeries found/;

test.each([
  [{ locationIds: ['weir', 'wier'] }, /^Some of the location ids do not exist.*"wier"/],
  [{ locationIds: 'alder,weir' }, /^Some of the location ids do not exist/],
  [{ parameterIds: 'levl' }, /^Some of the parameters do not exists.*Did you mean "level"/],
  [{ locationIds: 'alder', parameterIds: 'stage' }, NONE],
  [{ locationIds: 'alder', parameterIds: 'stage', forecastCount: 1 }, NONE],
  [{ qualifierIds: ['none', 'lfet'] }, /^No timeSeries found.*"lfet"/],
  [{ moduleInstanceIds: ['forebay.none', 'skada'] }, /^No timeSeries found.*"skada"/],
  [{ ensembleId: 'GEFS', forecastCount: 1 }, NONE],
  [{ timeSeriesType: 'EXTERNAL_HISTORICAL', onlyForecasts: true }, NONE],
  [{ startForecastTime: at('07:00'), documentVersion: '1.14' }, /must have at least one/],
  [{ filterId: 'none' }, /^There is no filter "none"/],
  [{ timeStepId: 'dekad' }, /^timeStepId: /],
  [{ ensembleMemberId: '1' }, /^ensembleMemberId: It needs ensembleId/],
  [{ startTime: '2024-03-01T00:00:00' }, /^startTime: .* with its offset/],
  [during('02:00', '01:00'), /^endTime: It is before startTime/],
  [{ omitMissing: 'yes', thinning: -1 }, /^thinning: .*\nomitMissing: /],
  [{ documentVersion: ['1.25', '1.26'] }, /^documentVersion: It is both/],
  [{ documentVersion: '1.35' }, /^documentVersion: /],
  [{ documentFormat: 'PI_NETCDF' }, /^documentFormat: "PI_NETCDF"/],
  [{ convertdatum: true }, /^convertdatum: .*Did you mean "convertDatum"/],
  [
    { resamplingTimeStepId: 'P1D', resamplingMethod: 'mean' },
    /^resamplingMethod: .*mean_over_time/,
  ],
  [{ resamplingMethod: 'sum' }, /^resamplingMethod: It needs/],
  [{ taskRunIds: 'run' }, /^taskRunIds: It is not supported/],
  [{ leadTime: 0 }, /^leadTime: It is not supported/],
  [{ beforeStartTimeCount: 10 }, /^beforeStartTimeCount: It is not supported/],
  [{ omitOriginalUnreliable: true }, /^omitOriginalUnreliable: It is not supported/],
])('%j is refused in plain text', async (query, text) => {
  expect(await door.refusal(query)).toMatch(text);
});

test.each([
  ['locations', { locationIds: 'x' }, /^Some of the location ids do not exist/],
  ['locations', { parameterIds: 'x' }, /^Some of the parameters do not exists/],
  ['ratingcurves', { locationIds: 'x' }, /^Some of the location ids do not exist/],
  ['parameters', { filterId: 'x' }, /^There is no filter/],
  ['filters', { filterId: 'x' }, /^There is no filter/],
  ['ensembles/members', { ensembleIds: 'x' }, /^There is no ensemble/],
])('%s with %j gets 400', async (path, query, text) => {
  expect(await door.refusal(query, path)).toMatch(text);
});

test('what changes no number is accepted, and so is the path without its slash', async () => {
  const query = { parameterIds: 'stage', ...during('01:00', '05:00') };
  const harmless = {
    ...{ showProducts: true, importFromExternalDataSource: false, _: 1712, filterId: '' },
    ...{ afterEndTimeCount: 0, omitOriginalReliable: 'False', documentVersion: ['1.34', '1.34'] },
  };

  expect(await server.get(`${BASE}timeseries`, { ...query, ...harmless })).toBe(
    await door.xml('timeseries', query),
  );
});

test('a read that needs a token is challenged for Basic, and an unknown route is 404', async () => {
  const closed = await newServer({ readAccess: 'token' });

  const { status, headers } = await closed.send('GET', `${BASE}/timezoneid`, { anonymous: true });

  expect([status, headers.get('www-authenticate')]).toEqual([401, expect.stringMatching(/^Basic/)]);
  expect(await server.send('GET', `${BASE}/nothing`)).toMatchObject({
    status: 404,
    text: expect.stringMatching(/^There is no route/),
  });
});

const numRuns = Number(process.env.TEST_RUNS ?? 200);
const ODD = [
  '',
  '\0',
  '\uffff',
  '%',
  '&',
  '=',
  '<',
  '"',
  '😀',
  '__proto__',
  '~',
  '-1',
  '0',
  '1e999',
];
const TIMES = [at('03:30'), at('12:00'), '0001-01-01T00:00:00Z', '9999-12-31T23:59:59.999Z'];
const PLAUSIBLE = [
  [/Times?$/, TIMES],
  [/Count|thinning/, ['1', '2147483647', '9999999']],
  [/Version/, ['1.2', '1.9', '1.14', '1.25']],
  [/Format/, ['PI_JSON', 'GEO_JSON']],
  [/Zone/, ['-12:00', 'Asia/Kathmandu']],
  [/StepId/, ['PT1H', 'PT0.5S', 'P1M', 'P9000Y']],
  [/Method/, ['sum', 'maximum']],
  [/Type/, ['SIMULATED_FORECASTING', 'EXTERNAL_HISTORICAL']],
  [/^(?!show).*(Ids?|Map)$/, ['weir', 'alder', 'stage', 'none', 'EPS', 'All']],
  [/./, ['true']],
];

test('any mix of parameters gets an answer or a refusal', async () => {
  const pair = fc.constantFrom(...Object.keys(SeriesQuery.shape), 'constructor').chain((name) => {
    const plausible = fc.constantFrom(...PLAUSIBLE.find(([names]) => names.test(name))[1]);
    return fc.tuple(
      fc.constant(name),
      fc.oneof({ arbitrary: plausible, weight: 8 }, fc.constantFrom(...ODD)),
    );
  });
  const others = fc.constantFrom('locations', 'parameters', 'filters', 'ratingcurves');
  const paths = fc.oneof({ arbitrary: fc.constant('timeseries'), weight: 4 }, others);
  const property = fc.asyncProperty(
    paths,
    fc.array(pair, { maxLength: 5 }),
    async (path, pairs) => {
      const { status, text } = await server.send(
        'GET',
        `${BASE}/${path}?${new URLSearchParams(pairs)}`,
      );
      expect([200, 400], text.slice(0, 200)).toContain(status);
    },
  );
  await fc.assert(property, { numRuns });
});

test('a damaged form gets a Diag or a refusal', async () => {
  const bodies = fc.constantFrom(formOf(piXml()), `piTimeSeriesXmlContent=${piXml()}`);
  const edit = [fc.nat(), fc.nat(12), fc.constantFrom(...ODD, '%00', '%ff')];
  const property = fc.asyncProperty(bodies, ...edit, async (body, place, length, piece) => {
    const start = place % body.length;
    const { status, text } = await door.post(
      body.slice(0, start) + piece + body.slice(start + length),
    );
    expect([200, 400], text).toContain(status);
  });
  await fc.assert(property, { numRuns });
});
