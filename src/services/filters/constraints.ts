import { parseDecimal } from '../../formats/xml/values.ts';
import { qualifierSet } from '../../hydro/series/identity.ts';
import type { Entry } from '../catalogue/entries.ts';
import type { Constraint, Selector } from './schema.ts';

type Matcher = (entry: Entry) => boolean;

export function selectorMatcher(selector: Selector): Matcher {
  const [locations, parameters, qualifiers, sources] = (
    ['locations', 'parameters', 'qualifiers', 'sources'] as const
  ).map((field) => selector[field] && new Set<string | undefined>(selector[field]));
  const exact = selector.exactQualifiers && qualifierSet(selector.exactQualifiers).join('\n');
  const meets = constraintMatcher(selector.where);
  return (entry) =>
    (!locations || locations.has(entry.location)) &&
    (!parameters || parameters.has(entry.parameter)) &&
    (!sources || sources.has(entry.source)) &&
    (!qualifiers || entry.qualifiers.some((id) => qualifiers.has(id))) &&
    (exact === undefined || exact === entry.qualifiers.join('\n')) &&
    meets(entry);
}

export function constraintMatcher(constraint: Constraint | undefined): Matcher {
  if (!constraint) return () => true;
  const { all, any, not, exists = true } = constraint;
  const parts = (all ?? any ?? (not && [not]))?.map(constraintMatcher);
  if (!parts) {
    return (entry) => valuesOf(entry, constraint).some((v) => passes(v, constraint)) === exists;
  }
  if (all) return (entry) => parts.every((meets) => meets(entry));
  return (entry) => parts.some((meets) => meets(entry)) === (not === undefined);
}

/** An entry's ids, or the values of an attribute, as text. A blank value counts as none. */
export function valuesOf(
  entry: Entry,
  { of, attribute }: Pick<Constraint, 'of' | 'attribute'>,
): readonly string[] {
  if (of === 'qualifier') return entry.qualifiers;
  if (of === 'source') return entry.source === undefined ? [] : [entry.source];
  if (attribute === undefined) return [of === 'location' ? entry.location : entry.parameter];
  const attributes = (of === 'location' ? entry.place : entry.quantity).attributes;
  if (!attributes || !Object.hasOwn(attributes, attribute)) return [];
  const value = attributes[attribute];
  return (Array.isArray(value) ? value : [value]).map(String).filter((text) => text.trim() !== '');
}

function passes(value: string, test: Constraint): boolean {
  const { equals, startsWith = '', endsWith = '', contains = '', matches, min, max } = test;
  return (
    (equals === undefined || value === String(equals)) &&
    value.startsWith(startsWith) &&
    value.endsWith(endsWith) &&
    value.includes(contains) &&
    (matches === undefined || fitsPattern(Array.from(value), Array.from(matches))) &&
    (min === undefined || (parseDecimal(value) ?? NaN) >= min) &&
    (max === undefined || (parseDecimal(value) ?? NaN) <= max)
  );
}

/** Only the latest `*` is ever tried again, so no pattern takes long, as a regular expression can. */
function fitsPattern(text: readonly string[], pattern: readonly string[]): boolean {
  let [at, next, star, swallowed] = [0, 0, -1, 0];
  while (at < text.length) {
    if (pattern[next] === '*') [star, swallowed] = [next++, at];
    else if (pattern[next] === '?' || pattern[next] === text[at]) [at, next] = [at + 1, next + 1];
    else if (star >= 0) [at, next] = [++swallowed, star + 1];
    else return false;
  }
  return pattern.slice(next).every((symbol) => symbol === '*');
}
