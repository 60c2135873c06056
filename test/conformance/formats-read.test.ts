import { expect, test } from 'vitest';
import { read, rowsOf } from '../formats/any-format.ts';
import { referenceBytes } from './reference.ts';

test('two sensors of one lake level get a qualifier each', async () => {
  const { series } = await read(referenceBytes('ogc/samples/usgs-waterml11-two-methods.xml'));

  expect(series.map(({ qualifiers }) => qualifiers)).toEqual([['method=1'], ['method=20']]);
});

test('the model InsertObservation requests are read', async () => {
  const single = await read(referenceBytes('ogc/model/requests/insert-measurement.xml'));
  const many = await read(referenceBytes('ogc/model/requests/insert-timeseries.xml'));

  expect([...single.series, ...many.series]).toMatchObject([
    { location: 'alder', parameter: 'level', qualifiers: [], unit: 'cm' },
    { parameter: 'opening', qualifiers: ['gate.2'], unit: 'm', interpolation: 'step' },
  ]);
  expect(rowsOf(single.series[0])).toEqual(['2024-03-01T11:00Z 10728 0']);
  expect(rowsOf(many.series[0])).toEqual(['2024-03-01T11:00Z 0.5 0', '2024-03-01T11:30Z 0.7 0']);
});
