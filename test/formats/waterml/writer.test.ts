import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  fewsHrefOf,
  hrefOf,
  parseProcedure,
  procedureOf,
} from '../../../src/formats/waterml/ids.ts';
import { writeCollection, writeObservationResponse } from '../../../src/formats/waterml/writer.ts';
import { pointsOf } from '../../../src/hydro/series/points.ts';
import { read } from '../any-format.ts';
import { documentOf, textOf } from '../documents.ts';

const points = pointsOf([0], [1]);

test.each([
  ['Đắk Drinh, 7', 'Đắk Drinh, 7', '#%C4%90%E1%BA%AFk%20Drinh%2C%207'],
  ['a,é', 'a,é', 'a,é'],
  ['USGS:0149', 'USGS:0149', '#USGS%3A0149'],
  ['http://a.org:80/b?c#d', 'http://a.org:80/b?c#d', '#http%3A%2F%2Fa.org%3A80%2Fb%3Fc%23d'],
  ['50%', '50%25', '#50%25'],
  ['1:2', '1%3A2', '#1%3A2'],
  ['#f1', '%23f1', '#%23f1'],
])('the id %j has the href %j, and %j for Delft-FEWS', (id, href, fewsHref) => {
  expect([hrefOf(id), fewsHrefOf(id)]).toEqual([href, fewsHref]);
});

test('a procedure is the qualifiers and the source', () => {
  expect(procedureOf({ qualifiers: [] })).toBe('default');
  expect(procedureOf({ qualifiers: [], source: 'scada' })).toBe('@scada');
  expect(procedureOf({ qualifiers: ['gate', 'raw'], source: 'scada' })).toBe('gate;raw@scada');
});

test('no two series share a procedure, so it reads back', () => {
  expect(procedureOf({ qualifiers: ['default'] })).toBe('\\default');
  expect(procedureOf({ qualifiers: ['a;b'], source: 'c@d' })).toBe('a\\;b@c\\@d');
  const unit = fc.constantFrom('default', 'a', ';', '@', '\\', '🌊');
  const id = fc.string({ unit, minLength: 1, maxLength: 3 });
  const qualifiers = fc.uniqueArray(id, { maxLength: 3 }).map((ids) => ids.sort());
  fc.assert(
    fc.property(qualifiers, fc.option(id, { nil: undefined }), (qualifiers, source) => {
      expect(parseProcedure(procedureOf({ qualifiers, source }))).toEqual({ qualifiers, source });
    }),
  );
});

test('an answer lists a series without points only if asked, and is childless otherwise', async () => {
  const listed = await textOf(writeObservationResponse(documentOf([{}]), { listEmpty: true }));
  const unlisted = await textOf(writeObservationResponse(documentOf([{}])));

  expect(listed).toContain('<om:featureOfInterest xlink:href="alder"');
  expect(unlisted).toMatch(/<sos:GetObservationResponse [^>]*><\/sos:GetObservationResponse>/);
});

test('the ids for Delft-FEWS read back, with the names and the position', async () => {
  const place = { id: 'a b', name: 'Alder Dam', latitude: 40.25, longitude: -8.125 };
  const sample = { location: 'a b', place, parameter: 'Q/in', parameterName: 'Inflow', points };

  const text = await textOf(writeCollection(documentOf([sample]), { fewsIds: true }));

  expect(text).toContain('<om:featureOfInterest xlink:href="#a%20b"');
  expect((await read(text)).series).toMatchObject([
    {
      location: 'a b',
      parameter: 'Q/in',
      parameterName: 'Inflow',
      place: { name: 'Alder Dam', latitude: 40.25, longitude: -8.125 },
    },
  ]);
});

test("warnings are the observation's description", async () => {
  const text = await textOf(writeCollection(documentOf([{ warnings: ['One.', 'Two.'], points }])));

  expect(text).toContain('<gml:description>One.&#10;Two.</gml:description>');
});
