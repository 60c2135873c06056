import type { FastifyReply } from 'fastify';
import { sendOutput } from '../stream.ts';
import { apiDefinition, OPENAPI_TYPE } from './api.ts';
import { describeScope, JSON_TYPE, writeInstances } from './collection.ts';
import { SCOPE_OPERATIONS, sendJson, type Operation } from './operations.ts';
import { MetadataQuery } from './query.ts';
import { COLLECTION, instanceScope, issueScopes, RECORD } from './scope.ts';

const CONFORMS_TO = [
  'ogcapi-common-1/1.0/conf/core',
  'ogcapi-common-2/1.0/conf/collections',
  ...['core', 'collections', 'queries', 'json', 'geojson', 'covjson', 'oas30'].map(
    (name) => `ogcapi-edr-1/1.0/conf/${name}`,
  ),
].map((path) => `http://www.opengis.net/spec/${path}`);

const METADATA = { query: MetadataQuery, mediaTypes: [JSON_TYPE] };
const COLLECTION_PATH = `/collections/${COLLECTION}`;

const rootOf = ({ request }: FastifyReply): string => `${request.baseUrl}/edr`;

function landingPage(reply: FastifyReply): object {
  const root = rootOf(reply);
  return {
    title: 'Forebay',
    description: 'Reservoir observations and water balances',
    links: [
      { href: root, rel: 'self', type: JSON_TYPE },
      { href: `${root}/api`, rel: 'service-desc', type: OPENAPI_TYPE },
      { href: `${reply.request.baseUrl}/docs`, rel: 'service-doc', type: 'text/html' },
      { href: `${root}/conformance`, rel: 'conformance', type: JSON_TYPE },
      { href: `${root}/collections`, rel: 'data', type: JSON_TYPE },
    ],
  };
}

function beneath(path: string, suffix: string): Operation[] {
  return SCOPE_OPERATIONS.map((operation) => ({
    ...operation,
    path: path + operation.path,
    operationId: operation.operationId + suffix,
  }));
}

/** Everything under `/edr`. */
export const OPERATIONS: readonly Operation[] = [
  {
    ...METADATA,
    path: '/',
    operationId: 'landingPage',
    summary: 'Links to the rest',
    answer: ({ reply }) => sendJson(reply, landingPage(reply)),
  },
  {
    ...METADATA,
    path: '/api',
    operationId: 'apiDefinition',
    summary: 'This definition',
    mediaTypes: [OPENAPI_TYPE],
    answer: ({ reply }) => sendJson(reply, apiDefinition(OPERATIONS, rootOf(reply)), OPENAPI_TYPE),
  },
  {
    ...METADATA,
    path: '/conformance',
    operationId: 'conformance',
    summary: 'The conformance classes',
    answer: ({ reply }) => sendJson(reply, { conformsTo: CONFORMS_TO }),
  },
  {
    ...METADATA,
    path: '/collections',
    operationId: 'listCollections',
    summary: 'The one collection',
    async answer({ reply, scope }) {
      const links = [{ href: `${rootOf(reply)}/collections`, rel: 'self', type: JSON_TYPE }];
      return sendJson(reply, { links, collections: [await describeScope(await scope())] });
    },
  },
  ...beneath(COLLECTION_PATH, 'OfCollection'),
  {
    ...METADATA,
    path: `${COLLECTION_PATH}/instances`,
    operationId: 'listInstances',
    summary: 'An instance for each issue time of a forecast, the latest first',
    async answer({ reply, scope }) {
      const { services, url } = await scope();
      // Where a collection has instances, the QGIS plugin can query nothing else.
      const isQgis = reply.request.headers['user-agent']?.includes('QGIS');
      const record = isQgis ? [await instanceScope(services, url, RECORD)] : [];
      const scopes = [...record, ...(await issueScopes(services, url))];
      return sendOutput(reply.header('vary', 'user-agent'), JSON_TYPE, writeInstances(url, scopes));
    },
  },
  ...beneath(`${COLLECTION_PATH}/instances/{instanceId}`, 'OfInstance'),
];
