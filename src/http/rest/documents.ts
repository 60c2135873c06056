import type { FastifyRequest } from 'fastify';
import { z } from 'zod';
import { writers } from '../../formats/registry.ts';
import type { Writer } from '../../formats/writing.ts';
import { acceptedWriter } from '../stream.ts';

/** The writer that `format` names, or else the one that `Accept` asks for. */
export function writerFor(request: FastifyRequest, format: string | undefined): Writer {
  return (
    writers.find(({ name }) => name === format) ?? acceptedWriter(request.headers.accept, writers)
  );
}

/** A streamed answer in every format, for a route's schema. */
export function inEveryFormat(description: string, json: z.ZodType): object {
  const others = writers.map(({ mediaTypes }) => [mediaTypes[0], { schema: z.string() }] as const);
  const content = { ...Object.fromEntries(others), 'application/json': { schema: json } };
  return { 200: { description, content } };
}
