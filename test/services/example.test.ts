import { expect, test } from 'vitest';
import { loadExample } from '../../src/services/example/load.ts';
import { exampleRecord } from '../../src/services/example/record.ts';
import { newServer } from '../support/server.ts';

const DAY = 86_400_000;

test.for(['2027-01-15T09:14:00Z', '2027-08-01T00:00:00Z'])(
  'the example of %s has two years, a flood, a gap, gate moves and a forecast',
  async (present) => {
    const server = await newServer();
    const now = Date.parse(present);
    await loadExample(server.store, now);

    const { rows, warnings } = await server.get('/v1/reservoirs/example/balance', {
      step: 'P1D',
      timeZone: 'UTC',
    });
    const entry = async (parameter) => (await server.get('/v1/series', { parameter })).items[0];

    const level = await entry('level');
    expect(now - Date.parse(level.first)).toBeGreaterThan(730 * DAY);
    expect(now - Date.parse(level.last)).toBeLessThan(600_000);
    const inflows = rows.slice(1).map(({ inflow }) => inflow);
    expect(Math.min(...inflows)).toBeGreaterThan(2);
    expect(Math.max(...inflows)).toBeGreaterThan(200);
    expect(rows.some(({ components }) => components.spillway > 0)).toBe(true);
    expect(rows.some(({ reasons }) => reasons?.includes('gap'))).toBe(true);
    expect(warnings).toEqual([]);
    expect((await entry('opening')).count).toBeGreaterThan(100);
    expect((await entry('inflow')).forecast.members).toBe(7);
  },
);

test('the example is the same each time', () => {
  const levels = () => Buffer.from(exampleRecord(2e12)[0].points.values.buffer);

  expect(levels().equals(levels())).toBe(true);
});

test('the example stays out of a database that has been used', async () => {
  const server = await newServer();
  await server.put('/v1/parameters/temperature', {});

  await loadExample(server.store, Date.now());

  expect((await server.get('/v1/reservoirs')).items).toEqual([]);
});
