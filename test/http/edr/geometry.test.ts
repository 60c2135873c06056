import fc from 'fast-check';
import { expect, test } from 'vitest';
import { distance, inPolygon } from '../../../src/http/edr/geometry.ts';
import { parsePoints, parsePolygons } from '../../../src/http/edr/wkt.ts';

const point = (longitude, latitude) => ({ longitude, latitude });

test('distances follow the great circle, also over the pole and the 180th meridian', () => {
  // One degree is 6,371.0088 km × π / 180.
  const degree = 111_195.08;
  expect(distance(point(179.5, 0), point(-179.5, 0))).toBeCloseTo(degree, 1);
  expect(distance(point(0, 89), point(180, 89))).toBeCloseTo(2 * degree, 1);
  expect(distance(point(10, 20), point(-170, -20)) / degree).toBeCloseTo(180, 4);
});

test('a position is in a triangle just when it is on the inner side of all three edges', () => {
  const anyPoint = fc.tuple(fc.nat(6), fc.nat(6)).map(([x, y]) => point(x, y));
  const turn = (a, b, c) =>
    (b.longitude - a.longitude) * (c.latitude - a.latitude) -
    (b.latitude - a.latitude) * (c.longitude - a.longitude);
  fc.assert(
    fc.property(anyPoint, anyPoint, anyPoint, anyPoint, (a, b, c, p) => {
      fc.pre(turn(a, b, c) !== 0);
      const sides = [turn(a, b, p), turn(b, c, p), turn(c, a, p)];
      const inside = sides.every((side) => side * turn(a, b, c) >= 0);
      expect(inPolygon(p, [[a, b, c, a]])).toBe(inside);
    }),
    { numRuns: 1000 },
  );
});

test.each([
  ['POINT(1 2)', [point(1, 2)]],
  [' Point ( -1.5e1  +.5 ) ', [point(-15, 0.5)]],
  ['POINT(1+-2)', [point(1, -2)]],
  ['MULTIPOINT((1 2),(3 4))', [point(1, 2), point(3, 4)]],
  ['MultiPoint (1 2, 3 4)', [point(1, 2), point(3, 4)]],
])('%s is read', (text, points) => expect(parsePoints(text)).toEqual(points));

test.each([
  ...['POINT()', 'POINT EMPTY', 'POINT(1)', 'POINT(1 2 3)', 'POINT Z(1 2 3)', 'POINT(1 2,3 4)'],
  ...['POINT(40 100)', 'POINT(1 2)x', 'POINT((1 2)', 'MULTIPOINT((1 2),)', 'POINT(NaN 1)'],
  ...['POLYGON()', 'POLYGON(())', 'POLYGON((0 0,1 0,1 1,0 1))', 'POLYGON((0 0,1 1,0 0))'],
  ...['POLYGON(0 0,1 0,1 1,0 0)', 'MULTIPOLYGON((0 0,1 0,1 1,0 0))', 'LINESTRING(0 0,1 1)'],
])('%s is neither points nor polygons', (text) => {
  expect([parsePoints(text), parsePolygons(text)]).toEqual([undefined, undefined]);
});
