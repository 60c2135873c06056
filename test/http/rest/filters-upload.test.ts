import { beforeAll, describe, expect, test } from 'vitest';
import { series } from '../../support/alder.ts';
import { newServer, sharedServer } from '../../support/server.ts';

const file = (content) => `<filters xmlns="http://www.wldelft.nl/fews">${content}</filters>`;
const tags = (fields) =>
  Object.entries(fields)
    .map(([name, text]) => `<${name}>${text}</${name}>`)
    .join('');
const PERIOD = '<relativeViewPeriod unit="day" start="-10" end="0"/>';
const dynamic = (fields) => tags({ timeSeries: tags(fields) }) + PERIOD;
const atLocations = (locationConstraints) => PERIOD + tags({ locationConstraints });

describe('what an uploaded filter selects', () => {
  const server = sharedServer();
  beforeAll(async () => {
    const attributes = { basin: 'North', gated: true, locationSets: ['dams'] };
    await server.put('/v1/locations/007', { attributes });
    const one = (location, fields) => series('level', { '06:00': 1 }, { location, ...fields });
    await server.upload({
      series: [
        one('007', { source: 'ImportA' }),
        one('b', { source: 'ImportB' }),
        one('c', { source: 'Run', qualifiers: ['max'] }),
      ],
    });
  });

  async function upload(content, query = {}) {
    const body = file(`<filter id="f">${content}</filter>`);
    const { ignored } = await server.post('/v1/filters', body, query);
    const { items } = await server.get('/v1/series', { filter: 'f' });
    return [items.map(({ location }) => location).join(' '), ...ignored.map(({ item }) => item)];
  }

  test.for([
    [PERIOD, '007 b c'],
    [dynamic({ locationId: '007' }), '007'],
    [dynamic({ parameterId: 'level' }), '007 b c'],
    [tags({ timeSeriesSet: tags({ parameterId: 'level' }) }), '007 b'],
    [dynamic({ qualifierId: 'max' }), 'c'],
    [dynamic({ moduleInstanceIdPattern: 'Import?' }), '007 b'],
    [dynamic({ not: tags({ moduleInstanceIdPattern: '*B' }) }), '007 c'],
    [atLocations('<attributeTextEquals id="basin" equals="North"/>'), '007'],
    [atLocations('<not><attributeTrue id="gated"/></not>'), 'b c'],
    [atLocations('<attributeExists id="basin"/><idContains contains="b"/>'), ''],
    [
      atLocations('<anyValid><idStartsWith prefix="0"/><idEndsWith postfix="c"/></anyValid>'),
      '007 c',
    ],
    [PERIOD + tags({ qualifierConstraints: '<idStartsWith prefix="m"/>' }), 'c'],
  ])('%s gives %j, with nothing ignored', async ([content, expected]) => {
    expect(await upload(content)).toEqual([expected]);
  });

  const RELATED = '<relatedLocationExists locationRelationId="UP"/>';
  const relation = 'relatedLocationExists in locationConstraints';

  test.for([
    [dynamic({ locationSetId: 'dams' }), '007', 'locationSetId dams'],
    [dynamic({ locationSetId: 'weirs' }), '', 'locationSetId weirs'],
    [dynamic({ parameterId: '$P$' }), '', '$P$'],
    [dynamic({ qualifierId: '@Q@' }), '', '@Q@'],
    [dynamic({ not: tags({ moduleInstanceIdPattern: '$M$*' }) }), '', '$M$'],
    [dynamic({ moduleInstanceSetId: 'imports' }), '', 'moduleInstanceSetId'],
    [dynamic({ parameterGroupId: 'Levels' }), '', 'parameterGroupId'],
    [dynamic({ valueType: 'grid' }), '', 'valueType grid'],
    [PERIOD + tags({ locationConstraint: '' }), '', 'locationConstraint'],
    [atLocations(RELATED), '', relation],
    [atLocations(`<not>${RELATED}</not>`), '', relation],
    [atLocations(`<not><not>${RELATED}</not></not>`), '', relation],
    [atLocations(`<anyValid>${RELATED}<idContains contains="b"/></anyValid>`), 'b', relation],
    [atLocations('<not><idStartsWith prefix="$TEST$"/></not>'), '', '$TEST$'],
  ])('%s cannot be resolved, so it gives only %j', async ([content, ...expected]) => {
    expect(await upload(content)).toEqual(expected);
  });

  test('a location set stands for any location only on request', async () => {
    const content = dynamic({ locationSetId: 'weirs', moduleInstanceId: 'Run' });
    expect(await upload(content, { locationSets: 'any' })).toEqual(['c', 'locationSetId weirs']);
  });

  test.for([
    ['<timeSteps/>', 'The root element is "timeSteps"'],
    ['{"name": "a"}', 'not XML'],
    ['<filters><filter id="new">', 'not a whole XML document'],
    [file(''), 'defines nothing'],
    [file('<filter id="new"/><filter/>'), 'needs the attribute "id"'],
    [file('<filter id="new"/><filter id=""/>'), '1 to 256 characters'],
    [file('<filter id="new"/><filter id="new"/>'), 'filter["new"]: Its id is used twice'],
    [file('<filter id="new"><child foreignKey="x"/></filter>'), '"new" has the child "x"'],
    [file('<filter id="new"><child foreignKey="new"/></filter>'), 'cannot hold itself'],
    [file(`<filter id="new">${tags({ timeSeriesSetsId: 's' })}</filter>`), 'no timeSeriesSets "s"'],
    [file(`<filter id="new">${PERIOD.replace('-10', 'x')}</filter>`), 'The start "x"'],
  ])('%s is refused, and nothing is stored', async ([body, words]) => {
    const answer = await server.send('POST', '/v1/filters', { body });

    expect([answer.status, answer.body.detail]).toEqual([400, expect.stringContaining(words)]);
    expect((await server.send('GET', '/v1/filters/new')).status).toBe(404);
  });

  test('a chain of filters that is too long to follow is refused', async () => {
    const link = (_, i) => `<filter id="n${i}"><child foreignKey="n${i + 1}"/></filter>`;
    const body = file(`${Array.from({ length: 40 }, link).join('')}<filter id="n40"/>`);
    const answer = await server.send('POST', '/v1/filters', { body });
    expect(answer.body.detail).toContain('nested more than 32 deep');
  });
});

test('a file is one write, with shared sets, groups and the widest view period', async () => {
  const server = await newServer();
  const set = (parameterId, period) =>
    tags({ timeSeriesSet: `${tags({ parameterId })}<relativeViewPeriod ${period}/>` });
  const text = file(`<defaultFilterId>top</defaultFilterId>
    <timeSeriesSets id="s">
      ${set('level', 'unit="week" start="-1" end="0"')}${set('inflow', 'unit="hour" start="-48" end="6"')}
    </timeSeriesSets>
    <filter id="top" name="Caf&#233; &amp; more"><child foreignKey="leaf"/></filter>
    <filter id="leaf">
      <viewPermission>staff</viewPermission><timeSeriesSetsId>s</timeSeriesSetsId>
      ${tags({ groupBy: tags({ locationAttributeId: 'basin', qualifierAttributeId: 'kind' }) })}
    </filter>`);
  const form = new FormData();
  form.append('file', new Blob([text]), 'Filters.xml');

  const trial = await server.post('/v1/filters', text, { dryRun: true });
  const first = await server.post('/v1/filters', form);
  const again = await server.post('/v1/filters', text);

  expect(trial).toEqual({ ...first, write: null });
  expect(first.created).toEqual(['top', 'leaf']);
  expect(first.ignored).toMatchObject([
    { item: 'defaultFilterId', in: [] },
    { item: 'viewPermission', in: ['leaf'] },
    { item: 'qualifierAttributeId', in: ['leaf'] },
  ]);
  expect(again).toMatchObject({ write: null, unchanged: ['top', 'leaf'] });
  expect((await server.get('/v1/writes')).items).toMatchObject([{ file: 'Filters.xml' }]);
  expect((await server.get('/v1/filters')).items).toEqual([
    {
      id: 'leaf',
      series: ['level', 'inflow'].map((id) => ({ parameters: [id], exactQualifiers: [] })),
      groupBy: [{ of: 'location', attribute: 'basin' }],
      viewPeriod: { from: '-P1W', to: 'PT6H' },
    },
    { id: 'top', name: 'Café & more', children: ['leaf'] },
  ]);
  const renamed = await server.post('/v1/filters', text.replace('more', 'less'));
  expect(renamed).toMatchObject({ replaced: ['top'], unchanged: ['leaf'] });
});
