import { createHash } from 'node:crypto';
import { LONGEST_ID } from '../../hydro/series/identity.ts';
import type { Entry } from '../catalogue/entries.ts';
import { valuesOf } from './constraints.ts';
import type { Filter, Grouping } from './schema.ts';

/** The child that `groupBy` makes for one value of an attribute. */
export interface Group {
  readonly id: string;
  readonly name: string;
  readonly members: readonly Entry[];
  /** The levels of `groupBy` that are left. */
  readonly below: readonly Grouping[];
}

const DIGEST = 20;
/** The id of a filter that groups must stay whole at the start of its groups' ids. */
export const LONGEST_GROUPING_ID = 200;

const byName = new Intl.Collator('en', { numeric: true }).compare;

/** A series is in the group of each value that it has, and in none if it has none. */
export function groupsIn({ id, members, below }: Omit<Group, 'name'>): Group[] {
  if (below.length === 0) return [];
  const byValue = new Map<string, Entry[]>();
  for (const entry of members) {
    for (const value of new Set(valuesOf(entry, below[0]))) {
      const group = byValue.get(value);
      if (group) group.push(entry);
      else byValue.set(value, [entry]);
    }
  }
  return [...byValue]
    .map(([name, own]) => ({ id: groupId(id, name), name, members: own, below: below.slice(1) }))
    .sort((a, b) => byName(a.name, b.name));
}

/** `parent/value`. It depends on nothing else, and is itself a valid id. */
function groupId(parent: string, value: string): string {
  const id = `${parent}/${value.replace(/[%/\p{Cc}]/gu, encodeURIComponent)}`;
  const characters = Array.from(id);
  if (characters.length <= LONGEST_ID) return id;
  const digest = createHash('sha256').update(id).digest('hex').slice(0, DIGEST);
  return characters.slice(0, LONGEST_ID - DIGEST).join('') + digest;
}

/** Whether the group `id` could be this group, or lie below it. */
export function mayHold(group: Group, id: string): boolean {
  const stem = Array.from(`${group.id}/`).slice(0, LONGEST_ID - DIGEST);
  return id === group.id || id.startsWith(stem.join(''));
}

/** The filter whose `groupBy` would make a group of this id. */
export function ownerOf(id: string, filters: ReadonlyMap<string, Filter>): string | undefined {
  for (let end = id.indexOf('/'); end >= 0; end = id.indexOf('/', end + 1)) {
    if (filters.get(id.slice(0, end))?.groupBy?.length) return id.slice(0, end);
  }
  return undefined;
}
