import multipart from '@fastify/multipart';
import type { FastifyRequest } from 'fastify';
import { InvalidInput, Refusal, TooLarge } from '../../errors/refusals.ts';
import type { InputFile } from '../../formats/reading.ts';
import { fileOf } from '../../formats/text/file.ts';
import type { App } from '../types.ts';

const MOST_PARTS = 1000;

/** Makes the body of a multipart request its files, and adds its other fields to the query. */
export async function takeMultipart(app: App, limit: number): Promise<void> {
  await app.register(multipart, { limits: { fileSize: limit, parts: MOST_PARTS } });
  app.addHook('preValidation', async (request) => {
    if (!request.isMultipart()) return;
    try {
      request.body = await readParts(request, limit);
    } catch (error) {
      if (error instanceof Refusal) throw error;
      throw new InvalidInput(`The multipart body cannot be read: ${(error as Error).message}.`);
    }
  });
}

async function readParts(request: FastifyRequest, limit: number): Promise<InputFile[]> {
  const query = request.query as Record<string, unknown>;
  const files: InputFile[] = [];
  let size = 0;
  const checkSize = (isCut: boolean): void => {
    if (isCut || size > limit)
      throw new TooLarge(`The body is larger than the limit of ${limit} bytes.`);
  };
  for await (const part of request.parts({ isPartAFile })) {
    if (part.type === 'field') {
      size += String(part.value).length;
      checkSize(part.valueTruncated);
      const earlier = query[part.fieldname];
      query[part.fieldname] = earlier === undefined ? part.value : [earlier, part.value].flat();
      continue;
    }
    const chunks: Buffer[] = [];
    for await (const chunk of part.file as AsyncIterable<Buffer>) {
      chunks.push(chunk);
      size += chunk.length;
      checkSize(part.file.truncated);
    }
    checkSize(part.file.truncated);
    files.push(fileOf(Buffer.concat(chunks), part.filename));
  }
  return files;
}

function isPartAFile(field = '', contentType = 'text/plain', fileName?: string): boolean {
  return fileName !== undefined || field === 'file' || !contentType.startsWith('text/plain');
}
