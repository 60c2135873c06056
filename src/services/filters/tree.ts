import { TooLarge } from '../../errors/refusals.ts';
import { definitionsById } from '../../store/definitions.ts';
import type { View } from '../../store/view.ts';
import { findEntries } from '../catalogue/entries.ts';
import { ownerOf, type Group } from './groups.ts';
import { Membership } from './membership.ts';
import { FILTERS } from './schema.ts';

export interface FilterNode {
  id: string;
  name?: string;
  description?: string;
  /** ISO 8601 durations from now. */
  viewPeriod?: { from?: string; to?: string };
  /** Its own series and its descendants', each counted once. */
  seriesCount: number;
  children: FilterNode[];
}

// A filter with several parents is shown under each, so a few filters can make a very large tree.
const MOST_NODES = 200_000;

/** The filters that are no other's child, or only the filter `root`. Empty ones are left out. */
export async function filterTree(view: View, root?: string): Promise<FilterNode[]> {
  const filters = await definitionsById(view, FILTERS);
  const membership = new Membership(filters, filters.size > 0 ? await findEntries(view, {}) : []);
  const find = (ids: Iterable<string>): Group[] =>
    [...ids].flatMap((id) => membership.find(id) ?? []);

  let count = 0;
  const nodesOf = (groups: readonly Group[]): FilterNode[] =>
    groups.filter(({ members }) => members.length > 0).map(nodeOf);
  function nodeOf(group: Group): FilterNode {
    if (++count > MOST_NODES) {
      throw new TooLarge(`The tree has over ${MOST_NODES} filters. Ask for one branch of it.`);
    }
    const { id, members } = group;
    const stored = filters.get(id);
    return {
      id,
      name: stored ? stored.name : group.name,
      description: stored?.description,
      viewPeriod: filters.get(ownerOf(id, filters) ?? id)?.viewPeriod,
      seriesCount: members.length,
      children: nodesOf([...find(new Set(stored?.children)), ...membership.groupsOf(group)]),
    };
  }

  if (root !== undefined) return nodesOf([membership.require(root)]);
  const nested = new Set([...filters.values()].flatMap(({ children = [] }) => children));
  return nodesOf(find([...filters.keys()].filter((id) => !nested.has(id))));
}
