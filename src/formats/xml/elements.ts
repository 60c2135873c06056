import { invalid } from '../../errors/faults.ts';
import { TooLarge, type InvalidInput } from '../../errors/refusals.ts';
import type { Origin } from '../reading.ts';

/** An XML element by its local name, or a JSON object seen as one. */
export interface Element {
  readonly name: string;
  readonly attributes: Readonly<Record<string, string | undefined>>;
  readonly parent: Element | undefined;
  readonly children: Element[];
  text: string;
  /** The line in XML; in JSON, the index in an array. */
  readonly position: { readonly line: number } | { readonly index: number | undefined };
}

/** Sees each element once it is complete. One that it has used up is left out of its parent. */
export type Visitor = (element: Element) => 'used' | 'kept';

const DEEPEST = 100;
const MOST_KEPT = 1_000_000;

/** Builds a document's tree, without what the visitor uses up, so bulk data is never held. */
export class TreeBuilder {
  current: Element | undefined;
  root: Element | undefined;
  readonly #visit: Visitor;
  readonly #keptBefore: number[] = [];
  #kept = 0;

  constructor(visit: Visitor) {
    this.#visit = visit;
  }

  open(name: string, attributes: Element['attributes'], position: Element['position']): Element {
    const element = { name, attributes, parent: this.current, children: [], text: '', position };
    if (this.#keptBefore.push(this.#kept++) > DEEPEST) {
      throw fault(element, `The document is nested more than ${DEEPEST} deep.`);
    }
    if (this.#kept > MOST_KEPT) {
      throw new TooLarge('The document has over a million elements besides its points. Split it.');
    }
    this.root ??= element;
    return (this.current = element);
  }

  close(element: Element): void {
    const keptBefore = this.#keptBefore.pop() ?? 0;
    this.current = element.parent;
    if (this.#visit(element) === 'used') this.#kept = keptBefore;
    else element.parent?.children.push(element);
  }
}

export function originOf(element: Element): Origin {
  return 'line' in element.position ? element.position : { path: pathOf(element).slice(1) };
}

function pathOf({ name, parent, position }: Element): string {
  if (!parent) return '';
  const index = 'index' in position ? position.index : undefined;
  return `${pathOf(parent)}.${name}${index === undefined ? '' : `[${index}]`}`;
}

export function fault(element: Element, message: string): InvalidInput {
  return invalid({ ...originOf(element), message });
}

/** The first element down this path of names. */
export function child(from: Element | undefined, ...path: readonly string[]): Element | undefined {
  let element = from;
  for (const step of path) element = element?.children.find(({ name }) => name === step);
  return element;
}

export function childrenNamed(element: Element | undefined, name: string): Element[] {
  return element?.children.filter((each) => each.name === name) ?? [];
}

/** The first element of this name at any depth. */
export function descendant(element: Element | undefined, name: string): Element | undefined {
  for (const each of element?.children ?? []) {
    const found = each.name === name ? each : descendant(each, name);
    if (found) return found;
  }
  return undefined;
}

/** An attribute by its local name, whatever its prefix. */
export function attribute(element: Element | undefined, name: string): string | undefined {
  const attributes = element?.attributes;
  for (const key in attributes) {
    if (key === name || key.endsWith(`:${name}`)) return attributes[key];
  }
  return undefined;
}

/** A child's text, or an attribute, which is what that child becomes in JSON. Not trimmed. */
export function field(element: Element | undefined, name: string): string | undefined {
  return element?.attributes[name] ?? child(element, name)?.text;
}

/** Trimmed, and undefined if nothing is left. */
export function filled(text: string | undefined): string | undefined {
  const trimmed = text?.trim();
  return trimmed === '' ? undefined : trimmed;
}
