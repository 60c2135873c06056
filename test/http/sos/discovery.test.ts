import { beforeAll, describe, expect, test } from 'vitest';
import { at, series } from '../../support/alder.ts';
import { newServer, sharedServer } from '../../support/server.ts';
import { all, doorOf, FEWS, hrefs, loadRiver, names, OM, requestOf } from './doors.ts';
import { SENSORML, texts, WATERML } from './doors.ts';

const server = sharedServer();
beforeAll(() => loadRiver(server));
const [sos, fews] = [doorOf(server), doorOf(server, FEWS)];

describe('capabilities', () => {
  const capabilities = (query = {}) => sos.get('GetCapabilities', { version: undefined, ...query });

  test.each(['SERVICE', 'SeRvIcE', 'service'])('%s names the service', async (name) => {
    const { root } = await sos.raw(`${name}=SOS&REQUEST=GetCapabilities&other=ignored&blank=`);
    expect([root.name, root.attributes.version]).toEqual(['sos:Capabilities', '2.0.0']);
  });

  test('the version is negotiated', async () => {
    expect((await capabilities({ acceptversions: '1.0.0,2.0.0' })).status).toBe(200);
    const failed = [400, 'VersionNegotiationFailed', undefined];
    expect((await capabilities({ AcceptVersions: '2000.01.01' })).refusal).toEqual(failed);
    const content = { 'ows:AcceptVersions': '<ows:Version>1.0.0</ows:Version>' };
    expect((await sos.post(requestOf('GetCapabilities', content))).refusal).toEqual(failed);
  });

  test('they have every section, and the operations and filters of the core', async () => {
    const { root } = await capabilities();
    const named = (element) => all(root, element).map(({ attributes }) => attributes.name);
    expect(names(root)).toEqual([
      ...['ows:ServiceIdentification', 'ows:ServiceProvider', 'ows:OperationsMetadata'],
      ...['sos:extension', 'sos:filterCapabilities', 'sos:contents'],
    ]);
    expect(named('ows:Operation')).toEqual(
      expect.arrayContaining(['GetCapabilities', 'DescribeSensor', 'GetObservation']),
    );
    expect(named('fes:SpatialOperator')).toEqual(['BBOX']);
    expect(named('fes:TemporalOperator')).toEqual(['During', 'TEquals']);
    expect([...new Set(names(all(root, 'sos:InsertionCapabilities')[0]))]).toEqual([
      ...['sos:procedureDescriptionFormat', 'sos:featureOfInterestType', 'sos:observationType'],
    ]);
  });

  test('only the sections asked for come', async () => {
    expect(names((await capabilities({ sections: '' })).root)).toEqual([]);
    const two = await capabilities({ sections: 'OperationsMetadata,ServiceIdentification' });
    expect(names(two.root)).toEqual(['ows:ServiceIdentification', 'ows:OperationsMetadata']);
    const content = { 'ows:Sections': '<ows:Section>Contents</ows:Section>' };
    const posted = await sos.post(requestOf('GetCapabilities', content, ''));
    expect(names(posted.root)).toEqual(['sos:contents']);
    const wrong = await capabilities({ sections: 'Content' });
    expect(wrong.refusal).toEqual([400, 'InvalidParameterValue', 'section']);
  });

  test.each([
    ['text/xml', 'text/xml'],
    ['application/xml', 'application/xml'],
    ['image/png,application/json,text/xml', 'application/json'],
    ['image/png', 'application/xml'],
  ])('acceptformats=%s gives %s', async (acceptformats, type) => {
    const { headers } = await capabilities({ acceptformats });
    expect(headers.get('content-type')).toBe(`${type}; charset=utf-8`);
  });

  test('an offering spans the places, records and newest forecasts of its series', async () => {
    const { body } = await capabilities({ responseFormat: 'json' });
    expect(body.contents.offerings.map(({ id }) => id)).toEqual([
      ...['default', 'gate.1', 'gate.2@scada', 'supply'],
    ]);
    expect(body.contents.offerings[0]).toMatchObject({
      area: { south: -8, west: -8.125, north: 40.25, east: 40 },
      from: at('05:00'),
      to: at('12:00'),
    });
    const [first] = all((await capabilities()).root, 'sos:ObservationOffering');
    const stated = ['lowerCorner', 'upperCorner', 'beginPosition', 'endPosition'];
    expect(stated.flatMap((name) => texts(first, `gml:${name}`))).toEqual([
      ...['-8 -8.125', '40.25 40', at('05:00'), at('12:00')],
    ]);
  });

  test('every offering is complete, and all that it lists can be asked for', async () => {
    const offerings = all((await capabilities()).root, 'sos:ObservationOffering');
    expect(offerings).toHaveLength(4);
    for (const listed of offerings) {
      const [offering, procedure] = [
        texts(listed, 'swes:identifier'),
        texts(listed, 'swes:procedure'),
      ];
      const counts = [offering, procedure, texts(listed, 'sos:observationType')].map(
        (l) => l.length,
      );
      expect(counts).toEqual([1, 1, 1]);
      for (const observedProperty of texts(listed, 'swes:observableProperty')) {
        const { values } = await sos.get('GetObservation', {
          offering,
          procedure,
          observedProperty,
        });
        expect(Object.keys(values).join()).toContain(` ${observedProperty} ${procedure}`);
      }
      expect(texts(listed, 'sos:responseFormat')).toContain(OM);
      for (const responseFormat of texts(listed, 'sos:responseFormat')) {
        expect((await sos.get('GetObservation', { offering, responseFormat })).status).toBe(200);
      }
      for (const format of texts(listed, 'swes:procedureDescriptionFormat')) {
        const query = { procedure, procedureDescriptionFormat: format };
        const { root } = await sos.get('DescribeSensor', query);
        expect(texts(root, 'swes:procedureDescriptionFormat')).toEqual([format]);
        expect(texts(root, 'gml:identifier')).toEqual(procedure);
      }
    }
  });

  test('a new series is in the next answer, with links to the public address', async () => {
    const own = await newServer({ publicUrl: 'https://water.example/forebay' });
    const door = doorOf(own);
    expect(texts((await door.get('GetCapabilities')).root, 'swes:identifier')).toEqual([]);
    await own.upload({ series: [series('level', { '06:00': 1 }, { qualifiers: ['radar'] })] });
    const { root } = await door.get('GetCapabilities');
    expect(texts(root, 'swes:identifier')).toEqual(['radar']);
    expect(hrefs(root, 'ows:Post')[0]).toBe('https://water.example/forebay/sos');
  });

  test('the FEWS dialect needs no service, and its links can be appended to', async () => {
    const { root } = await fews.get('GetCapabilities');
    const link = new URL(hrefs(root, 'ows:Get')[2]);
    const query = `${link.search.slice(1)}&request=GetObservation&featureId=hill`;
    expect((await fews.raw(query)).values).toEqual({ 'hill precipitation default': [1.5] });
    const { body } = await fews.get('GetCapabilities', { responseFormat: 'application/json' });
    expect(body.operationsMetadata[2].parameters.featureId).toEqual([
      ...['alder', 'hill', 'planned', 'weir'],
    ]);
  });
});

describe.each(Object.entries({ sos, fews }))('features on %s', (_name, door) => {
  test.each([
    [{}, ['alder', 'hill', 'planned', 'weir']],
    [{ featureOfInterest: 'planned,hill' }, ['hill', 'planned']],
    [{ featureId: 'weir' }, ['weir']],
    [{ observedProperty: 'level' }, ['alder', 'weir']],
    [{ procedure: 'gate.1' }, ['alder']],
    [{ spatialFilter: 'sams:shape,40,-9,41,-8' }, ['alder', 'planned']],
    [{ spatialFilter: ['sams:shape,41,-8,41,-8', 'sams:shape,-90,0,0,180'] }, ['planned', 'weir']],
    [{ spatialFilter: 'sams:shape,40,-9,41,-8', observedProperty: 'level' }, ['alder']],
    [{ spatialFilter: 'sams:shape,179,90,179,90' }, []],
  ])('%j selects %j', async (query, expected) => {
    for (const request of ['GetFeatureOfInterest', 'GetFeature']) {
      expect(texts((await door.get(request, query)).root, 'gml:identifier')).toEqual(expected);
    }
  });

  test('in JSON they are GeoJSON, longitude first', async () => {
    const request = requestOf('GetFeature', { featureOfInterest: ['alder', 'hill'] });
    const { body } = await door.post(request, { query: { responseFormat: 'json' } });
    expect(body).toEqual({
      type: 'FeatureCollection',
      features: [
        {
          type: 'Feature',
          id: 'alder',
          geometry: { type: 'Point', coordinates: [-8.125, 40.25] },
          properties: { name: 'Alder Dam' },
        },
        { type: 'Feature', id: 'hill', geometry: null, properties: {} },
      ],
    });
  });
});

test('availability covers computed series, and counts only a record without forecasts', async () => {
  const query = { featureOfInterest: 'alder', observedProperty: 'inflow,balance.inflow' };
  const { body } = await sos.get('GetDataAvailability', { ...query, responseFormat: 'json' });
  const ids = { featureOfInterest: 'alder', procedure: 'default' };
  expect(body.dataAvailability).toEqual([
    { ...ids, observedProperty: 'balance.inflow', from: at('06:00'), to: at('09:00'), count: 4 },
    { ...ids, observedProperty: 'inflow', from: at('08:00'), to: at('12:00') },
  ]);
  const { root } = await sos.post(requestOf('GetDataAvailability', { offering: 'gate.1' }));
  expect([hrefs(root, 'gda:observedProperty'), texts(root, 'gda:count')]).toEqual([
    ['opening'],
    ['2'],
  ]);
});

test('a procedure is described with its outputs in SensorML, at any valid time', async () => {
  const describe = (procedureDescriptionFormat) =>
    sos.get('DescribeSensor', {
      procedure: 'supply',
      procedureDescriptionFormat,
      validTime: at('06:00'),
    });
  const outputs = all((await describe(SENSORML)).root, 'swe:Quantity').map(
    ({ attributes, children }) => [attributes.definition, children[0].attributes.code],
  );
  expect(outputs).toEqual([
    ['balance.discharge', 'm3/s'],
    ['discharge', 'm3/s'],
  ]);
  const { root } = await describe(`${WATERML}/observationProcess`);
  expect(names(all(root, 'swes:data')[0])).toEqual(['wml2:ObservationProcess']);
});
