import { readFileSync } from 'node:fs';
import { XMLParser } from 'fast-xml-parser';
import { beforeAll, describe, expect, test } from 'vitest';
import { z } from 'zod';
import { BASE, doorOf, during, formOf, loadRiver, piXml } from '../http/fews/door.ts';
import { at, series } from '../support/alder.ts';
import { sharedServer } from '../support/server.ts';
import { referenceJson, referenceText } from './reference.ts';
import { xsdErrors } from './xsd.ts';

const openapi = referenceJson('fews/rest/openapi.json');
const parseXml = (text) =>
  new XMLParser({ ignoreAttributes: false, attributeNamePrefix: '', parseTagValue: false }).parse(
    text,
  );

/** Where an answer breaks a JSON schema of the real service. */
function departures(answer, name) {
  const { schemas } = openapi.components;
  const whole = JSON.stringify({ ...schemas[name], $defs: schemas });
  const schema = JSON.parse(whole.replaceAll('#/components/schemas/', '#/$defs/'));
  return z.fromJSONSchema(schema).safeParse(answer).error?.issues ?? [];
}

describe('the requests of real clients', () => {
  const server = sharedServer();
  const ODD = 'c&d+e#f,g';
  const noon = (location, parameter, value, fields = {}) =>
    series(parameter, { '12:00': value }, { location, ...fields });
  beforeAll(async () => {
    const gate = { qualifiers: ['gate'] };
    await server.upload({
      series: [
        noon('alder', 'level', 1),
        noon('alder dam', 'opening', 2),
        noon('birch', 'level', 3),
        noon('birch', 'level', 4, { issuedAt: '2024-02-29T00:00:00Z' }),
        noon('birch', 'level', 5, { issuedAt: '2024-03-01T06:00:00Z' }),
        noon('a b', 'H [m]', 6, gate),
        noon(ODD, 'H [m]', 7, gate),
        noon('a b', 'H [m]', 8),
        noon('a b', 'H', 9),
        noon('c', 'H', 10),
      ],
    });
    await server.put('/v1/filters/f', { series: [{ parameters: ['H'] }] });
    await server.put('/v1/filters/a%20b', { series: [{ locations: ['a b'] }] });
  });

  const all = (pattern) => (text) => text.match(pattern);
  const values = (text) => text.match(/(?<=value(="|":"))[^"]+/g).map(Number);
  const locations = all(/(?<="locationId":")[^"]+/g);
  const everywhere = ['a b', 'alder', 'alder dam', 'birch', 'c', ODD];
  /** By the first pattern that a request matches: what to look at, and what it must be. */
  const CONTENTS = [
    [/^POST/, all(/\d+ time series \w+/g), ['1 time series imported', '0 time series rejected']],
    [/startForecastTime/, values, [4]],
    [/parameterIds=level/, values, [1, 2, 3, 5]],
    [/qualifierIds=gate/, values, [6, 7]],
    [/locationIds=a\+b/, values, [9, 10]],
    [/locationIds=c&/, values, [10]],
    [/locations.*filterId/, locations, ['a b']],
    [/locations/, locations, everywhere],
    [/parameters/, all(/(?<="id":")H[^"]*/g), ['H', 'H [m]']],
    [/filters/, all(/(?<="id":")[^"]+/g), ['All', 'a b', 'f']],
    [/qualifiers/, all(/(?<=<qualifier id=")[^"]+/g), ['gate']],
    [/timezoneid/, String, 'GMT'],
    [/version/, all(/Forebay/g), ['Forebay']],
    [/flags/, (text) => JSON.parse(text).flags.length, 14],
  ];
  const LATER = /^\w+ \/(topology\/nodes|workflows|taskruns|runtask)\b/;
  const requests = Object.values(referenceJson('fews/rest/client-requests.json')).flat();

  test.each(requests.filter((line) => !LATER.test(line)))('%s', async (line) => {
    const [method, path] = line.split(' ');
    const body = method === 'POST' ? formOf(piXml({ location: 'c' })) : undefined;
    const [, look, expected] = CONTENTS.find(([pattern]) => pattern.test(line));

    const { status, text } = await server.send(method, BASE + path, { body });

    expect([status, status === 200 ? look(text) : text]).toEqual([200, expected]);
  });

  test.each([
    ['xml', 'piTimeSeriesXmlContent', [0.214, 0.211, 0.209]],
    ['json', 'piTimeSeriesJsonContent', [0.314, 0.311, 0.309]],
  ])('the posted %s of a real client is stored', async (type, field, expected) => {
    // The two files give one parameter different units.
    const document = referenceText(`fews/rest/post-timeseries-body.${type}`).replace('H.obs', type);

    const answer = await server.post(`${BASE}/timeseries`, formOf(document, field));

    const [{ points }] = await server.read({ parameter: type });
    expect(xsdErrors(answer, 'diag')).toEqual([]);
    expect(points.map(({ value }) => value)).toEqual(expected);
  });
});

describe('the answers', () => {
  const server = sharedServer();
  const door = doorOf(server);
  const IDS = ['01646500', 'Đắk Drinh <A&B>', 'a,b', 'https://example.org/gauges/1?a=b&c#d'];
  const SHOWN = { showStatistics: true, showThresholds: true, ...during('00:00', '12:00') };
  beforeAll(async () => {
    await loadRiver(server);
    const spillway = { id: 's', type: 'free-spillway', elevation: 1, width: 1 };
    const components = [{ ...spillway, validTo: at('00:00') }];
    await server.put('/v1/reservoirs/birch', { name: 'Birch', components });
    await server.put('/v1/filters/gates', { series: [{ parameters: ['opening'] }] });
    const readings = { '01:00': null, '2024-03-01T02:00:00.500Z': { value: -999, comment: '<"&' } };
    const named = (id) => ({ location: id, qualifiers: [id], source: id.repeat(5) });
    await server.upload({ series: IDS.map((id) => series(id, readings, named(id))) });
    const [{ id }] = (await server.get('/v1/series', { parameter: 'stage' })).items;
    const thresholds = [{ name: '<high>', value: 3 }];
    await server.send('PATCH', `/v1/series/${id}`, { body: { thresholds } });
  });

  const versions = Array.from({ length: 33 }, (_, i) => `1.${i + 2}`);
  test.each(versions)('are valid PI-XML at version %s', async (documentVersion) => {
    const minor = Number(documentVersion.slice(2));
    const queries = [
      { locationIds: IDS, useMilliseconds: true },
      { parameterIds: ['stage', 'level', 'balance.inflow'] },
      { parameterIds: 'stage', ...during('20:00', '21:00'), omitMissing: true },
      { ensembleId: 'EPS', ensembleMemberId: 'wet', showEnsembleMemberIds: true },
      ...(minor >= 5 ? [{}] : []),
      ...(minor >= 15 ? [{ startForecastTime: at('23:00') }] : []),
    ];
    for (const query of queries) {
      const text = await door.xml('timeseries', { ...SHOWN, ...query, documentVersion });

      expect(xsdErrors(text, 'pi'), text).toEqual([]);
      if (minor <= 14) expect(xsdErrors(text, 'pi-1.14'), text).toEqual([]);
    }
  });

  test('the schemas of 1.14 do refuse a later document', async () => {
    expect(xsdErrors(await door.xml('timeseries', SHOWN), 'pi-1.14')).not.toEqual([]);
  });

  test.each(IDS)('keep the id %s as it is', async (id) => {
    const query = { ...SHOWN, locationIds: id, parameterIds: id, qualifierIds: id };

    const { header } = parseXml(await door.xml('timeseries', query)).TimeSeries.series;
    const { location } = parseXml(await door.xml('locations', { locationIds: id })).Locations;

    expect(header).toMatchObject({ locationId: id, parameterId: id, qualifierId: id });
    expect(location.locationId).toBe(id);
  });

  test.each([
    ['timeseries', 'pi_rest_timeseries', { ...SHOWN, locationIds: ['alder', 'weir', ...IDS] }],
    ['locations', 'pi_rest_locations', { showAttributes: true }],
    ['locations', 'pi_rest_locations.geo', { documentFormat: 'GEO_JSON', locationIds: 'weir' }],
    ['parameters', 'pi_rest_parameters', { showAttributes: true }],
    ['ensembles/members', 'pi_rest_timeseries_ensembles_members', {}],
    ['ratingcurves', 'pi_rest_ratingcurves', {}],
    ['version', 'pi_rest_version', {}],
  ])('of %s pass the JSON schema %s', async (path, name, query) => {
    expect(departures(await door.json(path, query), name)).toEqual([]);
  });

  test("depart from that of timeseries only by a warning's comment", async () => {
    const query = { locationIds: 'birch', parameterIds: 'balance.inflow' };

    expect(departures(await door.json('timeseries', query), 'pi_rest_timeseries')).toMatchObject([
      { code: 'unrecognized_keys', keys: ['comment'] },
    ]);
  });

  /** The path and type of every leaf. */
  function leavesOf(value, path = '') {
    if (Array.isArray(value)) return value.flatMap((item) => leavesOf(item, path));
    if (value === null || typeof value !== 'object') return [`${path}: ${typeof value}`];
    return Object.entries(value).flatMap(([key, item]) => leavesOf(item, `${path}/${key}`));
  }

  test.each([
    ['timeseries', 'timeseries.json'],
    ['timeseries', 'timeseries.xml', /xmlns:fs/],
    ['locations', 'made-locations.json'],
    ['locations', 'made-locations.geojson'],
    ['locations', 'locations.xml'],
    ['parameters', 'parameters.json'],
    ['parameters', 'parameters.xml'],
    ['filters', 'filters.json', /child\/child/],
    ['filters', 'filters.xml'],
    ['qualifiers', 'qualifiers.xml', /attribute/],
    ['ratingcurves', 'made-ratingcurves.json'],
    ['ratingcurves', 'ratingcurves.xml'],
    ['timesteps', 'timesteps.json'],
    ['version', 'version.json'],
    ['version', 'version.xml'],
  ])('of %s have every part of %s', async (path, file, lacking = /^$/) => {
    const type = file.split('.')[1];
    const documentFormat = { xml: 'PI_XML', json: 'PI_JSON', geojson: 'GEO_JSON' }[type];
    const parse = type === 'xml' ? parseXml : JSON.parse;
    const query = { documentFormat, ...(path === 'timeseries' ? SHOWN : { showAttributes: true }) };

    const { text } = await server.send('GET', `${BASE}/${path}`, { query });

    const ours = new Set(leavesOf(parse(text)));
    const theirs = leavesOf(parse(referenceText('fews/rest', file)));
    expect(theirs.filter((leaf) => !ours.has(leaf) && !lacking.test(leaf))).toEqual([]);
  });

  test('name the flags and their sources as Delft-FEWS does', async () => {
    const { flags } = await server.get(`${BASE}/flags`);

    expect(referenceJson('fews/rest/flags.json').flags).toMatchObject(flags);
    expect(await server.get(`${BASE}/flagsources`)).toEqual(
      referenceJson('fews/rest/flagsources.json'),
    );
  });

  test.each(['timeseries', 'locations', 'parameters', 'filters', 'qualifiers', 'ratingcurves'])(
    'of %s leave no parameter of the real service unread',
    async (path) => {
      const described = (await server.get('/openapi.json')).paths[`${BASE}/${path}`].get.parameters;
      const unread = openapi.paths[`/${path}`].get.parameters.filter(
        ({ name }) => !described.some((ours) => ours.name === name),
      );

      expect(unread.map(({ name }) => name)).toEqual(path === 'timeseries' ? ['taskRunIds'] : []);
    },
  );
});

test('the import configuration in the docs is valid', () => {
  const page = readFileSync('docs/fews.md', 'utf8');
  const [run, idMap] = Array.from(page.matchAll(/^```xml\n([^]*?)^```/gm), ([, code]) => code);

  expect([xsdErrors(run, 'import'), xsdErrors(idMap, 'idMap')]).toEqual([[], []]);
});
