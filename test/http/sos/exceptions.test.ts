import { beforeAll, describe, expect, test } from 'vitest';
import { alder, at, series } from '../../support/alder.ts';
import { newServer, sharedServer } from '../../support/server.ts';
import { all, doorOf, envelope, FEWS, filter, inSoap, instant, loadRiver } from './doors.ts';
import { names, period, requestOf, SENSORML, SOAP_12, SOS, texts } from './doors.ts';

const server = sharedServer();
beforeAll(() => loadRiver(server));
const sos = doorOf(server);

const missing = (name) => [400, 'MissingParameterValue', name];
const invalid = (name) => [400, 'InvalidParameterValue', name];

describe.each([
  ['GetObservation', 'sos/2.0'],
  ['GetFeatureOfInterest', 'sos/2.0'],
  ['InsertObservation', 'sos/2.0'],
  ['DescribeSensor', 'swes/2.0'],
  ['GetDataAvailability', 'sosgda/1.0'],
])('%s', (operation, namespace) => {
  test.each([
    ['service', 'version="2.0.0"'],
    ['version', 'service="SOS"'],
  ])('needs the right %s', async (name, other) => {
    const got = async (value) => (await sos.get(operation, { [name]: value })).refusal;
    const posted = async (own) =>
      (await sos.post(requestOf(operation, {}, `${other} ${own}`))).refusal;
    expect([await got(undefined), await got(''), await posted(`${name}=""`)]).toEqual(
      Array(3).fill(missing(name)),
    );
    expect([await got('ASDF'), await posted(`${name}="ASDF"`)]).toEqual(
      Array(2).fill(invalid(name)),
    );
    expect(await posted('')).toEqual([
      400,
      'InvalidRequest',
      `Expected attribute: ${name} in element ${operation}@http://www.opengis.net/${namespace}`,
    ]);
  });
});

test.each([
  ['GetCapabilities', missing('request')],
  ['', missing('request')],
  ['request=GetCapabilities', missing('service')],
  ['service=ASDF&request=GetCapabilities', invalid('service')],
  ['service=sos&request=GetCapabilities', invalid('service')],
  ['service=SOS&request=GetResult', [400, 'OperationNotSupported', 'GetResult']],
  ['service=SOS&request=constructor', [400, 'OperationNotSupported', 'constructor']],
  ['service=SOS&request=GetCapabilities&request=GetFeature', invalid('request')],
])('the query %j is refused', async (query, refusal) => {
  expect((await sos.raw(query)).refusal).toEqual(refusal);
});

const IDS = ['procedure', 'observedProperty', 'featureOfInterest'];

test.each(
  Object.entries({
    DescribeSensor: ['procedure', 'procedureDescriptionFormat'],
    GetObservation: [...IDS, 'offering', 'featureId', 'responseFormat', 'timeZone'],
    GetFeatureOfInterest: [...IDS, 'responseFormat'],
    GetDataAvailability: [...IDS, 'offering'],
  }).flatMap(([operation, own]) => own.map((name) => [operation, name])),
)('%s refuses an empty or unknown %s', async (operation, name) => {
  const usual = { procedure: 'default', procedureDescriptionFormat: SENSORML };
  for (const [value, refusal] of [
    ['', missing(name)],
    ['unheard-of', invalid(name)],
  ]) {
    const content = { ...usual, [name]: value };
    expect((await sos.get(operation, content)).refusal).toEqual(refusal);
    expect((await sos.post(requestOf(operation, content))).refusal).toEqual(refusal);
  }
  expect((await sos.get(operation, { ...usual, [name]: 'a\0b' })).refusal).toEqual(invalid(name));
});

test.each([
  [{ spatialFilter: ',40,-9,41,-8' }, missing('ValueReference')],
  [{ spatialFilter: 'gml:name,40,-9,41,-8' }, invalid('ValueReference')],
  [{ spatialFilter: 'sams:shape,40,-9,41' }, invalid('spatialFilter')],
  [{ spatialFilter: 'sams:shape,41,-9,40,-8' }, invalid('spatialFilter')],
  [{ spatialFilter: 'sams:shape,40,,41,8' }, invalid('spatialFilter')],
  [{ spatialFilter: 'sams:shape,40,-9,41,-8,EPSG:3857' }, invalid('spatialFilter')],
  [{ temporalFilter: `${at('06:00')}/${at('07:00')}` }, invalid('temporalFilter')],
  [{ temporalFilter: `phenomenonTime,${at('07:00')}/${at('06:00')}` }, invalid('temporalFilter')],
  [{ temporalFilter: 'phenomenonTime,2024-02-30T00:00:00Z' }, invalid('temporalFilter')],
  [{ temporalFilter: 'phenomenonTime,P1D/P1D' }, invalid('temporalFilter')],
  [{ temporalFilter: `phenomenonTime${',now'.repeat(101)}` }, invalid('temporalFilter')],
  [{ temporalFilter: `om:resultTime,${at('06:00')}` }, invalid('temporalFilter')],
  [{ beginPosition: at('07:00'), endPosition: at('06:00') }, invalid('beginPosition')],
  [{ endPosition: 'yesterday' }, invalid('endPosition')],
  [{ analysisTime: '2024-03-01T06:00:00' }, invalid('analysisTime')],
  [{ analysisTime: [at('06:00'), at('07:00')] }, invalid('analysisTime')],
  [{ featureOfInterest: 'alder,' }, missing('featureOfInterest')],
  [{ eventTime: at('06:00') }, invalid('eventTime')],
  [{ request: 'GetDataAvailability', endPosition: at('06:00') }, invalid('endPosition')],
])('the filter %j is refused', async (query, refusal) => {
  expect((await sos.get('GetObservation', query)).refusal).toEqual(refusal);
});

test.each([
  [{ temporalFilter: filter('After', instant(at('06:00'))) }, invalid('temporalFilter')],
  [{ temporalFilter: filter('TEquals', period(at('06:00'), 'now')) }, invalid('temporalFilter')],
  [{ temporalFilter: filter('TEquals', instant('P1D/now')) }, invalid('temporalFilter')],
  [{ temporalFilter: filter('During', period('', 'now')) }, missing('temporalFilter')],
  [{ spatialFilter: filter('Within', envelope('0 0', '1 1'), 'shape') }, invalid('spatialFilter')],
  [{ spatialFilter: filter('BBOX', envelope('0', '0 1 1'), 'shape') }, invalid('spatialFilter')],
  [{ spatialFilter: filter('BBOX', envelope('0 0', '1 1'), '') }, missing('ValueReference')],
  [{ extension: filter('PropertyIsLessThan', '', 'om:result') }, invalid('extension')],
])('XML filter %# is refused, not ignored', async (content, refusal) => {
  expect((await sos.post(requestOf('GetObservation', content))).refusal).toEqual(refusal);
});

test.each([
  ['text', 'test', /not a whole XML/],
  ['nothing', undefined, /not a whole XML/],
  [
    'cut-off XML',
    requestOf('GetObservation', { offering: 'default' }).slice(0, -17),
    /not a whole/,
  ],
  ['a cut-off insertion', requestOf('InsertObservation').slice(0, -20), /cut off/],
  ['two roots', '<GetCapabilities/><GetCapabilities/>', /one root/],
  ['a DOCTYPE', `<!DOCTYPE a [<!ENTITY b "c">]>${requestOf('GetCapabilities')}`, /DOCTYPE/],
  ['a DOCTYPE before an insertion', `<!DOCTYPE a>${requestOf('InsertObservation')}`, /DOCTYPE/],
  ['deep nesting', '<a>'.repeat(20_000) + '</a>'.repeat(20_000), /nested/],
  ['another document', '<TimeSeries/>', /no operation "TimeSeries"/],
])('%s is an invalid request', async (_name, body, cause) => {
  const { refusal, root } = await sos.post(body);
  expect(refusal).toEqual([400, 'InvalidRequest', expect.any(String)]);
  expect(texts(root, 'ows:ExceptionText')[0]).toMatch(cause);
});

test('a request or an answer past its limit is refused', async () => {
  const long = requestOf('GetObservation', { offering: Array(20_000).fill('default') });
  expect((await sos.post(long)).refusal).toEqual([413, 'NoApplicableCode', undefined]);
  const own = await newServer();
  await own.put('/v1/reservoirs/alder', { ...alder, balance: { step: 'PT1S' } });
  await own.upload({ series: [series('level', { '2020-01-01T00:00:00Z': 101, '06:00': 102 })] });
  const { refusal } = await doorOf(own).get('GetObservation', { endPosition: 'now' });
  expect(refusal).toEqual([400, 'ResponseExceedsSizeLimit', undefined]);
});

test('where reading needs a token, both doors offer Basic and Bearer', async () => {
  const own = await newServer({ readAccess: 'token' });
  for (const door of [doorOf(own, SOS), doorOf(own, FEWS)]) {
    for (const { refusal, headers } of [
      await door.raw('request=GetCapabilities', { anonymous: true }),
      await door.post(requestOf('GetCapabilities'), { headers: { authorization: 'Bearer no' } }),
    ]) {
      expect(refusal).toEqual([401, 'NoApplicableCode', undefined]);
      expect(headers.get('www-authenticate')).toBe('Basic realm="Forebay", Bearer realm="Forebay"');
    }
  }
});

describe.each([
  [SOAP_12, 'application/soap+xml', 'soap:Value', ['soap:Sender', 'ows:InvalidParameterValue']],
  ['http://schemas.xmlsoap.org/soap/envelope/', 'text/xml', 'faultcode', ['soap:Client']],
])('SOAP in %s', (namespace, mediaType, codeElement, codes) => {
  const send = (content) => sos.post(inSoap(requestOf('GetObservation', content), namespace));

  test('is answered in the same envelope', async () => {
    const { root, headers, values } = await send({ featureOfInterest: 'hill' });
    expect(headers.get('content-type')).toBe(`${mediaType}; charset=utf-8`);
    expect(root.attributes['xmlns:soap']).toBe(namespace);
    expect(names(all(root, 'soap:Body')[0])).toEqual(['sos:GetObservationResponse']);
    expect(values).toEqual({ 'hill precipitation default': [1.5] });
  });

  test('is refused with a fault that holds the exception', async () => {
    const { root, refusal } = await send({ responseFormat: 'json' });
    expect(refusal).toEqual(invalid('responseFormat'));
    expect(texts(all(root, 'soap:Fault')[0], codeElement)).toEqual(codes);
    for (const broken of [inSoap('', namespace), inSoap('<a>', namespace)]) {
      const answer = await sos.post(broken);
      expect([answer.root.name, answer.refusal[1]]).toEqual(['soap:Envelope', 'InvalidRequest']);
    }
  });
});
