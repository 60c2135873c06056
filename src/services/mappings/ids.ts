import { qualifierSet, seriesKey, type SeriesKey } from '../../hydro/series/identity.ts';
import { groupBy } from '../group-by.ts';
import type { IdRule, Mapping } from './schema.ts';

/** A series by the ids of the other side. */
export interface Renamed {
  readonly key: SeriesKey;
  /** The unit that the mapping gives it in files. */
  readonly unit?: string;
}

export interface IdMap {
  /** Ids that the mapping does not list stay as they are. */
  inward(external: SeriesKey): Renamed;
  /** The names that are read as this series, the one to use first. There may be none. */
  outward(internal: SeriesKey): Renamed[];
  /** The kind of an id that the mapping should list and does not. */
  unlisted(external: SeriesKey): 'location' | 'parameter' | 'qualifier' | 'pair' | undefined;
}

type Pair = Pick<SeriesKey, 'location' | 'parameter'>;

const pairKey = ({ location, parameter }: Pair): string => `${location}\n${parameter}`;

export function idMap(mapping: Mapping): IdMap {
  const locations = indexed(mapping.locations, String);
  const parameters = indexed(mapping.parameters, String);
  const qualifiers = indexed(mapping.qualifiers, String);
  const pairs = indexed(mapping.series, pairKey);

  function inward({ location, parameter, qualifiers: own, source }: SeriesKey): Renamed {
    const pair = pairs.byExternal.get(pairKey({ location, parameter }));
    const rule = parameters.byExternal.get(parameter);
    const internal = pair?.internal ?? {
      location: locations.byExternal.get(location)?.internal ?? location,
      parameter: rule?.internal ?? parameter,
      qualifiers: rule?.qualifiers,
    };
    const mapped = own.map((id) => qualifiers.byExternal.get(id)?.internal ?? id);
    const all = qualifierSet([...(internal.qualifiers ?? []), ...mapped]);
    return { key: { ...internal, qualifiers: all, source }, unit: (pair ?? rule)?.unit };
  }

  function outward(internal: SeriesKey): Renamed[] {
    const named = (pair: Pair, implied: readonly string[] = []): SeriesKey => {
      const rest = internal.qualifiers.filter((id) => !implied.includes(id));
      const mapped = rest.map((id) => qualifiers.byInternal.get(id)?.[0].external ?? id);
      return { ...pair, qualifiers: qualifierSet(mapped), source: internal.source };
    };
    const fromPairs = (pairs.byInternal.get(pairKey(internal)) ?? []).map((rule) =>
      named(rule.external, rule.internal.qualifiers),
    );
    const places = locations.byInternal.get(internal.location) ?? [same(internal.location)];
    const fromLists = places.flatMap(({ external: location }) =>
      (parameters.byInternal.get(internal.parameter) ?? []).map((rule) =>
        named({ location, parameter: rule.external }, rule.qualifiers),
      ),
    );
    const kept = places.map(({ external }) =>
      named({ location: external, parameter: internal.parameter }),
    );
    const readsBack = (key: SeriesKey): boolean =>
      seriesKey(inward(key).key) === seriesKey(internal);
    const listed = [...fromPairs, ...fromLists].filter(readsBack);
    // A rule that stands for qualifiers too is more exact than one that leaves them over.
    const fewest = listed.reduce((least, key) => Math.min(least, key.qualifiers.length), Infinity);
    const names =
      listed.length > 0
        ? listed.filter((key) => key.qualifiers.length === fewest)
        : kept.filter(readsBack);
    return names.map((key) => ({ key, unit: inward(key).unit }));
  }

  function unlisted(external: SeriesKey): ReturnType<IdMap['unlisted']> {
    if (external.qualifiers.some(qualifiers.lacks)) return 'qualifier';
    if (pairs.byExternal.has(pairKey(external))) return undefined;
    if (locations.lacks(external.location)) return 'location';
    if (parameters.lacks(external.parameter)) return 'parameter';
    const hasOnlyPairs = locations.byExternal.size + parameters.byExternal.size === 0;
    return hasOnlyPairs && pairs.lacks(pairKey(external)) ? 'pair' : undefined;
  }

  return { inward, outward, unlisted };
}

const same = (id: string): IdRule => ({ external: id, internal: id });

interface Index<Rule> {
  readonly byExternal: ReadonlyMap<string, Rule>;
  readonly byInternal: ReadonlyMap<string, readonly Rule[]>;
  /** An empty list lacks nothing. */
  readonly lacks: (external: string) => boolean;
}

function indexed<Side, Rule extends Record<'external' | 'internal', Side>>(
  rules: readonly Rule[] = [],
  keyOf: (side: Side) => string,
): Index<Rule> {
  const byExternal = new Map(rules.map((rule) => [keyOf(rule.external), rule]));
  return {
    byExternal,
    byInternal: groupBy(rules, (rule) => keyOf(rule.internal)),
    lacks: (external) => rules.length > 0 && !byExternal.has(external),
  };
}
