import { beforeAll, describe, expect, test } from 'vitest';
import { procedureOf } from '../../src/formats/waterml/ids.ts';
import { all, doorOf, FEWS, inSoap, requestOf, SENSORML, SOS } from '../http/sos/doors.ts';
import { texts, treeOf, WATERML } from '../http/sos/doors.ts';
import { at, series } from '../support/alder.ts';
import { newServer, sharedServer } from '../support/server.ts';
import { referenceJson, referenceText } from './reference.ts';
import { loadReservoir } from './reservoirs.ts';
import { xsdErrors } from './xsd.ts';

const FREE_TEXTS = ['wml2:generationDate', 'gml:description', 'ows:ExceptionText'];
/** In the model answers, but not served yet. */
const NOT_YET = ['balance.inflow.smooth'];
/** Formats and bindings that the capabilities list besides those of the model answers. */
const ADDED = ['waterml2', 'pi-xml', 'pi-json', 'application/soap+xml'];

/** A line per element. Declarations of namespaces are left out: validation shows that they suffice. */
function linesOf(node, without, path = '') {
  if (without.includes(node.text)) return [];
  // In the FEWS dialect, a feature's gml:id is its location's id.
  const isFree = (name) =>
    /^xmlns:|^xsi:schemaLocation$/.test(name) ||
    (name === 'gml:id' && node.name !== 'wml2:WaterMonitoringPoint');
  const attributes = Object.entries(node.attributes).filter(([name]) => !isFree(name));
  const text = FREE_TEXTS.includes(node.name) ? '' : node.text;
  const here = `${path}/${node.name}`;
  const own = `${here} ${JSON.stringify(attributes.sort())} ${text}`;
  return [own, ...node.children.flatMap((child) => linesOf(child, without, here))];
}

describe('the model answers', () => {
  const server = sharedServer({ publicUrl: 'http://127.0.0.1:8080' });
  beforeAll(async () => {
    for (const { method, path, body } of referenceJson('ogc/model/state.json')) {
      await server[method.toLowerCase()](path, body);
    }
  });

  const requests = referenceJson('ogc/model/index.json')
    .filter(({ answer }) => !answer.startsWith('edr/'))
    .flatMap(({ get, post, body, ...expected }) => [
      ...(get ? [{ ...expected, method: 'GET', path: get }] : []),
      ...(post ? [{ ...expected, method: 'POST', path: post, file: body }] : []),
    ]);

  test('are 19, to 26 requests', () => expect(requests).toHaveLength(26));

  test.each(requests)('$method gives $answer', async ({ method, path, file, status, answer }) => {
    const body = file && referenceText('ogc/model', file);
    const given = await server.send(method, path, { body });
    expect(given.status).toBe(status);
    expect(given.headers.get('content-type')).toBe('application/xml; charset=utf-8');
    const [ours, model] = [treeOf(given.text), treeOf(referenceText('ogc/model', answer))];
    expect(linesOf(ours, ADDED)).toEqual(linesOf(model, NOT_YET));
    // A streamed answer declares what it might need, which can be more than an empty one uses.
    const { 'xsi:schemaLocation': schemas = '', ...declared } = model.attributes;
    expect(ours.attributes).toMatchObject(declared);
    expect(ours.attributes['xsi:schemaLocation'] ?? '').toContain(schemas);
    if (answer !== 'fews/features.xml') expect(xsdErrors(given.text, 'ogc')).toEqual([]);
  });

  test('the two insertions have stored their points', async () => {
    const stored = await server.read({ parameter: ['level', 'opening'], from: at('11:00') });
    const points = stored.map((each) => each.points.map(({ time, value }) => `${time} ${value}`));
    expect(points).toEqual([
      [`${at('11:00')} 107.28`],
      [],
      [`${at('11:00')} 0.5`, `${at('11:30')} 0.7`],
    ]);
  });
});

function expectValid({ status, text }, expected = 200, schema: 'ogc' | 'pi' = 'ogc') {
  expect(status, text).toBe(expected);
  expect(xsdErrors(text, schema)).toEqual([]);
}

/** Every read that has a schema, for the series that `ids` select. */
async function expectAllValid(server, ids) {
  const [sos, fews] = [doorOf(server, SOS), doorOf(server, FEWS)];
  const windows = [{}, { beginPosition: at('00:00') }, { endPosition: '2000-01-01T00:00:00Z' }];
  for (const door of [sos, fews]) {
    expectValid(await door.get('GetCapabilities'));
    for (const window of windows) {
      const observe = (responseFormat?) =>
        door.get('GetObservation', { ...ids, ...window, responseFormat });
      for (const format of [undefined, WATERML, 'waterml2']) expectValid(await observe(format));
      expectValid(await observe('pi-xml'), 200, 'pi');
    }
  }
  expectValid(await sos.get('GetFeatureOfInterest', ids));
  expectValid(await sos.get('GetDataAvailability', ids));
  for (const procedureDescriptionFormat of [SENSORML, `${WATERML}/observationProcess`]) {
    expectValid(await sos.get('DescribeSensor', { ...ids, procedureDescriptionFormat }));
  }
}

describe('validity', () => {
  const IDS = [
    '01646500',
    'Đắk Drinh <A&B>',
    'a,b',
    '50%',
    'https://example.org/a?b=1#c',
    '1:2',
    'http://u@h:80/x;y',
    'default',
  ];
  const server = sharedServer();
  beforeAll(async () => {
    await server.put('/v1/locations/01646500', { latitude: 38.9, longitude: -77.1 });
    const readings = { '06:00': 1e-7, '07:00': null, '08:00': { value: 2, flag: 7, comment: '<' } };
    const own = (id, fields) => series(id, readings, { location: id, qualifiers: [id], ...fields });
    await server.upload({
      series: IDS.flatMap((id, i) => {
        const unit = i % 2 === 0 ? 'm above: datum' : undefined;
        return [own(id, { unit }), own(id, { unit, issuedAt: at('00:00'), member: id })];
      }),
    });
  });

  test.each(IDS)('holds with %s as location, parameter and procedure', async (id) => {
    const ids = {
      featureOfInterest: id,
      observedProperty: id,
      procedure: procedureOf({ qualifiers: [id] }),
    };
    await expectAllValid(server, ids);
    const { root } = await doorOf(server).get('GetObservation', ids);
    expect(all(root, 'om:OM_Observation')).toHaveLength(2);
    expectValid(await doorOf(server).get('GetObservation', { featureId: `${id}\0?` }), 400);
  });

  test('holds on an empty database, and with a reservoir that has no data', async () => {
    const empty = await newServer();
    await expectAllValid(empty, { procedure: 'default' });
    await empty.put('/v1/reservoirs/new', {});
    await expectAllValid(empty, { procedure: 'default' });
  });

  test.each(['', 'Contents', 'ServiceProvider,FilterCapabilities', 'InsertionCapabilities'])(
    'holds for the sections %j',
    async (sections) => expectValid(await doorOf(server).get('GetCapabilities', { sections })),
  );

  test('holds in SOAP, for answers and faults', async () => {
    const send = (operation, content = {}) =>
      doorOf(server).post(inSoap(requestOf(operation, content)));
    for (const name of ['Capabilities', 'Observation', 'FeatureOfInterest', 'DataAvailability']) {
      expectValid(await send(`Get${name}`));
    }
    expectValid(await send('GetObservation', { offering: 'none' }), 400);
  });
});

test("Shasta's computed inflow is the same in JSON, WaterML and PI-XML, on both doors", async () => {
  const server = await newServer();
  await loadReservoir(server, 'shasta');
  const [{ points }] = await server.read({ location: 'shasta', parameter: 'balance.inflow' });
  const expected = points.map(({ time, value }) => [Date.parse(time), value]);
  expect(expected.filter(([, value]) => value > 0).length).toBeGreaterThan(300);
  const numberOf = (text) => (text === '' || text === 'NaN' ? null : Number(text));
  const query = { featureId: 'shasta', observedProperty: 'balance.inflow', endPosition: 'now' };

  for (const door of [doorOf(server, SOS), doorOf(server, FEWS)]) {
    const observe = (responseFormat) => door.get('GetObservation', { ...query, responseFormat });
    expect((await observe('json')).body.series[0].points).toEqual(points);

    const waterml = await observe(WATERML);
    expectValid(waterml);
    const values = texts(waterml.root, 'wml2:value').map(numberOf);
    const times = texts(waterml.root, 'wml2:time');
    expect(times.map((time, i) => [Date.parse(time), values[i]])).toEqual(expected);

    const pi = await observe('pi-xml');
    expectValid(pi, 200, 'pi');
    const [missing] = texts(pi.root, 'missVal');
    const events = all(pi.root, 'event').map(({ attributes: { date, time, value } }) => [
      Date.parse(`${date}T${time}Z`),
      value === missing ? null : Number(value),
    ]);
    expect(events).toEqual(expected);
  }
});
