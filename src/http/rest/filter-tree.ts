import { z } from 'zod';
import { Id } from '../../hydro/series/identity.ts';
import { ViewPeriod } from '../../services/filters/schema.ts';
import type { FilterNode } from '../../services/filters/tree.ts';
import type { Services } from '../../services/services.ts';
import { problems } from '../problem.ts';
import type { App } from '../types.ts';
import { asOf } from './fields.ts';
import { pageSchema } from './paging.ts';

const Node: z.ZodType<FilterNode> = z
  .object({
    id: z.string().describe('What `filter` takes'),
    name: z.string().optional(),
    description: z.string().optional(),
    viewPeriod: ViewPeriod.optional(),
    seriesCount: z.int().describe("Its own series and its descendants', each counted once"),
    children: z.array(z.lazy(() => Node)),
  })
  .meta({ id: 'FilterNode', description: 'A filter, or a group that `groupBy` makes' });

const schema = {
  tags: ['Filters'],
  operationId: 'getFilterTree',
  summary: 'Show the filters that have series, nested and with their groups',
  querystring: z.strictObject({ filter: Id.optional().describe('Only this branch'), asOf }),
  response: { 200: pageSchema(Node), ...problems(404, 413) },
};

export function filterTreeRoute(app: App, services: Services): void {
  app.get('/filter-tree', { schema }, async ({ query }) => ({
    items: await services.filterTree(query.asOf, query.filter),
    next: null,
  }));
}
