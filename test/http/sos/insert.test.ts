import { beforeAll, expect, test } from 'vitest';
import { at, series, valuesOf } from '../../support/alder.ts';
import { TOKEN } from '../../support/client.ts';
import { sharedServer } from '../../support/server.ts';
import { doorOf, inSoap, insertion, instant, loadRiver, measurement, names } from './doors.ts';
import { period, requestOf, texts } from './doors.ts';

const server = sharedServer();
beforeAll(() => loadRiver(server));
const sos = doorOf(server);

const stored = async (query, time) =>
  (await server.read({ location: 'alder', ...query, from: time, to: time })).flatMap(valuesOf);
const lastWrite = async () => (await server.get('/v1/writes')).items[0].id;
const metres = (value) => `<om:result uom="m">${value}</om:result>`;

test("a measurement is stored in its parameter's unit, and a period at its end", async () => {
  const time = period(at('11:00'), at('11:30'));
  const { root } = await sos.post(
    insertion([measurement(), measurement({ time, result: metres(106) })]),
  );
  expect([root.name, root.children]).toEqual(['sos:InsertObservationResponse', []]);
  expect(await stored({ parameter: 'level' }, at('11:00'))).toEqual([105.25]);
  expect(await stored({ parameter: 'level' }, at('11:30'))).toEqual([106]);
});

test('a long timeseries in SOAP goes to the series of its procedure', async () => {
  const points = Array.from({ length: 3000 }, (_, i) => {
    const time = new Date(Date.UTC(2025, 0, 1, 0, i)).toISOString();
    return `<wml2:point><wml2:MeasurementTVP><wml2:time>${time}</wml2:time><wml2:value>${i}</wml2:value></wml2:MeasurementTVP></wml2:point>`;
  });
  const result = `<om:result><wml2:MeasurementTimeseries>${points.join('')}</wml2:MeasurementTimeseries></om:result>`;
  const observation = measurement({ procedure: 'gate.2@scada', property: 'opening', result });
  const { root } = await sos.post(inSoap(insertion(observation, 'gate.2@scada')));
  expect(names(root.children[0])).toEqual(['sos:InsertObservationResponse']);
  const query = { parameter: 'opening', qualifier: 'gate.2', source: 'scada' };
  expect(await stored(query, '2025-01-03T01:59:00Z')).toEqual([2999]);
});

test('ids that had to be encoded, and a qualifier with "@" in it, reach their series', async () => {
  const identity = { location: '50%', qualifiers: ['a@[1]'] };
  await server.upload({ series: [series('5%', { '06:00': 1 }, { ...identity, unit: 'm' })] });
  const procedure = 'a%5C%40%5B1%5D';
  const observation = measurement({ feature: '50%25', property: '5%25', procedure });
  await sos.post(insertion(observation, procedure));
  const found = await server.read({ location: '50%' });
  expect(found).toMatchObject([identity]);
  expect(valuesOf(found[0])).toEqual([1, 105.25]);
});

test('series whose qualifiers spell the same text each have their own procedure', async () => {
  const identities = {
    default: { qualifiers: [] },
    '\\default': { qualifiers: ['default'] },
    'a;b': { qualifiers: ['a', 'b'] },
    'a\\;b': { qualifiers: ['a;b'] },
    'a@b': { qualifiers: ['a'], source: 'b' },
    'a\\@b': { qualifiers: ['a@b'] },
  };
  const alike = (identity) => series('level', { '06:00': 0 }, { location: 'twins', ...identity });
  await server.upload({ series: Object.values(identities).map(alike) });
  for (const [i, [procedure, identity]] of Object.entries(identities).entries()) {
    const observation = measurement({ feature: 'twins', procedure, result: metres(i + 1) });
    await sos.post(insertion(observation, procedure));
    const all = await server.read({ location: 'twins' });
    expect(all.filter((one) => valuesOf(one).includes(i + 1))).toMatchObject([identity]);
    const { values } = await sos.get('GetObservation', { featureId: 'twins', procedure });
    expect(values).toEqual({ [`twins level ${procedure}`]: [i + 1] });
  }
});

test('a procedure that leads nowhere, or that a qualifier contradicts, stores nothing', async () => {
  const qualified = (procedure) =>
    measurement({
      procedure,
      property: 'opening',
      result: `<om:parameter><om:NamedValue><om:name xlink:href="urn:forebay:qualifier"/>
        <om:value>gate.1</om:value></om:NamedValue></om:parameter>${metres(1)}`,
    });
  const send = (observation) => sos.post(insertion(observation, ['default', 'gate.1']));
  const before = await lastWrite();
  for (const observation of [measurement({ procedure: '#gate.1' }), qualified('default')]) {
    expect((await send(observation)).refusal).toEqual([
      400,
      'InvalidParameterValue',
      'observation',
    ]);
  }
  expect(await lastWrite()).toBe(before);
  await send(qualified('gate.1'));
  expect(await stored({ parameter: 'opening', qualifier: 'gate.1' }, at('11:00'))).toEqual([1]);
});

test('a feature that is described with its position is created', async () => {
  const feature = `<wml2:MonitoringPoint gml:id="f"><gml:identifier>ford</gml:identifier>
    <shape><gml:Point><gml:pos srsName="EPSG:4326">40 -7</gml:pos></gml:Point></shape></wml2:MonitoringPoint>`;
  await sos.post(insertion(measurement({ feature })));
  expect(await server.get('/v1/locations/ford')).toMatchObject({ latitude: 40, longitude: -7 });
});

test("a time without an offset takes timeZone or the location's zone, or is refused", async () => {
  const time = instant('2024-03-02T12:00:00');
  const refused = await sos.post(insertion(measurement({ time })));
  expect(refused.refusal).toEqual([400, 'InvalidParameterValue', 'observation']);
  expect(texts(refused.root, 'ows:ExceptionText')[0]).toMatch(/has no offset, and no time zone/);
  await sos.post(insertion(measurement({ time })), { query: { timeZone: '-02:00' } });
  expect(await stored({ parameter: 'level' }, at('14:00', 2))).toEqual([105.25]);
  await sos.post(insertion(measurement({ time, feature: 'weir' })));
  expect(await stored({ location: 'weir' }, at('09:00', 2))).toEqual([105.25]);
});

test("the reader's warnings are in the answer", async () => {
  const request = insertion(measurement({ time: instant(at('12:00', 5)) })).replace(
    '>',
    '><!--é-->',
  );
  const { root } = await sos.post(Buffer.from(request, 'latin1'));
  expect(texts(root, 'swes:extension')).toEqual([expect.stringContaining('Windows-1252')]);
});

const typed = (type) => `<om:result xsi:type="${type}" uom="m">1</om:result>`;

test.each([
  ['observationType', { type: '' }, { type: 'urn:other' }],
  ['procedure', { procedure: '' }, { procedure: 'gate.9' }],
  ['observedProperty', { property: '' }, { property: 'levle' }],
  ['featureOfInterest', { feature: '' }, { feature: 'aldr' }],
  ['resultType', { result: typed('') }, { result: typed('xs:string') }],
  ['resultType', { result: '<om:result/>' }, { result: '<om:result><DataArray/></om:result>' }],
])('an empty or unknown %s stores nothing of the request', async (name, empty, unknown) => {
  const before = await lastWrite();
  const good = measurement({ time: instant(at('12:00', 9)) });
  const send = async (fields) => (await sos.post(insertion([good, measurement(fields)]))).refusal;
  expect(await send(empty)).toEqual([400, 'MissingParameterValue', name]);
  expect(await send(unknown)).toEqual([400, 'InvalidParameterValue', name]);
  expect(await lastWrite()).toBe(before);
});

test.each([
  [insertion(measurement(), ''), 400, 'MissingParameterValue', 'offering'],
  [insertion(measurement(), []), 400, 'MissingParameterValue', 'offering'],
  [insertion(measurement(), 'other'), 400, 'InvalidParameterValue', 'offering'],
  [insertion(measurement(), 'gate.1'), 400, 'InvalidParameterValue', 'offering'],
  [insertion([]), 400, 'MissingParameterValue', 'observation'],
  [insertion(measurement({ property: 'inflow' })), 400, 'InvalidParameterValue', 'observation'],
  [insertion(measurement({ property: 'balance.inflow' })), 409, 'NoApplicableCode', undefined],
])('faulty insertion %# is refused', async (request, ...refusal) => {
  expect((await sos.post(request)).refusal).toEqual(refusal);
});

test('an insertion needs a token, and Basic from this site, while a read needs none', async () => {
  const request = insertion(measurement({ time: instant(at('12:00', 3)) }));
  const authorization = `Basic ${btoa(`fews:${TOKEN}`)}`;
  const before = await lastWrite();
  const anonymous = await sos.post(request, { anonymous: true });
  expect(anonymous.refusal).toEqual([401, 'NoApplicableCode', undefined]);
  expect(anonymous.headers.get('www-authenticate')).toMatch(/Basic realm=.*Bearer realm=/);
  const foreign = { authorization, origin: 'https://other.example' };
  expect((await sos.post(request, { headers: foreign })).status).toBe(403);
  expect((await sos.get('InsertObservation')).refusal).toEqual([400, 'InvalidRequest', 'request']);
  expect(await lastWrite()).toBe(before);
  expect((await sos.post(request, { headers: { authorization } })).status).toBe(200);
  expect((await sos.post(requestOf('GetObservation'), { anonymous: true })).status).toBe(200);
});
