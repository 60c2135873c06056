import type { FastifyReply, FastifyRequest } from 'fastify';
import type { z } from 'zod';
import { rootStart } from '../../formats/pi/xml-writer.ts';
import { xml, type XmlContent } from '../../formats/xml/template.ts';
import type { Services } from '../../services/services.ts';

export const XML_TYPE = 'application/xml';
export const JSON_TYPE = 'application/json';
export const TEXT_TYPE = 'text/plain';

export interface Call {
  readonly services: Services;
  readonly request: FastifyRequest;
  readonly reply: FastifyReply;
}

/** One operation of the service. */
export interface Route<Query extends z.ZodObject = z.ZodObject> {
  readonly method?: 'POST';
  readonly path: string;
  readonly operationId: string;
  readonly summary: string;
  readonly query: Query;
  readonly mediaTypes: readonly string[];
  answer(query: z.output<Query>, call: Call): FastifyReply | Promise<FastifyReply>;
}

export function defineRoute<Query extends z.ZodObject>(route: Route<Query>): Route {
  return route;
}

export function sendText(reply: FastifyReply, text: string, type = TEXT_TYPE): FastifyReply {
  return reply.type(`${type}; charset=utf-8`).send(text);
}

export function sendJson(reply: FastifyReply, body: object): FastifyReply {
  return sendText(reply, JSON.stringify(body), JSON_TYPE);
}

interface Root {
  readonly name: string;
  readonly schema: string;
  readonly version?: string;
}

export function sendXml(reply: FastifyReply, root: Root, content: XmlContent): FastifyReply {
  const start = rootStart(root.name, root.schema, root.version);
  return sendText(reply, xml`${start}\n${content}\n</${root.name}>\n`.text, XML_TYPE);
}
