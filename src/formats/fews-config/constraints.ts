import type { Element } from '../xml/elements.ts';
import { placeholderIn, required, type Note } from './configuration.ts';

type Subject = 'location' | 'parameter' | 'qualifier';

export const SELECTS_NOTHING = 'It cannot be resolved here, so no series is selected through it.';

/** Each test: Forebay's name for it, and the XML attribute that holds its text. */
const TEXT_TESTS = new Map([
  ['StartsWith', ['startsWith', 'prefix']],
  ['EndsWith', ['endsWith', 'postfix']],
  ['Contains', ['contains', 'contains']],
  ['Equals', ['equals', 'equals']],
]);

const PLAIN_TESTS = new Map<string, object>([
  ['attributeExists', { exists: true }],
  ['attributeTrue', { equals: true }],
  ['attributeFalse', { equals: false }],
]);

/** The constraint that all of `parts` make, if there are any. */
export function allOf(parts: readonly object[]): object | undefined {
  return parts.length > 1 ? { all: parts } : parts.at(0);
}

/**
 * One constraint. A test that cannot be made counts as failed, and under a `not` as passed, so that
 * whatever is selected would have been selected whichever way the test had gone.
 */
export function constraintOf(element: Element, of: Subject, note: Note, negated = false): object {
  const parts = (flipped: boolean): object[] =>
    element.children.map((part) => constraintOf(part, of, note, flipped));
  if (element.name === 'allValid') return { all: parts(negated) };
  if (element.name === 'anyValid') return { any: parts(negated) };
  if (element.name === 'not' && element.children.length === 1) return { not: parts(!negated)[0] };

  const placeholder = placeholderIn(Object.values(element.attributes));
  const test = placeholder === undefined ? testOf(element, of) : undefined;
  if (test) return { of, ...test };
  note(placeholder ?? `${element.name} in ${of}Constraints`, SELECTS_NOTHING);
  return negated ? { all: [] } : { any: [] };
}

function testOf(element: Element, of: Subject): object | undefined {
  const [, prefix = '', suffix = ''] = /^(id|attributeText)(\w+)$/.exec(element.name) ?? [];
  const names = TEXT_TESTS.get(suffix);
  const test = names ? { [names[0]]: required(element, names[1]) } : PLAIN_TESTS.get(element.name);
  if (!test || prefix === 'id') return test;
  return of === 'qualifier' ? undefined : { attribute: required(element, 'id'), ...test };
}
