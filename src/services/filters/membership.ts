import { TooLarge } from '../../errors/refusals.ts';
import { notFound } from '../../errors/suggest.ts';
import { definitionsById } from '../../store/definitions.ts';
import type { View } from '../../store/view.ts';
import { findEntries, type Entry } from '../catalogue/entries.ts';
import { groupBy } from '../group-by.ts';
import { constraintMatcher, selectorMatcher } from './constraints.ts';
import { groupsIn, mayHold, ownerOf, type Group } from './groups.ts';
import { FILTERS, type Filter, type Selector } from './schema.ts';

const MOST_GROUPS = 100_000;

/** The filters of one moment, applied to its catalogue. Each is worked out once, when it is asked for. */
export class Membership {
  readonly filters: ReadonlyMap<string, Filter>;
  readonly #entries: readonly Entry[];
  readonly #byLocation: ReadonlyMap<string, Entry[]>;
  readonly #byParameter: ReadonlyMap<string, Entry[]>;
  readonly #stored = new Map<string, Group>();
  readonly #groups = new Map<Group, Group[]>();
  #groupCount = 0;

  constructor(filters: ReadonlyMap<string, Filter>, entries: readonly Entry[]) {
    this.filters = filters;
    this.#entries = entries;
    this.#byLocation = groupBy(entries, ({ location }) => location);
    this.#byParameter = groupBy(entries, ({ parameter }) => parameter);
  }

  /** A stored filter or a group. A group exists for as long as it has series. */
  find(id: string): Group | undefined {
    const filter = this.filters.get(id);
    if (filter) return this.#stored.get(id) ?? this.#apply(id, filter);
    const owner = ownerOf(id, this.filters);
    const top = owner === undefined ? undefined : this.find(owner);
    return top && this.#findBelow(top, id);
  }

  require(id: string): Group {
    const found = this.find(id);
    if (found) return found;
    const groups = [...this.#groups.values()].flat().map((group) => group.id);
    throw notFound(FILTERS, id, [...this.filters.keys(), ...groups]);
  }

  groupsOf(parent: Group): readonly Group[] {
    const known = this.#groups.get(parent);
    if (known) return known;
    const groups = groupsIn(parent);
    this.#groups.set(parent, groups);
    if ((this.#groupCount += groups.length) <= MOST_GROUPS) return groups;
    throw new TooLarge(`The filters make over ${MOST_GROUPS} groups. Group by fewer attributes.`);
  }

  #findBelow(parent: Group, id: string): Group | undefined {
    for (const group of this.groupsOf(parent).filter((each) => mayHold(each, id))) {
      const found = group.id === id ? group : this.#findBelow(group, id);
      if (found) return found;
    }
    return undefined;
  }

  #apply(id: string, filter: Filter): Group {
    const { name = id, where, series = where ? [{}] : [], children = [] } = filter;
    const meets = constraintMatcher(where);
    const members = new Set<Entry>();
    for (const selector of series) {
      const selects = selectorMatcher(selector);
      for (const entry of this.#candidates(selector)) {
        if (selects(entry) && meets(entry)) members.add(entry);
      }
    }
    for (const child of children) this.find(child)?.members.forEach((entry) => members.add(entry));
    const applied = { id, name, members: [...members], below: filter.groupBy ?? [] };
    this.#stored.set(id, applied);
    return applied;
  }

  #candidates({ locations, parameters }: Selector): readonly Entry[] {
    if (locations) return locations.flatMap((id) => this.#byLocation.get(id) ?? []);
    return parameters?.flatMap((id) => this.#byParameter.get(id) ?? []) ?? this.#entries;
  }
}

/** Those of `entries` that belong to a filter or to its descendants, in the same order. */
export async function withinFilter(
  view: View,
  id: string,
  entries: readonly Entry[],
): Promise<Entry[]> {
  const filters = await definitionsById(view, FILTERS);
  const found = new Membership(filters, entries).find(id);
  if (!found) {
    // A group with none of these entries may still have others.
    new Membership(filters, await findEntries(view, {})).require(id);
  }
  const members = new Set(found?.members);
  return entries.filter((entry) => members.has(entry));
}
