import { beforeAll, expect, test } from 'vitest';
import { series } from '../../support/alder.ts';
import { sharedServer } from '../../support/server.ts';
import { doorOf, FEWS, hrefs, requestOf, texts } from './doors.ts';

const IDS = [
  ...['a', 'b', 'c', 'a,b', 'c,d', 'b,c,e', '007', '7', '1e3', '50%', 'x y', 'x%20y', ' edge '],
  ...['#tag', 'Đắk Drinh <A&B>', 'https://example.org/site?id=1,2#top'],
];

const server = sharedServer();
const [sos, fews] = [doorOf(server), doorOf(server, FEWS)];
// Each id is a location, a parameter and a qualifier, and its series holds its place in the list.
beforeAll(() =>
  server.upload({
    series: IDS.map((id, i) => series(id, { '06:00': i }, { location: id, qualifiers: [id] })),
  }),
);

const NAMES = ['featureOfInterest', 'observedProperty', 'procedure', 'offering'];
const idsIn = ({ root }) => texts(root, 'wml2:value').map((value) => IDS[value]);

test.each([
  ['a,b', ['a,b']],
  ['b,a', ['a', 'b']],
  ['a, c', ['a', 'c']],
  ['7,a,b,c,d,007', ['007', '7', 'a,b', 'c,d']],
  ['a,b,c,e', ['a', 'b,c,e']],
  ['50%', ['50%']],
  ['50%25,a%2Cb', ['50%', 'a,b']],
  ['x%20y', ['x%20y']],
  ['#x%20y', ['x y']],
])('the list %j means %j, whatever it lists', async (list, expected) => {
  for (const name of NAMES) {
    expect(idsIn(await sos.get('GetObservation', { [name]: list }))).toEqual(expected);
  }
});

test('the unknown item of a list is the one that is named', async () => {
  const { root } = await sos.get('GetObservation', { featureId: 'a,b,nowhere,c' });
  expect(texts(root, 'ows:ExceptionText')).toEqual(['There is no location "nowhere".']);
});

test.each(IDS)('%j is found as it is, and as each answer writes it', async (id) => {
  const escaped = id.replace(/[^\w ]/gu, (character) => `&#${character.codePointAt(0)};`);
  for (const door of [sos, fews]) {
    const first = await door.post(requestOf('GetObservation', { featureOfInterest: escaped }));
    expect(idsIn(first)).toEqual([id]);
    for (const name of NAMES.slice(0, 3)) {
      const [written] = hrefs(first.root, `om:${name}`);
      expect(idsIn(await door.get('GetObservation', { [name]: written }))).toEqual([id]);
    }
  }
});

test('a request may be in any encoding, and laid out over lines', async () => {
  const request = requestOf('GetObservation', { featureId: '\n  Đắk Drinh <![CDATA[<A&B>]]>\n' });
  const utf16 = Buffer.from(`\ufeff<?xml version="1.0" encoding="UTF-16"?>${request}`, 'utf16le');
  expect(idsIn(await sos.post(utf16))).toEqual(['Đắk Drinh <A&B>']);
});
