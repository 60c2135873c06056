import { notFound } from '../../errors/suggest.ts';
import { definitionsById, type Kind } from '../../store/definitions.ts';
import type { View } from '../../store/view.ts';
import { unknownDefinition } from '../definitions/collection.ts';
import { LOCATIONS, PARAMETERS } from '../definitions/kinds.ts';
import { withinFilter } from '../filters/membership.ts';
import { findEntries, type Entry, type EntryFilter } from './entries.ts';

/** Which series a request means. A series must match one value of every list that is given. */
export interface Selection extends EntryFilter {
  readonly qualifiers?: readonly string[];
  readonly sources?: readonly string[];
  /** The id of a filter, or of one of its groups: its series and its descendants'. */
  readonly filter?: string;
  /** For what only one door can say, such as a bounding box. */
  readonly where?: (entry: Entry) => boolean;
}

/** The selected series. An id that names nothing is refused, since it is most likely a slip. */
export async function select(view: View, selection: Selection): Promise<Entry[]> {
  const { locations, parameters, qualifiers, sources, filter, where } = selection;
  const entries = await findEntries(view, { locations, parameters });
  await checkDefined(view, LOCATIONS, absent(locations, entries, locationOf));
  await checkDefined(view, PARAMETERS, absent(parameters, entries, parameterOf));
  await checkInUse(view, 'qualifier', absent(qualifiers, entries, qualifiersOf), qualifiersOf);
  await checkInUse(view, 'source', absent(sources, entries, sourceOf), sourceOf);
  const matches = (wanted: readonly string[] | undefined, ids: readonly string[]): boolean =>
    !wanted || ids.some((id) => wanted.includes(id));
  return (filter === undefined ? entries : await withinFilter(view, filter, entries)).filter(
    (entry) =>
      matches(qualifiers, qualifiersOf(entry)) &&
      matches(sources, sourceOf(entry)) &&
      (where?.(entry) ?? true),
  );
}

type IdsOf = (entry: Entry) => readonly string[];
const locationOf: IdsOf = ({ location }) => [location];
const parameterOf: IdsOf = ({ parameter }) => [parameter];
const qualifiersOf: IdsOf = ({ qualifiers }) => qualifiers;
const sourceOf: IdsOf = ({ source }) => (source === undefined ? [] : [source]);

function absent(
  wanted: readonly string[] | undefined,
  entries: readonly Entry[],
  idsOf: IdsOf,
): string[] {
  const present = new Set(wanted && entries.flatMap(idsOf));
  return wanted?.filter((id) => !present.has(id)) ?? [];
}

async function checkDefined<Body>(view: View, kind: Kind<Body>, ids: string[]): Promise<void> {
  const defined = await definitionsById(view, kind, ids);
  const unknown = ids.find((id) => !defined.has(id));
  if (unknown !== undefined) throw await unknownDefinition(view, kind, unknown);
}

async function checkInUse(view: View, kind: string, ids: string[], idsOf: IdsOf): Promise<void> {
  if (ids.length === 0) return;
  const inUse = new Set((await findEntries(view, {})).flatMap(idsOf));
  const unknown = ids.find((id) => !inUse.has(id));
  if (unknown !== undefined) throw notFound(kind, unknown, inUse);
}
