import { constants, isUtf8 } from 'node:buffer';
import { StringDecoder } from 'node:string_decoder';
import { invalid } from '../../errors/faults.ts';
import { TooLarge } from '../../errors/refusals.ts';
import type { InputFile } from '../reading.ts';
import { evidentEncoding } from './encoding.ts';
import { pacer } from './pace.ts';

type Warn = (message: string) => void;

const HEAD_BYTES = 16 * 1024;
const PIECE_BYTES = 64 * 1024;

/** The file's text in pieces, without a byte order mark. Other work gets turns in between. */
export async function* decodeText(file: InputFile, warn?: Warn): AsyncIterable<string> {
  yield* decodeAs(await encodingOf(file, warn), file);
}

/** For a reader that goes through a file more than once, and asks for its encoding only once. */
export async function* decodeAs(encoding: string, file: InputFile): AsyncIterable<string> {
  const decode = decoderFor(encoding);
  let started = false;
  for await (const bytes of piecesOf(file)) {
    const piece = decode(bytes);
    if (piece === '') continue;
    yield started ? piece : piece.replace(/^\ufeff+/, '');
    started = true;
  }
  const rest = decode();
  if (rest !== '') yield rest;
}

export async function readText(file: InputFile, warn?: Warn): Promise<string> {
  let text = '';
  for await (const piece of decodeText(file, warn)) {
    if (text.length + piece.length > constants.MAX_STRING_LENGTH) {
      throw new TooLarge('The file is too large to be read in one piece. Send it in parts.');
    }
    text += piece;
  }
  return text;
}

/** The start of the text, without leading space: good for telling formats apart, and no more. */
export async function headOf(file: InputFile): Promise<string> {
  const start = await startOf(file);
  return new TextDecoder(evidentEncoding(start)).decode(start, { stream: true }).trimStart();
}

export async function encodingOf(file: InputFile, warn?: Warn): Promise<string> {
  const evident = evidentEncoding(await startOf(file));
  if (evident !== undefined && evident !== 'utf-8') return evident;
  if (await isAllUtf8(file)) return 'utf-8';
  if (evident !== undefined || (await isMostlyUtf8(file))) throw damaged('utf-8');
  warn?.('The file is not UTF-8, so it was read as Windows-1252. Check any accented names.');
  return 'windows-1252';
}

/** Decodes piece by piece; a call without bytes ends the text. */
function decoderFor(encoding: string): (bytes?: Uint8Array) => string {
  if (encoding === 'utf-8') {
    // Several times as fast as TextDecoder, and the bytes have been checked.
    const utf8 = new StringDecoder('utf8');
    return (bytes) => (bytes ? utf8.write(bytes) : utf8.end());
  }
  const decoder = new TextDecoder(encoding, { fatal: true });
  return (bytes) => {
    try {
      return decoder.decode(bytes, { stream: bytes !== undefined });
    } catch {
      throw damaged(encoding);
    }
  };
}

function damaged(encoding: string): Error {
  const name = encoding.toUpperCase();
  return invalid({
    message: `The file starts as ${name}, but is cut off or holds other bytes. Save it anew as UTF-8.`,
  });
}

async function isAllUtf8(file: InputFile): Promise<boolean> {
  let held: Uint8Array = new Uint8Array();
  for await (const piece of piecesOf(file)) {
    const bytes = held.length > 0 ? Buffer.concat([held, piece]) : piece;
    const end = startOfOpenCharacter(bytes);
    if (!isUtf8(bytes.subarray(0, end))) return false;
    held = Uint8Array.from(bytes.subarray(end));
  }
  return isUtf8(held);
}

/** Read as Windows-1252 for the sake of a stray byte, all its accented ids would be garbled. */
async function isMostlyUtf8(file: InputFile): Promise<boolean> {
  const decoder = new StringDecoder('utf8');
  let lead = 0;
  for await (const piece of piecesOf(file)) {
    for (const [character] of decoder.write(piece).matchAll(/\P{ASCII}/gu)) {
      lead += character === '\ufffd' ? -1 : 1;
    }
  }
  return lead - decoder.end().length >= 0;
}

/** Where a last character starts that may go on in the next piece. */
function startOfOpenCharacter(bytes: Uint8Array): number {
  for (let at = bytes.length - 1; at >= 0 && at >= bytes.length - 3; at--) {
    if (bytes[at] >= 0xc0) return at;
  }
  return bytes.length;
}

async function startOf(file: InputFile): Promise<Buffer> {
  const chunks: Uint8Array[] = [];
  let length = 0;
  for await (const chunk of file.chunks()) {
    chunks.push(chunk);
    length += chunk.length;
    if (length >= HEAD_BYTES) break;
  }
  return Buffer.concat(chunks, Math.min(length, HEAD_BYTES));
}

async function* piecesOf(file: InputFile): AsyncIterable<Uint8Array> {
  const pause = pacer();
  for await (const chunk of file.chunks()) {
    for (let at = 0; at < chunk.length; at += PIECE_BYTES) {
      yield chunk.subarray(at, at + PIECE_BYTES);
      await pause();
    }
  }
}
