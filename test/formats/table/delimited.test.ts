import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { delimitedSheet } from '../../../src/formats/table/delimited.ts';
import { faultsOf } from '../reading.ts';

async function split(text: string, delimiter = ',', size = 1 << 16) {
  const rows: { line: number; cells: string[]; hasOpenQuote: boolean }[] = [];
  async function* pieces() {
    for (let at = 0; at < text.length; at += size) yield text.slice(at, at + size);
  }
  await delimitedSheet(pieces, delimiter).scan((row) => {
    const cells = Array.from({ length: row.length }, (_, i) => row.cell(i));
    return rows.push({ line: row.line, cells, hasOpenQuote: row.hasOpenQuote }) > 0;
  });
  return rows;
}

test('cells are those of csv-parse, wherever the text is cut into pieces', () => {
  const LINE_ENDS = ['\r\n', '\n', '\r'];
  const textOf = (chars: string) => fc.string({ unit: fc.constantFrom(...chars), maxLength: 6 });
  const cell = fc.oneof(
    textOf('a1 é'),
    textOf('a ,;\t"\r\n😀').map((text) => `"${text.replaceAll('"', '""')}"`),
  );
  const rows = fc.array(fc.tuple(fc.array(cell, { maxLength: 4 }), fc.constantFrom(...LINE_ENDS)));
  const sizes = fc.integer({ min: 1, max: 40 });
  return fc.assert(
    fc.asyncProperty(
      rows,
      fc.constantFrom(',', ';', '|'),
      sizes,
      async (table, delimiter, size) => {
        const text = table.map(([cells, end]) => cells.join(delimiter) + end).join('');
        const options = {
          delimiter,
          record_delimiter: LINE_ENDS,
          relax_column_count: true,
          trim: true,
        };
        const expected = parse(text, options).filter((cells) => cells.some((one) => one !== ''));

        expect((await split(text, delimiter, size)).map(({ cells }) => cells)).toEqual(expected);
      },
    ),
    { numRuns: 400 },
  );
});

test('line numbers count blank lines and the breaks inside quotes', async () => {
  const rows = await split('a\r\n\r\n"b\r\nc\nd"\re', ',', 2);

  expect(rows.map(({ line }) => line)).toEqual([1, 3, 6]);
});

test('a stray quote does not swallow the rows below it', async () => {
  expect(await split('1,"a\n2,"b"\n3,6" pipe')).toEqual([
    { line: 1, cells: ['1', '"a'], hasOpenQuote: true },
    { line: 2, cells: ['2', 'b'], hasOpenQuote: false },
    { line: 3, cells: ['3', '6" pipe'], hasOpenQuote: false },
  ]);
});

test('a run of spaces is one delimiter, but a run of tabs is several', async () => {
  expect((await split('  a   "b c"  d ', ' '))[0].cells).toEqual(['a', 'b c', 'd']);
  expect((await split('a\t\t"b"\t', '\t'))[0].cells).toEqual(['a', '', 'b', '']);
});

test('a line without end is refused before it fills the memory', async () => {
  expect(await faultsOf(split('a'.repeat(6e6), ',', 1e6))).toMatch(/^1: The row is longer/);
});
