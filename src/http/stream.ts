import { Readable } from 'node:stream';
import type { FastifyReply } from 'fastify';
import type { Output, Writer } from '../formats/writing.ts';

/**
 * Streams a document with back-pressure. A failure before its first chunk is answered as an error.
 * A later one breaks the connection, so that a short document never passes for a whole one.
 */
export async function sendOutput(
  reply: FastifyReply,
  mediaType: string,
  output: Output,
): Promise<never> {
  const chunks = output[Symbol.asyncIterator]();
  const first = await chunks.next();
  // Fastify would answer HEAD by reading the whole document and dropping it.
  const wantsBody = reply.request.method !== 'HEAD';
  async function* all(): Output {
    try {
      for (let next = first; wantsBody && !next.done; next = await chunks.next()) yield next.value;
    } finally {
      await chunks.return?.();
    }
  }
  reply.type(`${mediaType}; charset=utf-8`);
  return reply.send(Readable.from(all(), { objectMode: false })) as never;
}

/** The writer that an `Accept` header prefers, or else the first. */
export function acceptedWriter(accept: string | undefined, writers: readonly Writer[]): Writer {
  // A browser lists XML too, but a person who opens a link is better served by the default.
  if (accept === undefined || accept.includes('text/html')) return writers[0];
  const ranges = accept
    .toLowerCase()
    .split(',')
    .map((range) => ({
      type: range.split(';')[0].trim(),
      weight: Number(/;\s*q=([\d.]+)/.exec(range)?.[1] ?? 1),
    }))
    .filter(({ weight }) => weight > 0)
    .sort((a, b) => b.weight - a.weight);
  for (const { type } of ranges) {
    const writer = type === '*/*' ? writers[0] : writers.find((w) => w.mediaTypes.includes(type));
    if (writer) return writer;
  }
  return writers[0];
}
