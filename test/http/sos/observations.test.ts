import { beforeAll, describe, expect, test } from 'vitest';
import { at, loadAlder, series } from '../../support/alder.ts';
import { newServer, sharedServer } from '../../support/server.ts';
import { all, doorOf, envelope, FEWS, filter, hrefs, instant, loadRiver } from './doors.ts';
import { OM, period, requestOf, SOS, texts, WATERML } from './doors.ts';

const server = sharedServer();
beforeAll(() => loadRiver(server));
const [sos, fews] = [doorOf(server), doorOf(server, FEWS)];
const BOTH = Object.entries({ sos, fews });

const LEVEL = { featureOfInterest: 'alder', observedProperty: 'level' };
const DAY = `om:phenomenonTime,${at('00:00')}/${at('23:00')}`;
const observe = (query, door = sos) => door.get('GetObservation', query);
const levels = async (query, door = sos) =>
  (await observe({ ...LEVEL, ...query }, door)).values['alder level default'];
const posted = (content, door = sos) => door.post(requestOf('GetObservation', content));

describe('time', () => {
  test.each([
    [`om:phenomenonTime,${at('06:00')}/${at('09:00')}`, [105.5, 105.5]],
    [`phenomenonTime,${at('09:00')}`, [104.5]],
    ['phenomenonTime,2024-03-01T06:59:00+0100/2024-03-01T08:01:00 01:00', [105, 105.5]],
    [`om:phenomenonTime,${at('05:00')}/PT2H`, [105]],
    [`om:phenomenonTime,PT2H/${at('10:00')}`, [104.5]],
    [`om:phenomenonTime,${at('08:00')}/now`, [104.5]],
    [`om:phenomenonTime,${at('08:00')}/P9000Y`, [104.5]],
    [`om:phenomenonTime,${at('09:00')},${at('06:00')}`, [105, 104.5]],
    [`om:phenomenonTime,${at('07:00')}/${at('07:00')}`, undefined],
  ])('the filter %s gives %j', async (temporalFilter, expected) => {
    expect(await levels({ temporalFilter })).toEqual(expected);
  });

  test('filters are ORed, and a point that several hold comes once', async () => {
    const temporalFilter = [
      filter('TEquals', instant(at('09:00'))),
      filter('During', period(at('05:00'), at('07:30'))),
      filter('TEquals', instant(at('06:00'))),
    ];
    const { values } = await posted({ ...LEVEL, temporalFilter });
    expect(values).toEqual({ 'alder level default': [105, 105.5, 104.5] });
  });

  test('a period may be written with instants as its ends', async () => {
    const ends = `<gml:begin>${instant(at('05:00'))}</gml:begin><gml:end>${instant(at('07:00'))}</gml:end>`;
    const temporalFilter = filter('During', `<gml:TimePeriod>${ends}</gml:TimePeriod>`);
    const { values } = await posted({ ...LEVEL, temporalFilter });
    expect(values).toEqual({ 'alder level default': [105] });
  });

  test.each(BOTH)('the FEWS names include both ends on %s', async (_name, door) => {
    const query = { featureId: 'alder', observedProperty: 'level' };
    const ends = { beginPosition: at('06:00'), endPosition: at('07:00') };
    const expected = { 'alder level default': [105, 105.5] };
    expect((await observe({ ...query, ...ends }, door)).values).toEqual(expected);
    expect((await posted({ ...query, ...ends }, door)).values).toEqual(expected);
    expect(await levels({ beginPosition: at('09:00') }, door)).toEqual([104.5]);
    expect(await levels({ endPosition: at('06:00') }, door)).toEqual([105]);
  });

  test('During includes its ends in the FEWS dialect', async () => {
    const temporalFilter = filter('During', period(at('06:00'), at('07:00')), 'phenomenonTime');
    const { values } = await posted({ ...LEVEL, temporalFilter }, fews);
    expect(values).toEqual({ 'alder level default': [105, 105.5] });
  });

  test('positions narrow a temporal filter', async () => {
    expect(await levels({ temporalFilter: DAY, beginPosition: at('08:00') })).toEqual([
      105.5, 104.5,
    ]);
  });

  test.each(BOTH)('no time means the latest value on %s', async (_name, door) => {
    expect(await levels({}, door)).toEqual([104.5]);
  });

  test("a time without an offset is in timeZone, or else in the location's zone", async () => {
    const query = { featureOfInterest: 'weir', temporalFilter: 'phenomenonTime,2024-03-01T08:00' };
    expect((await observe(query)).values).toEqual({ 'weir level default': [1] });
    const stated = await observe({ ...query, timeZone: '+02:00' });
    expect(stated.values).toEqual({ 'weir level default': [2] });
  });

  test('a series with nothing in the window is listed only when WaterML is asked for', async () => {
    const query = { ...LEVEL, temporalFilter: 'phenomenonTime,2020-01-01T01:00:00Z/P1D' };
    expect((await observe(query)).text).toMatch(/"><\/sos:GetObservationResponse>/);
    expect((await observe({ ...query, responseFormat: OM })).root.children).toEqual([]);
    const { root, values } = await observe({ ...query, responseFormat: WATERML });
    expect(values).toEqual({ 'alder level default': [] });
    expect(texts(root, 'gml:beginPosition')[0]).toBe('2020-01-01T01:00:00Z');
    expect(texts(root, 'gml:endPosition')[0]).toBe('2020-01-02T01:00:00Z');
  });
});

describe.each(BOTH)('forecasts and computed series on %s', (name, door) => {
  const inflow = async (query) =>
    (await observe({ featureId: 'alder', observedProperty: 'inflow', ...query }, door)).values;

  test('analysisTime picks the newest forecast issued by then, whole', async () => {
    expect(await inflow({ analysisTime: at('05:59') })).toEqual({
      'alder inflow default': [14, 15],
    });
    expect(await inflow({ analysisTime: at('06:00') })).toEqual({
      'alder inflow default': [16, 17],
    });
    expect(await inflow({ analysisTime: '2024-02-01T00:00:00Z' })).toEqual({});
    expect(await inflow({ temporalFilter: DAY })).toEqual({ 'alder inflow default': [16, 17] });
  });

  test('once a reservoir has a forecast balance, analysisTime gives that and no record', async () => {
    const own = await newServer();
    await loadAlder(own);
    const issuedAt = at('09:00');
    await own.upload({
      series: [
        series('level', { '10:00': 105, '11:00': 106 }, { issuedAt }),
        series('discharge', { '10:00': 2, '11:00': 2 }, { issuedAt, qualifiers: ['supply'] }),
      ],
    });
    const balances = async (query) => {
      const asked = { observedProperty: 'balance.inflow', responseFormat: 'json', ...query };
      const { body } = await observe(
        { beginPosition: at('00:00'), ...asked },
        doorOf(own, name === 'sos' ? SOS : FEWS),
      );
      return body.series.map((one) => one.issuedAt);
    };
    expect(await balances({})).toEqual([undefined, issuedAt]);
    expect(await balances({ analysisTime: at('12:00') })).toEqual([issuedAt]);
    expect(await balances({ analysisTime: at('08:00') })).toEqual([]);
  });

  test('a series without forecasts gives its record despite an analysisTime', async () => {
    const temporalFilter = [
      filter('During', period(at('06:30'), at('23:00'))),
      filter('TEquals', instant(at('01:00')), 'analysisTime'),
    ];
    const observedProperty = ['balance.inflow', 'inflow', 'level'];
    const content = { featureOfInterest: 'alder', observedProperty, temporalFilter };
    expect((await posted(content, door)).values).toEqual({
      'alder balance.inflow default': [7, 2, -8],
      'alder inflow default': [14, 15],
      'alder level default': [105.5, 105.5, 104.5],
    });
  });

  test.each([
    ['json', 'json'],
    ['application/json', 'json'],
    ['csv', 'csv'],
    ['text/csv', 'csv'],
    ['pi-xml', 'pi-xml'],
    ['pi-json', 'pi-json'],
    ['waterml2', 'waterml2'],
    ['application/waterml xml', 'waterml2'],
  ])('responseFormat=%s is the body of format=%s', async (responseFormat, format) => {
    const [location, parameter, from] = ['alder', 'balance.inflow', at('06:00')];
    const query = { featureId: location, observedProperty: parameter, beginPosition: from };
    const answer = await observe({ ...query, responseFormat }, door);
    const rest = await server.send('GET', '/v1/observations', {
      query: { location, parameter, from, format },
    });
    const timeless = ({ text }) => text.replace(/<wml2:generationDate>[^<]*/, '');
    expect(timeless(answer)).toBe(timeless(rest));
    expect(answer.headers.get('content-type')).toBe(rest.headers.get('content-type'));
  });
});

describe('selection', () => {
  const selected = async (query, door = sos) => Object.keys((await observe(query, door)).values);

  test('offering and procedure are each ORed, and ANDed with one another', async () => {
    const gates = ['alder opening gate.1', 'alder opening gate.2@scada'];
    expect(await selected({ offering: 'gate.1,gate.2@scada' })).toEqual(gates);
    expect(await selected({ offering: 'gate.1,default', procedure: 'gate.1' })).toEqual([gates[0]]);
    expect(await selected({ offering: 'gate.1', procedure: 'default' })).toEqual([]);
    expect(await selected({ featureOfInterest: 'weir', offering: 'gate.1' })).toEqual([]);
  });

  test('FEWS may leave the procedure and the offering unknown', async () => {
    const content = { observedProperty: 'opening', 'om:offering': 'unknown' };
    const { values } = await posted({ ...content, 'om:procedure': 'gate.1' }, fews);
    expect(values).toEqual({ 'alder opening gate.1': [0.6] });
    expect((await posted(content)).refusal).toEqual([400, 'InvalidParameterValue', 'offering']);
  });

  test.each([
    ['om:featureOfInterest/*/sams:shape,40,-9,41,-8', 'alder'],
    ['sams:shape,40.25,-8.125,40.25,-8.125,urn:ogc:def:crs:EPSG::4326', 'alder'],
    ['sams:shape,-9,40,-8,41,http://www.opengis.net/def/crs/EPSG/0/4326', 'weir'],
    ['sams:shape,-9,40,-8,41,http://www.opengis.net/def/crs/OGC/1.3/CRS84', 'alder'],
  ])('the box %s holds %s', async (spatialFilter, location) => {
    const query = { spatialFilter, observedProperty: 'level', namespaces: 'xmlns(om,x)' };
    expect(await selected(query)).toEqual([`${location} level default`]);
  });

  test('a box in XML is latitude first', async () => {
    const spatialFilter = filter('BBOX', envelope('-9 39', '0 41'), 'sams:shape');
    expect((await posted({ spatialFilter })).values).toEqual({ 'weir level default': [null] });
  });

  test('no filter at all gives every series, each with ids of its own', async () => {
    const { root, values } = await observe({});
    expect(Object.keys(values)).toHaveLength((await server.get('/v1/series')).items.length);
    const ids = (await observe({}, fews)).text.match(/gml:id="[^"]*"/g);
    expect(new Set(ids).size).toBe(ids.length);
    expect(hrefs(root, 'om:featureOfInterest')).toContain('hill');
  });

  test('a missing value is nil, in a series with measurement metadata', async () => {
    const { root, values } = await observe({ featureOfInterest: 'weir', temporalFilter: DAY });
    expect(values).toEqual({ 'weir level default': [1, 2, null] });
    expect(all(root, 'wml2:value')[2].attributes).toEqual({ 'xsi:nil': 'true' });
    expect(all(root, 'wml2:MeasurementTimeseriesMetadata')).toHaveLength(1);
  });
});
