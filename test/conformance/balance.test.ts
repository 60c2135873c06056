import { expect, test } from 'vitest';
import { sharedServer } from '../support/server.ts';
import { referenceJson } from './reference.ts';

const server = sharedServer();

/** The fields of `expected` in which `got` differs, as text. */
function differences(got, expected, tolerance, path = '') {
  return Object.entries(expected).flatMap(([name, wanted]) => {
    const value = got?.[name];
    if (wanted !== null && typeof wanted === 'object') {
      return differences(value, wanted, tolerance, `${path}${name}.`);
    }
    const isRight =
      name === 'time'
        ? Date.parse(value) === Date.parse(wanted)
        : wanted === null || typeof value !== 'number'
          ? value === wanted
          : Math.abs(value - wanted) <= tolerance * Math.max(1, Math.abs(wanted));
    return isRight ? [] : `${path}${name} is ${value}, not ${wanted}`;
  });
}

const cases = referenceJson('balance/cases.json');

test.for(cases)('POST /v1/balance: $name', async ({ query, body, rows, tolerance }) => {
  const answer = await server.post('/v1/balance', body, query);

  expect(answer.rows).toHaveLength(rows.length);
  expect(differences(answer.rows, rows, tolerance)).toEqual([]);
});

test.for(cases.map((one, i) => ({ ...one, id: `case-${i}` })))(
  'stored first: $name',
  async ({ id, query, body, rows, tolerance }) => {
    await server.put(`/v1/reservoirs/${id}`, body.reservoir);
    await server.upload({ series: body.series }, { location: id });

    const answer = await server.get(`/v1/reservoirs/${id}/balance`, query);

    expect(answer.rows).toHaveLength(rows.length);
    expect(differences(answer.rows, rows, tolerance)).toEqual([]);
  },
);
