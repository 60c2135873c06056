import type { FastifyRequest } from 'fastify';
import { z } from 'zod';
import { invalid, quote } from '../../errors/faults.ts';
import { Reservoir } from '../../hydro/reservoir/schema.ts';
import { Id } from '../../hydro/series/identity.ts';
import { TimeStep } from '../../hydro/time/time-step.ts';
import type { Collection, Edit } from '../../services/definitions/collection.ts';
import { Location, Parameter } from '../../services/definitions/kinds.ts';
import { Filter } from '../../services/filters/schema.ts';
import { Mapping, mappingExample } from '../../services/mappings/schema.ts';
import type { Services } from '../../services/services.ts';
import { writerOf } from '../access.ts';
import { problems } from '../problem.ts';
import type { App } from '../types.ts';
import * as examples from './examples.ts';
import { asOf, IdParam, NoQuery } from './fields.ts';
import { pageOf, pageSchema, paging } from './paging.ts';

interface Resource {
  /** Singular, as in `TimeStep`. */
  readonly name: string;
  readonly schema: z.ZodType<{ id?: string }>;
}

/** What `GET` gives can be sent back with `PUT`, so a body may repeat its id. */
function resource(name: string, fields: z.ZodObject, example: object): Resource {
  const id = Id.optional().describe('Always in an answer. In a request, it must match the path');
  return { name, schema: fields.safeExtend({ id }).meta({ id: name, examples: [example] }) };
}

const locations = resource('Location', Location, examples.location);
const parameters = resource('Parameter', Parameter, examples.parameter);
const reservoirs = resource('Reservoir', Reservoir, examples.reservoir);
const filters = resource('Filter', Filter, examples.filter);
const timeSteps = resource('TimeStep', TimeStep, examples.timeStep);
const mappings = resource('Mapping', Mapping, mappingExample);

export const IdentifiedReservoir = reservoirs.schema as z.ZodType<Reservoir & { id?: string }>;

export function definitionRoutes(app: App, services: Services): void {
  collectionRoutes(app, reservoirs, services.reservoirs);
  collectionRoutes(app, locations, services.locations);
  collectionRoutes(app, parameters, services.parameters);
  collectionRoutes(app, filters, services.filters);
  collectionRoutes(app, timeSteps, services.timeSteps);
  collectionRoutes(app, mappings, services.mappings);
}

const Conditions = z.looseObject({
  'if-match': z.string().optional().describe('Only if the `ETag` is still this one'),
  'if-none-match': z.string().optional().describe('With `*`: only if it does not exist yet'),
});

function collectionRoutes<Body extends object>(
  app: App,
  { name, schema: Item }: Resource,
  collection: Collection<Body>,
): void {
  const title = name.replace(/\B[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`);
  const noun = title.toLowerCase();
  const path = `/${noun.replaceAll(' ', '-')}s`;
  const about = (verb: string, summary: string): object => ({
    tags: [`${title}s`],
    operationId: verb === 'list' ? `list${name}s` : verb + name,
    summary,
  });
  const answer = (description: string): z.ZodType => Item.describe(description);

  const list = {
    ...about('list', `List the ${noun}s`),
    querystring: z.strictObject({ ...paging, asOf }),
    response: { 200: pageSchema(Item), ...problems() },
  };
  app.get(path, { schema: list }, async (request) => {
    const { cursor, limit, asOf } = request.query;
    return pageOf(request, await collection.list({ after: cursor, limit: limit + 1, asOf }), {
      limit,
      placeOf: ({ id }) => id,
      itemOf: ({ id, body }) => ({ id, ...body }),
    });
  });

  const get = {
    ...about('get', `Read a ${noun}, now or as it stood earlier`),
    params: IdParam,
    querystring: z.strictObject({ asOf }),
    response: { 200: answer(`The ${noun}`), ...problems(404) },
  };
  app.get(`${path}/:id`, { schema: get }, async ({ params, query }, reply) => {
    const { id, body, version } = await collection.get(params.id, query.asOf);
    return reply.header('etag', tagOf(version)).send({ id, ...body });
  });

  const change = { params: IdParam, querystring: NoQuery, headers: Conditions };
  const put = {
    ...about('put', `Create or replace a ${noun}`),
    ...change,
    body: Item,
    response: { 200: answer('Replaced'), 201: answer('Created'), ...problems(403, 409, 412) },
  };
  app.put(`${path}/:id`, { schema: put, preValidation: refuseDeepBody }, async (request, reply) => {
    const { id } = request.params;
    const { id: stated = id, ...fields } = request.body;
    if (stated !== id) throw invalid({ path: 'id', message: `The path says ${quote(id)}.` });
    const { body, version, isNew } = await collection.put(id, fields as Body, editOf(request));
    reply.code(isNew ? 201 : 200).header('etag', tagOf(version));
    return { id, ...body };
  });

  const remove = {
    ...about('delete', `Delete a ${noun} that nothing uses`),
    ...change,
    response: { 204: z.undefined().describe('Deleted'), ...problems(403, 404, 409, 412) },
  };
  app.delete(`${path}/:id`, { schema: remove }, async (request, reply) => {
    await collection.remove(request.params.id, editOf(request));
    return reply.code(204).send();
  });
}

const DEEPEST = 256;

/** Constraints hold constraints, and validation would follow them until the stack runs out. */
function refuseDeepBody({ body }: FastifyRequest, _reply: unknown, done: () => void): void {
  let level = [body];
  for (let depth = 0; level.length > 0; depth++) {
    if (depth > DEEPEST)
      throw invalid({ message: `The body is nested more than ${DEEPEST} deep.` });
    level = level.flatMap((part): unknown[] => (part instanceof Object ? Object.values(part) : []));
  }
  done();
}

function tagOf(version: number): string {
  return `"${version}"`;
}

function editOf(request: FastifyRequest): Edit {
  const { 'if-match': required, 'if-none-match': forbidden } = request.headers;
  const names = (header: string, version: number | undefined): boolean =>
    version !== undefined &&
    header.split(',').some((tag) => tag.trim() === '*' || tag.trim() === tagOf(version));
  return {
    actor: writerOf(request),
    expects: (version) =>
      (required === undefined || names(required, version)) &&
      (forbidden === undefined || !names(forbidden, version)),
  };
}
