import type { FastifyReply } from 'fastify';
import type { z } from 'zod';
import { GEOJSON } from '../../formats/geojson/writer.ts';
import { searchOf } from '../query-string.ts';
import { describeScope, JSON_TYPE } from './collection.ts';
import { sendData } from './data.ts';
import { featuresOf, itemOf, itemsOf, locationsIn } from './features.ts';
import { FORMATS } from './formats.ts';
import { distance, inBox, inPolygon, nearest, type Located } from './geometry.ts';
import { AreaQuery, DataQuery, ItemQuery, ItemsQuery, LocationsQuery } from './query.ts';
import { MetadataQuery, PositionQuery, RadiusQuery } from './query.ts';
import type { Scope } from './scope.ts';

interface Call {
  readonly reply: FastifyReply;
  /** What stands for `{locationId}` or `{itemId}`. */
  readonly id: string;
  /** The collection, or the instance that the path names. */
  readonly scope: () => Promise<Scope>;
}

/** One entry gives the route, its validation and its part of the API definition. */
export interface Operation<Query extends z.ZodObject = z.ZodObject> {
  readonly path: string;
  readonly operationId: string;
  readonly summary: string;
  readonly query: Query;
  readonly mediaTypes: readonly string[];
  answer(call: Call, query: z.output<Query>): Promise<FastifyReply> | FastifyReply;
}

const operation = <Query extends z.ZodObject>(typed: Operation<Query>): Operation => typed;

/** As bytes, so that Fastify leaves the media type as it is. */
export function sendJson(reply: FastifyReply, document: object, type = JSON_TYPE): FastifyReply {
  return reply.type(type).send(Buffer.from(JSON.stringify(document)));
}

const DATA_TYPES = FORMATS.map(({ mediaType }) => mediaType);
const METRES = { km: 1000, m: 1 };

/** What the collection and each of its instances answer, by the path beneath them. */
export const SCOPE_OPERATIONS = [
  operation({
    path: '',
    operationId: 'describe',
    summary: 'The extent, the parameters and the queries',
    query: MetadataQuery,
    mediaTypes: [JSON_TYPE],
    answer: async ({ reply, scope }) => sendJson(reply, await describeScope(await scope())),
  }),
  operation({
    path: '/locations',
    operationId: 'listLocations',
    summary: 'The locations, or their series if `f` is CoverageJSON or CSV',
    query: LocationsQuery,
    mediaTypes: DATA_TYPES,
    async answer({ reply, scope }, query) {
      const { f = 'json', bbox } = query;
      if (f === 'json' || f.mediaType === GEOJSON) {
        const features = await featuresOf(await scope(), query);
        return sendJson(reply, { type: 'FeatureCollection', features }, GEOJSON);
      }
      const pick = (all: Located[]): Located[] => all.filter((one) => !bbox || inBox(one, bbox));
      return sendData(reply, await scope(), { pick }, query);
    },
  }),
  operation({
    path: '/locations/{locationId}',
    operationId: 'readLocation',
    summary: 'The series of a location, or of several with commas between their ids',
    query: DataQuery,
    mediaTypes: DATA_TYPES,
    async answer({ reply, id, scope: find }, query) {
      const scope = await find();
      return sendData(reply, scope, { ids: await locationsIn(scope, id) }, query);
    },
  }),
  spatial('position', 'The series of the nearest location', PositionQuery, ({ coords }, places) =>
    coords.flatMap((point) => nearest(places, point)),
  ),
  spatial('radius', 'The series of the locations within a distance', RadiusQuery, (query, all) => {
    const reach = query.within * METRES[query['within-units']];
    return all.filter((place) => query.coords.some((point) => distance(place, point) <= reach));
  }),
  spatial('area', 'The series of the locations in a polygon', AreaQuery, ({ coords }, places) =>
    places.filter((place) => coords.some((polygon) => inPolygon(place, polygon))),
  ),
  operation({
    path: '/items',
    operationId: 'listItems',
    summary: 'The locations, a page at a time',
    query: ItemsQuery,
    mediaTypes: [GEOJSON],
    async answer({ reply, scope }, query) {
      const page = await itemsOf(await scope(), query, searchOf(reply.request.url));
      return sendJson(reply, page, GEOJSON);
    },
  }),
  operation({
    path: '/items/{itemId}',
    operationId: 'readItem',
    summary: 'One location',
    query: ItemQuery,
    mediaTypes: [GEOJSON],
    answer: async ({ reply, id, scope }) =>
      sendJson(reply, await itemOf(await scope(), id), GEOJSON),
  }),
];

function spatial<Query extends z.ZodObject & z.ZodType<DataQuery>>(
  name: string,
  summary: string,
  schema: Query,
  pick: (query: z.output<Query>, places: Located[]) => Located[],
): Operation {
  return operation({
    path: `/${name}`,
    operationId: `${name}Query`,
    summary,
    query: schema,
    mediaTypes: DATA_TYPES,
    answer: async ({ reply, scope }, query) =>
      sendData(reply, await scope(), { pick: (places) => pick(query, places) }, query),
  });
}
