import { child, childrenNamed, filled, type Element } from '../xml/elements.ts';
import { NO_EFFECT, placeholderIn, type Note } from './configuration.ts';
import { allOf, SELECTS_NOTHING } from './constraints.ts';

export interface FilterOptions {
  /** A location set is the locations whose attribute `locationSets` names it, or any location. */
  readonly locationSets?: 'attribute' | 'any';
}

const READ = [
  ...['moduleInstanceId', 'moduleInstanceIdPattern', 'not', 'valueType', 'parameterId'],
  ...['qualifierId', 'locationId', 'locationSetId', 'relativeViewPeriod'],
];

const NO_IDENTITY = 'Series are not told apart by it here, so it does not narrow the filter.';
const AS_STORED = 'Values are served as they are stored.';

/** What may be passed over. Anything else might narrow the set, which then selects nothing. */
const EFFECTS = new Map(
  Object.entries({
    [NO_IDENTITY]: `timeSeriesType timeStep aggregationPeriod ensembleId ensembleMemberId
      ensembleMemberIndex ensembleMemberIndexRange`,
    [AS_STORED]: `cycle delay multiplier divider incrementer visibilityControllingFlagSourceColumnId
      onlyReliableFlagSourceColumnId`,
    [NO_EFFECT]: `description readWriteMode synchLevel expiryTime relativeForecastPeriod
      externalForecastMaxAge externalForecastSearchTimeStep externalForecastTimeCardinalTimeStep`,
  }).flatMap(([effect, names]) => names.split(/\s+/).map((name) => [name, effect] as const)),
);

/** The selector of a `timeSeriesSet` or a `timeSeries`; nothing if it cannot be followed. */
export function selectorOf(set: Element, note: Note, options: FilterOptions): object | undefined {
  const obstacles = obstaclesIn(set, note);
  const [locations, parameters, sources] = ['locationId', 'parameterId', 'moduleInstanceId'].map(
    (name) => knownIds(set, name, note),
  );
  for (const item of obstacles) note(item, SELECTS_NOTHING);
  if (obstacles.length > 0 || [locations, parameters, sources].some((ids) => ids?.length === 0)) {
    return undefined;
  }
  // A set without qualifiers means the series that has none; a `timeSeries` leaves them open.
  const qualifiers = textsOf(set, 'qualifierId');
  const isOpen = set.name === 'timeSeries' && qualifiers.length === 0;
  const where = allOf([...locationSets(set, note, options), ...sourcePatterns(set)]);
  return {
    locations,
    parameters,
    exactQualifiers: isOpen ? undefined : qualifiers,
    sources,
    where,
  };
}

function obstaclesIn(set: Element, note: Note): string[] {
  const obstacles = [];
  for (const { name } of set.children.filter((part) => !READ.includes(part.name))) {
    const effect = EFFECTS.get(name);
    if (effect === undefined) obstacles.push(name);
    else note(name, effect);
  }
  const exclusions = childrenNamed(set, 'not').flatMap(({ children }) => children);
  const unread = exclusions.find(({ name }) => name !== 'moduleInstanceIdPattern');
  const valueType = filled(child(set, 'valueType')?.text) ?? 'scalar';
  const placeholder = placeholderIn([
    ...exclusions.map(({ text }) => text),
    ...['qualifierId', 'moduleInstanceIdPattern'].flatMap((name) => textsOf(set, name)),
  ]);
  if (unread) obstacles.push(`${unread.name} in not`);
  if (valueType !== 'scalar') obstacles.push(`valueType ${valueType}`);
  if (placeholder !== undefined) obstacles.push(placeholder);
  return obstacles;
}

function textsOf(set: Element, name: string): string[] {
  return childrenNamed(set, name).map(({ text }) => text.trim());
}

/** Undefined if the set leaves them open, which is not the same as none being left. */
function knownIds(set: Element, name: string, note: Note): string[] | undefined {
  const ids = textsOf(set, name);
  if (ids.length === 0) return undefined;
  return ids.filter((id) => {
    const placeholder = placeholderIn([id]);
    if (placeholder !== undefined) note(placeholder, SELECTS_NOTHING);
    return placeholder === undefined;
  });
}

function locationSets(set: Element, note: Note, options: FilterOptions): object[] {
  return textsOf(set, 'locationSetId').flatMap((id) => {
    const isAny = options.locationSets === 'any';
    const meaning = isAny
      ? 'It stands for every location, as was asked.'
      : 'It stands for the locations whose attribute `locationSets` holds its id.';
    note(`locationSetId ${id}`, `The file does not define this set. ${meaning}`);
    return isAny ? [] : { of: 'location', attribute: 'locationSets', equals: id };
  });
}

function sourcePatterns(set: Element): object[] {
  const anyOf = (holder: Element): object[] => {
    const patterns = textsOf(holder, 'moduleInstanceIdPattern');
    return patterns.length > 0
      ? [{ any: patterns.map((matches) => ({ of: 'source', matches })) }]
      : [];
  };
  const excluded = childrenNamed(set, 'not').flatMap(anyOf);
  return [...anyOf(set), ...excluded.map((not) => ({ not }))];
}
