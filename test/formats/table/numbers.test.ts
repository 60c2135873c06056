import fc from 'fast-check';
import { expect, test } from 'vitest';
import { refusal, table } from './tables.ts';

const column = (delimiter: string, cells: readonly string[]) => [
  `time${delimiter}level`,
  ...cells.map((cell, i) => `${2000 + i}-03-01 06:00${delimiter}"${cell}"`),
];

test('any number comes back as Number reads it', () => {
  const texts = fc.oneof(
    fc.double({ noNaN: true, noDefaultInfinity: true }).map(String),
    fc.stringMatching(/^-?\d{1,12}\.\d{1,8}$/),
    fc.constantFrom('-0', '-0.0', '.5', '5.', '+1', '1E+3'),
  );
  return fc.assert(
    fc.asyncProperty(fc.array(texts, { minLength: 1, maxLength: 50 }), async (cells) => {
      expect((await table(column(',', cells))).values).toEqual(cells.map(Number));
    }),
  );
});

test.each([
  [';', ['1,5', '1,234', '−2,5e1'], [1.5, 1.234, -25]],
  [';', ['1.234', '1.234,5', '987'], [1234, 1234.5, 987]],
  [',', ['1,234', '1,234,567', '1.234'], [1234, 1234567, 1.234]],
  [',', ['1,234', '2,5'], [1.234, 2.5]],
  [',', ['1.234', '101.375'], [1.234, 101.375]],
  ['\t', ['1 234,5', "1'234,5", '0,123'], [1234.5, 1234.5, 0.123]],
  [',', ['12,34,567.5'], [1234567.5]],
])('split at %j, the cells %j settle their own decimal mark', async (delimiter, cells, numbers) => {
  const { values, warnings } = await table(column(delimiter, cells));

  expect([values, warnings]).toEqual([numbers, []]);
});

test.each([
  [';', ['1,234'], 1.234, 'point'],
  ['\t', ['1,234'], 1.234, 'point'],
  [';', ['1.234'], 1.234, 'comma'],
  [',', ['1,234', '2.5'], 1234, 'comma'],
])('split at %j, %j starts with %d and a warning', async (delimiter, cells, number, other) => {
  const { values, warnings } = await table(column(delimiter, cells));

  expect([values?.[0], warnings]).toEqual([
    number,
    [expect.stringContaining(`decimalMark=${other}`)],
  ]);
});

test.each([
  [',', ['1,234', '987']],
  [';', ['1.234', '2,5']],
  [';', ['1,234', '2.5']],
  [';', ['1,234', '1.234']],
])('split at %j, %j is refused', async (delimiter, cells) => {
  expect(await refusal(column(delimiter, cells))).toMatch(
    /^2: .*decimals or thousands.*decimalMark/,
  );
});

test('decimalMark settles it, and holds every cell to it', async () => {
  expect((await table(column(';', ['1,234']), { decimalMark: 'point' })).values).toEqual([1234]);
  expect((await table(column(',', ['1,234']), { decimalMark: 'comma' })).values).toEqual([1.234]);
  expect(await refusal(column(';', ['1,5']), { decimalMark: 'point' })).toMatch(/not a number/);
});

test.each(['1e999', 'Infinity', '0x10', '1.2.3', '12 m', '<0.5', '-', '.', '1 2'])(
  '%j is refused with its line and column',
  async (cell) => {
    expect(await refusal(column(',', ['1', cell]))).toMatch(
      /^3: In column 2 \("level"\), .* is not a number/,
    );
  },
);

test('the usual words, and the words and numbers of the option, are missing points', async () => {
  const cells = ['NaN', '#N/A', '---', 'Ice', 'Lücke', '-777.0', '-7'];

  const { series, values, warnings } = await table(column(',', cells), {
    missing: ['lücke', '-777'],
  });

  expect(values).toEqual([NaN, NaN, NaN, NaN, NaN, NaN, -7]);
  expect([[...series[0].points.flags], warnings]).toEqual([[9, 9, 9, 9, 9, 9, 0], []]);
});

test('a likely sentinel is a value, with a warning', async () => {
  const { values, warnings } = await table(column(',', ['1', '-9999']));

  expect([values, warnings]).toEqual([
    [1, -9999],
    [expect.stringMatching(/^Line 3: .*missing=-9999/)],
  ]);
});
