import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import type { InputFile } from '../../../src/formats/reading.ts';
import { decodeText, headOf, readText } from '../../../src/formats/text/decode.ts';
import { fileOf } from '../../../src/formats/text/file.ts';
import { faultsOf } from '../reading.ts';

const TEXT = 'time,Três [m³/s]\n2024-03-01,5\n';
const utf16 = (text: string) => Buffer.from(text, 'utf16le');

function inPieces(bytes: Uint8Array, size: number): InputFile {
  return {
    async *chunks() {
      for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
    },
  };
}

test.each([
  ['UTF-8', Buffer.from(TEXT)],
  ['UTF-8 with a mark', Buffer.from(`\ufeff${TEXT}`)],
  ['UTF-16LE with a mark', utf16(`\ufeff${TEXT}`)],
  ['UTF-16BE with a mark', utf16(`\ufeff${TEXT}`).swap16()],
  ['UTF-16LE without one', utf16(TEXT)],
  ['UTF-16BE without one', utf16(TEXT).swap16()],
])('%s is read without a warning, byte by byte', async (_, bytes) => {
  const warnings: string[] = [];

  expect(await readText(inPieces(bytes, 1), (text) => warnings.push(text))).toBe(TEXT);
  expect(warnings).toEqual([]);
});

test('UTF-8 comes back the same wherever its pieces are cut', () =>
  fc.assert(
    fc.asyncProperty(
      fc.string({ unit: 'grapheme' }),
      fc.integer({ min: 1, max: 7 }),
      async (tail, size) => {
        expect(await readText(inPieces(Buffer.from(`a${tail}`), size))).toBe(`a${tail}`);
      },
    ),
  ));

test('one byte that is not UTF-8, however late, makes it Windows-1252 with a warning', async () => {
  const warnings: string[] = [];
  const bytes = Buffer.concat([Buffer.alloc(200_000, 'a'), Buffer.of(0x80, 0x96, 0xb3)]);

  const text = await readText(fileOf(bytes), (message) => warnings.push(message));

  expect(text.slice(-4)).toBe('a€–³');
  expect(warnings).toEqual([expect.stringContaining('Windows-1252')]);
});

test('a stray byte among accents in UTF-8 is refused, not read as Windows-1252', async () => {
  const bytes = Buffer.concat([Buffer.from('São João '), Buffer.of(0x96), Buffer.from(' 1')]);

  await expect(readText(fileOf(bytes))).rejects.toThrow('Save it anew as UTF-8');
});

test('an XML declaration names the encoding, unless it claims UTF-16 in single bytes', async () => {
  const declared = (name: string, ...bytes: number[]) =>
    fileOf(
      Buffer.concat([Buffer.from(`<?xml version="1.0" encoding="${name}"?>`), Buffer.from(bytes)]),
    );

  expect(await readText(declared('ISO-8859-2', 0xb3))).toMatch(/>ł$/);
  expect(await readText(declared('UTF-16', 0xc2, 0xb3))).toMatch(/>³$/);
  expect(await faultsOf(readText(declared('klingon')))).toMatch(/"klingon" is not known/);
});

test.each([
  [/workbook/, Buffer.from('PK\x03\x04rest')],
  [/gzip/, gzipSync(TEXT)],
  [/binary/, Buffer.from(Array.from({ length: 256 }, (_, i) => i))],
  [/UTF-16LE, but is cut off/, utf16(`\ufeff${TEXT}`).subarray(0, -1)],
  [/UTF-8, but/, Buffer.from('\xef\xbb\xbfm\xb3/s', 'latin1')],
])('what is not text is refused as %s', async (cause, bytes) => {
  expect(await faultsOf(readText(fileOf(bytes)))).toMatch(cause);
});

test('the head has no mark and no leading space', async () => {
  expect(await headOf(fileOf(utf16('\ufeff \r\n{"series"')))).toBe('{"series"');
});

test('other work gets a turn during a long read', async () => {
  let hadTurn = false;
  let pieces = 0;
  for await (const piece of decodeText(fileOf('a'.repeat(200_000)))) {
    if (pieces++ === 0) setImmediate(() => (hadTurn = piece !== ''));
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 25);
  }

  expect(hadTurn).toBe(true);
});
