import fc from 'fast-check';
import { expect, test } from 'vitest';
import { literal, OutputBuffer } from '../../../src/formats/output/buffer.ts';
import { listCell, textCell } from '../../../src/formats/output/cells.ts';
import { writeNumber } from '../../../src/formats/output/numbers.ts';
import { timeWriter } from '../../../src/formats/output/times.ts';
import { DAY, MAX_TIME, MIN_TIME } from '../../../src/hydro/time/calendar.ts';
import { formatTime } from '../../../src/hydro/time/iso.ts';
import { anyZone } from '../documents.ts';

const taken = (out: OutputBuffer) => Buffer.from(out.take()).toString();

function written(value: number): string {
  const out = new OutputBuffer();
  writeNumber(out, value, literal('missing'));
  return taken(out);
}

test('a number is written as the platform writes it', () => {
  const decimal = fc
    .tuple(fc.maxSafeInteger(), fc.integer({ min: 1, max: 17 }), fc.nat(9))
    .map(([digits, count, decimals]) =>
      Number(`${String(digits).slice(0, count + 1)}e-${decimals}`),
    );
  const finite = fc.double({ noNaN: true, noDefaultInfinity: true });
  const edges = fc.constantFrom(0, 1e-6, 1e-7, 999_999_999.999999, 1e9, 1e21, 0.1 + 0.2, 5e-324);
  fc.assert(
    fc.property(fc.oneof(decimal, finite, edges), (value) => {
      fc.pre(!Object.is(value, -0));
      return written(value) === String(value);
    }),
    { numRuns: 20_000 },
  );
});

test('zero keeps its sign, and what is not finite is missing', () => {
  expect([-0, NaN, -Infinity].map(written)).toEqual(['-0', 'missing', 'missing']);
});

test('times are written as formatTime writes them, in any order', () => {
  const start = fc.oneof(
    fc.integer({ min: MIN_TIME, max: MAX_TIME }),
    fc.constantFrom(MIN_TIME, MAX_TIME, 0, Date.UTC(2024, 9, 27)),
  );
  const near = fc.integer({ min: -DAY, max: DAY });
  const moves = fc.array(
    fc.oneof(
      near,
      near.map((ms) => ms - (ms % 3_600_000)),
    ),
  );
  fc.assert(
    fc.property(start, moves, anyZone, (time, offsets, zone) => {
      const times = offsets.map((by) => Math.min(Math.max(time + by, MIN_TIME), MAX_TIME));
      const out = new OutputBuffer();
      times.forEach(timeWriter(out, zone));

      expect(taken(out)).toBe(times.map((each) => formatTime(each, zone)).join(''));
    }),
    { numRuns: 300 },
  );
});

test('a buffer gives back all that was written, whatever the sizes', () => {
  const piece = fc.tuple(fc.string({ unit: 'grapheme' }), fc.nat(700), fc.boolean());
  fc.assert(
    fc.property(fc.array(piece), (pieces) => {
      const texts = pieces.map(([text, count]) => text.repeat(count));
      const out = new OutputBuffer();
      const write = (i: number) => (pieces[i][2] ? out.text(texts[i]) : out.put(literal(texts[i])));

      const chunks = [...out.rows(texts.length, write), out.take()];

      expect(Buffer.concat(chunks).toString()).toBe(texts.join(''));
    }),
  );
});

test.each([
  ['alder', 'alder'],
  ['a,b', '"a,b"'],
  ['5" pipe', '"5"" pipe"'],
  ['a;b', '"a;b"'],
  [' a', '" a"'],
  ['a\nb', '"a\nb"'],
  ['=1+1', "'=1+1"],
  ["''@a", "'''@a"],
  ["'a", "'a"],
  ['\t1', `"'\t1"`],
])('the text %j is the cell %j', (text, cell) => {
  expect(textCell(text)).toBe(cell);
});

test('a list in a cell escapes its separator', () => {
  expect(listCell(['-a;b', 'c\\'])).toBe(String.raw`"'-a\;b;c\\"`);
});
