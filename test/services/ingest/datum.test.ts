import fc from 'fast-check';
import { beforeAll, expect, test } from 'vitest';
import { rescale } from '../../../src/hydro/units/rescale.ts';
import { sharedServer } from '../../support/server.ts';

const server = sharedServer();
const table = (header, cells) => `time,${header}\n2024-03-01T06:00:00Z,${cells}`;
const firstValues = async (query) =>
  (await server.read(query)).map(({ points }) => points[0].value);

beforeAll(async () => {
  for (const id of ['alder', 'birch']) await server.put(`/v1/locations/${id}`, { elevation: 100 });
  for (const [id, unit] of Object.entries({ stage: 'm', staff: 'cm', odd: 'm3/s' })) {
    await server.put(`/v1/parameters/${id}`, { unit, usesDatum: true });
  }
});

test("the elevation is subtracted in the parameter's unit, where the parameter uses a datum", async () => {
  const body = table('level,staff [m],stage [cm]', '107.2,107.2,10720');

  await server.upload(body, { location: 'alder', convertDatum: true });

  expect(await firstValues({ location: 'alder' })).toEqual([107.2, 720, 7.2]);
});

test("a mapping's convertDatum holds in both directions", async () => {
  await server.put('/v1/mappings/absolute', { options: { convertDatum: true } });

  await server.upload(table('stage', '107.2'), { location: 'birch', mapping: 'absolute' });

  expect(await firstValues({ location: 'birch' })).toEqual([7.2]);
  expect(await firstValues({ location: 'birch', mapping: 'absolute' })).toEqual([107.2]);
});

test.each([
  ['cedar', 'stage', /400.*location \\"cedar\\" has no elevation/],
  ['alder', 'odd', /400.*parameter \\"odd\\" is in \\"m3\/s\\", which is no length/],
])('at %s, the datum of %s is refused', async (location, parameter, cause) => {
  const sending = server.upload(table(parameter, '1'), { location, convertDatum: true });

  await expect(sending).rejects.toThrow(cause);
});

test('the difference of any two heights in millimetres is exact, and missing stays missing', () => {
  const millimetres = fc.integer({ min: -500_000, max: 9_000_000 });
  fc.assert(
    fc.property(millimetres, millimetres, (height, datum) => {
      const found = rescale(Float64Array.of(height / 1000, NaN), 1, -datum / 1000);
      expect([...found]).toEqual([(height - datum) / 1000, NaN]);
    }),
  );
});
