import type {
  FastifyBaseLogger,
  FastifyInstance,
  RawReplyDefaultExpression,
  RawRequestDefaultExpression,
  RawServerDefault,
} from 'fastify';
import type { ZodTypeProvider } from 'fastify-type-provider-zod';

export type App = FastifyInstance<
  RawServerDefault,
  RawRequestDefaultExpression,
  RawReplyDefaultExpression,
  FastifyBaseLogger,
  ZodTypeProvider
>;

export interface HttpSettings {
  /** The address that the server listens on. */
  readonly host: string;
  /** The base of every link, without a last slash. */
  readonly publicUrl?: string;
  /** Undefined: a token is needed for all but plain local requests. */
  readonly readAccess?: 'public' | 'token';
  /** The most bytes in an upload. */
  readonly uploadLimit: number;
}

/** What a route needs of its caller. */
export type Need = 'nothing' | 'read' | 'write';

declare module 'fastify' {
  interface FastifyContextConfig {
    /** Default: `read` for GET and HEAD, and `write` for every other method. */
    needs?: Need;
    /** The OpenAPI content of a body that the route reads itself. */
    rawBody?: Record<string, { schema: object }>;
  }

  interface FastifyRequest {
    /** The holder of the request's token, if it has one. */
    holder: string | undefined;
    /** Where clients reach this server, without a last slash. */
    baseUrl: string;
  }
}
