import { expect, test } from 'vitest';
import { csvWriter } from '../../../src/formats/csv/writer.ts';
import { pointsOf } from '../../../src/hydro/series/points.ts';
import { parseStep } from '../../../src/hydro/time/duration.ts';
import { documentOf, textOf } from '../documents.ts';

test('a row has every column, and no text in it is a formula', async () => {
  const points = { ...pointsOf([0, 1000], [-1.5, NaN]), notes: [undefined, { comment: '=A1' }] };
  const sample = {
    location: 'a,b',
    qualifiers: ['gate', 'raw'],
    unit: '-',
    step: parseStep('PT1S'),
  };

  const text = await textOf(csvWriter.write(documentOf([{ ...sample, points }])));

  expect(text.split('\n')).toEqual([
    'time,location,parameter,value,qualifiers,source,issuedAt,ensemble,member,unit,interpolation,step,flag,flagSource,comment',
    `1970-01-01T00:00:00Z,"a,b",level,-1.5,"gate;raw",,,,,'-,instant,PT1S,0,,`,
    `1970-01-01T00:00:01Z,"a,b",level,,"gate;raw",,,,,'-,instant,PT1S,9,,'=A1`,
    '',
  ]);
});
