import { expect, test } from 'vitest';
import { jsonWriter } from '../../../src/formats/json/writer.ts';
import { pointsOf } from '../../../src/hydro/series/points.ts';
import { parseZone } from '../../../src/hydro/time/zone.ts';
import { documentOf, textOf } from '../documents.ts';

test('a series has only the fields that apply, local times, and null for missing', async () => {
  const points = { ...pointsOf([0, 1500], [1.5, NaN]), notes: [undefined, { comment: 'Ice' }] };
  const samples = [{ points, issuedAt: 0, warnings: ['Legacy formula.'] }, { unit: 'm' }];

  const text = await textOf(jsonWriter.write(documentOf(samples, { zone: parseZone('+01:00') })));

  const head = { location: 'alder', parameter: 'level', qualifiers: [], interpolation: 'instant' };
  expect(JSON.parse(text).series).toStrictEqual([
    {
      ...head,
      issuedAt: '1970-01-01T01:00:00+01:00',
      warnings: ['Legacy formula.'],
      points: [
        { time: '1970-01-01T01:00:00+01:00', value: 1.5, flag: 0 },
        { time: '1970-01-01T01:00:01.500+01:00', value: null, flag: 9, comment: 'Ice' },
      ],
    },
    { ...head, unit: 'm', points: [] },
  ]);
});
