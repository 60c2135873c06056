import fc from 'fast-check';
import { expect, test } from 'vitest';
import { csvReader } from '../../../src/formats/csv/reader.ts';
import { readWith } from '../reading.ts';

const HEADER =
  'time,location,parameter,value,qualifiers,source,issuedAt,ensemble,member,unit,interpolation,step,flag,flagSource,comment';

const textOf = (chars: string) =>
  fc.string({ unit: fc.constantFrom(...chars), minLength: 1, maxLength: 8 });
const id = fc.oneof(
  textOf(`a1 ,;|"'=-@#\\é`),
  fc.constantFrom('2024-03-01', 'NaN', 'time', 'PST', '6:30'),
);
const remark = fc.oneof(textOf(`a ,;"'=\t\r\n`), fc.constant('x\t2024-03-01\t5\n2024-03-02;6'));
const time = fc.oneof(
  fc.integer({ min: -62_135_596_800_000, max: 253_402_300_799_999 }),
  fc.integer({ min: 0, max: 9 }).map((day) => day * 86_400_000),
);
const point = fc.record({
  time,
  value: fc.oneof(fc.double({ noDefaultInfinity: true }), fc.constantFrom(NaN, -0, 1.234)),
  flag: fc.integer({ min: 0, max: 9 }),
  note: fc.option(fc.record({ flagSource: remark, comment: remark }), { nil: undefined }),
});
const series = fc.record({
  head: fc.record({
    location: id,
    parameter: id,
    qualifiers: fc.uniqueArray(id, { maxLength: 3 }).map((list) => list.sort()),
    source: id,
    issuedAt: time,
    ensemble: id,
    member: id,
    unit: id,
    interpolation: fc.constantFrom('instant', 'mean', 'total'),
  }),
  points: fc
    .uniqueArray(point, { minLength: 1, maxLength: 5, selector: (one) => one.time })
    .map((list) => list.sort((a, b) => a.time - b.time)),
});

function cell(text = ''): string {
  const guarded = /^'*[=+\-@\t\r]/.test(text) ? `'${text}` : text;
  return /[",\r\n]|^\s|\s$/.test(guarded) ? `"${guarded.replaceAll('"', '""')}"` : guarded;
}

function rowOf(head, { time, value, flag, note }): string {
  const qualifiers = head.qualifiers.map((one: string) => one.replace(/[;\\]/g, '\\$&')).join(';');
  const number = Object.is(value, -0) ? '-0' : String(value).replace('NaN', '');
  return [
    ...[new Date(time).toISOString(), cell(head.location), cell(head.parameter), number],
    ...[cell(qualifiers), cell(head.source), new Date(head.issuedAt).toISOString()],
    ...[cell(head.ensemble), cell(head.member), cell(head.unit), head.interpolation, 'P1D'],
    ...[flag, cell(note?.flagSource), cell(note?.comment)],
  ].join();
}

test('the long form carries any series bit for bit, whatever its ids and comments hold', () =>
  fc.assert(
    fc.asyncProperty(
      fc.uniqueArray(series, { maxLength: 3, selector: ({ head }) => head.location }),
      async (written) => {
        const rows = written.flatMap(({ head, points }) => points.map((one) => rowOf(head, one)));

        const read = await readWith(csvReader, [HEADER, ...rows, ''].join('\r\n'));

        expect(read.series).toMatchObject(
          written.map(({ head }) => ({ ...head, step: { days: 1 } })),
        );
        const pointsRead = read.series.map(({ points: { times, values, flags, notes } }) =>
          Array.from(times, (time, i) => ({
            time,
            value: values[i],
            flag: flags[i],
            note: notes?.[i],
          })),
        );
        expect(pointsRead).toEqual(written.map(({ points }) => points));
      },
    ),
    { numRuns: 300 },
  ));

test('rows of several series may come in any order, under headers in any case and order', async () => {
  const rows = ['#1', 'b', '#1', 'b', 'b', '#1', ''].map(
    (at, i) => `${at},${i},level,2024-03-01T0${i}:00Z`,
  );

  const { series } = await readWith(
    csvReader,
    ['Location,VALUE,Parameter,Time', ...rows].join('\n'),
    {
      location: 'b',
    },
  );

  expect(series.map(({ location, points }) => [location, ...points.values])).toEqual([
    ['#1', 0, 2, 5],
    ['b', 1, 3, 4, 6],
  ]);
});
