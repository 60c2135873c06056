import { at, loadAlder, series } from '../../support/alder.ts';

export const OBSERVATIONS = '/edr/collections/observations';
export const ODD_IDS = ['01646500', 'Đắk Drinh <A&B>', 'a,b', 'http://example.org/a?b=1&c#d'];
export const [EARLY, LATE] = [at('00:00'), at('06:00')];

const forecast = (issuedAt, readings, fields) =>
  series('inflow', readings, { issuedAt, ...fields });

/**
 * Synthetic gauges. `alder` is a reservoir at 8° W, 40° N, with `birch` one degree north of it and
 * `cedar` one degree east. The odd ids lie on the equator, and `dry` has no series.
 */
export async function loadNetwork(server) {
  const places = [
    ['alder', -8, 40],
    ['birch', -8, 41],
    ['cedar', -7, 40],
    ['dry', 179, -17],
    ...ODD_IDS.map((id, i) => [id, 100 + i, 0]),
  ];
  for (const [id, longitude, latitude] of places) {
    await server.put(`/v1/locations/${encodeURIComponent(id)}`, { longitude, latitude });
  }
  await loadAlder(server);
  const flagged = {
    '06:00': 1,
    '07:00': { value: 2, flag: 3 },
    '08:00': { value: 99, flag: 6, comment: 'Float "stuck"' },
    '09:00': null,
  };
  await server.upload({
    series: [
      series('level', flagged, { location: 'birch' }),
      series('precipitation', { [at('07:00', 2)]: 1.5 }, { location: 'cedar', step: 'PT1H' }),
      series('level', { '06:00': 3 }, { location: 'unmapped' }),
      ...ODD_IDS.map((id, i) => series(id, { '06:00': i, '07:00': null }, { location: id })),
      forecast(EARLY, { '07:00': 10, '08:00': 11 }),
      forecast(LATE, { '07:00': 20, '08:00': 21 }, { ensemble: 'gefs', member: '1' }),
      forecast(LATE, { '07:00': 30, '09:00': 32 }, { ensemble: 'gefs', member: '2' }),
      forecast(LATE, { '07:00': 40 }, { ensemble: 'ecmwf', member: '1' }),
      series('level', { '10:00': 5 }, { location: 'birch', issuedAt: LATE }),
    ],
  });
}

export const locationsOf = ({ coverages }) =>
  coverages.map(({ id }) => decodeURIComponent(id.split('/').at(-1)));

export const rangesOf = ({ ranges }) =>
  Object.fromEntries(Object.entries(ranges).map(([name, { values }]) => [name, values]));

export const idsOf = ({ features }) => features.map(({ id }) => id);
