import { invalid, quote } from '../../errors/faults.ts';
import { Conflict } from '../../errors/refusals.ts';
import { suggestion } from '../../errors/suggest.ts';
import { definitionsById } from '../../store/definitions.ts';
import type { View } from '../../store/view.ts';
import type { Rules } from '../definitions/collection.ts';
import { LONGEST_GROUPING_ID, ownerOf } from './groups.ts';
import { FILTERS, type Filter } from './schema.ts';

type Filters = ReadonlyMap<string, Filter>;

const DEEPEST = 32;

export const filterRules: Rules<Filter> = {
  kind: FILTERS,

  beforePut: (write, id, filter) => checkFilters(write, new Map([[id, filter]])),

  async usersOf(view, id) {
    const filters = await definitionsById(view, FILTERS);
    const isUse = (child: string): boolean => (ownerOf(child, filters) ?? child) === id;
    return [...filters].flatMap(([parent, { children }]) =>
      children?.some(isUse) ? `the filter ${quote(parent)}` : [],
    );
  },
};

/** Refuses `changed` unless it makes a sound whole with the other stored filters. */
export async function checkFilters(view: View, changed: Filters): Promise<void> {
  const filters = new Map([...(await definitionsById(view, FILTERS)), ...changed]);
  for (const [id, filter] of filters) {
    checkId(id, filter, filters);
    const unknown = filter.children?.find(
      (child) => !filters.has(ownerOf(child, filters) ?? child),
    );
    if (unknown === undefined) continue;
    if (!changed.has(id)) {
      throw new Conflict(`The group ${quote(unknown)} is still used by the filter ${quote(id)}.`);
    }
    const hint = suggestion(unknown, filters.keys());
    const message = `${quote(id)} has the child ${quote(unknown)}, but there is no such filter.${hint}`;
    throw invalid({ path: 'children', message });
  }
  checkNesting(filters, [...changed.keys(), ...filters.keys()]);
}

function checkId(id: string, { groupBy = [] }: Filter, filters: Filters): void {
  const owner = ownerOf(id, filters);
  if (owner !== undefined) {
    throw new Conflict(
      `The filter ${quote(id)} has an id that the groups of ${quote(owner)} may need. Give one of the two another id.`,
    );
  }
  if (groupBy.length > 0 && Array.from(id).length > LONGEST_GROUPING_ID) {
    const message = `It needs an id of ${LONGEST_GROUPING_ID} characters at most, unlike ${quote(id)}.`;
    throw invalid({ path: 'groupBy', message });
  }
}

function checkNesting(filters: Filters, starts: readonly string[]): void {
  const heights = new Map<string, number>();
  function heightOf(id: string, above: readonly string[]): number {
    if (above.includes(id)) {
      const cycle = [...above.slice(above.indexOf(id)), id].map(quote).join(' holds ');
      throw invalid({ path: 'children', message: `A filter cannot hold itself: ${cycle}.` });
    }
    if (above.length + (heights.get(id) ?? 1) > DEEPEST) {
      const message = `The filters under ${quote(above[0])} are nested more than ${DEEPEST} deep.`;
      throw invalid({ path: 'children', message });
    }
    const height =
      heights.get(id) ??
      (filters.get(id)?.children ?? [])
        .map((child) => heightOf(ownerOf(child, filters) ?? child, [...above, id]))
        .reduce((highest, below) => Math.max(highest, below + 1), 1);
    heights.set(id, height);
    return height;
  }
  for (const id of starts) heightOf(id, []);
}
