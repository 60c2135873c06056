import { z } from 'zod';
import { element, xml, type Xml } from '../../formats/xml/template.ts';
import type { FilterNode } from '../../services/filters/tree.ts';
import type { Services } from '../../services/services.ts';
import { findIn } from './lists.ts';
import { filterId, xmlOrJson } from './query.ts';
import { defineRoute, JSON_TYPE, sendJson, sendXml, XML_TYPE } from './route.ts';

type Node = Pick<FilterNode, 'id' | 'name' | 'description' | 'children'>;

const ROOT = 'All';

/** The root holds every series. It takes a star for each stored filter that has its id. */
async function rootId(services: Services): Promise<string> {
  let id = ROOT;
  while (await findIn(services.filters, id)) id += '*';
  return id;
}

/** The filter to select by, or nothing for the root. */
export async function storedFilter(services: Services, id?: string): Promise<string | undefined> {
  return id?.startsWith(ROOT) && id === (await rootId(services)) ? undefined : id;
}

export const filters = defineRoute({
  path: 'filters',
  operationId: 'getFewsFilters',
  summary: 'the filters, under a root that holds every series',
  query: z.object({ filterId, ...xmlOrJson }),
  mediaTypes: [XML_TYPE, JSON_TYPE],

  async answer({ filterId, documentFormat, documentVersion: version }, { services, reply }) {
    const top = await storedFilter(services, filterId);
    const children = await services.filterTree(undefined, top);
    const nodes: Node[] =
      top === undefined ? [{ id: await rootId(services), name: 'All series', children }] : children;
    if (documentFormat === 'PI_JSON')
      return sendJson(reply, { version, filters: nodes.map(asJson) });
    const content = nodes.map((node) => asXml('filter', node));
    return sendXml(reply, { name: 'filters', schema: 'pi_filter', version }, content);
  },
});

function asJson({ id, name = id, description, children }: Node): object {
  return { id, name, description, child: children.length > 0 ? children.map(asJson) : undefined };
}

function asXml(tag: string, { id, name = id, description = '', children }: Node): Xml {
  return xml`<${tag} id="${id}">
    ${element('name', name)}
    ${element('description', description)}
    ${children.map((child) => asXml('child', child))}
  </${tag}>`;
}
