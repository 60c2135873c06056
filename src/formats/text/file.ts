import type { InputFile } from '../reading.ts';

const CHUNK = 64 * 1024;

/** A file that is held in memory. Text is taken as UTF-8. */
export function fileOf(content: Uint8Array | string, name?: string): InputFile {
  const bytes = typeof content === 'string' ? Buffer.from(content) : content;
  return {
    name,
    // eslint-disable-next-line @typescript-eslint/require-await -- there is nothing to wait for
    async *chunks() {
      for (let at = 0; at < bytes.length; at += CHUNK) yield bytes.subarray(at, at + CHUNK);
    },
  };
}
