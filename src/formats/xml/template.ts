import { numberText } from '../output/numbers.ts';

/** Markup made by `xml`. The class is not exported, so no plain text can pass for it. */
class Markup {
  readonly #text: string;

  constructor(text: string) {
    this.#text = text;
  }

  get text(): string {
    return this.#text;
  }
}

export type Xml = Markup;

/** Text and numbers are escaped, markup is kept, a list takes a line each, the rest is left out. */
export type XmlContent = string | number | Xml | readonly XmlContent[] | undefined | false;

const ENTITIES = new Map([
  ['&', '&amp;'],
  ['<', '&lt;'],
  ['>', '&gt;'],
  ['"', '&quot;'],
  ["'", '&apos;'],
  // A parser would turn these into spaces in an attribute, and drop a return anywhere.
  ['\t', '&#9;'],
  ['\n', '&#10;'],
  ['\r', '&#13;'],
]);
const SPECIAL = /[&<>"']|[^\u0020-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

const unindented = new WeakMap<TemplateStringsArray, readonly string[]>();

/**
 * Builds markup in which whatever is interpolated stays text, in content and attributes alike.
 * A character that XML cannot carry becomes U+FFFD. Indentation and empty lines are dropped.
 */
export function xml(template: TemplateStringsArray, ...contents: readonly XmlContent[]): Xml {
  const parts = unindented.get(template) ?? template.map((part) => part.replace(/\n +/g, '\n'));
  unindented.set(template, parts);
  const text = parts.reduce((sum, part, i) => sum + render(contents[i - 1]) + part);
  return new Markup(text.replace(/\n\n+/g, '\n'));
}

function render(content: XmlContent): string {
  if (content === undefined || content === false) return '';
  if (content instanceof Markup) return content.text;
  if (typeof content === 'number') return numberText(content);
  if (typeof content !== 'string') return content.map(render).join('\n');
  return content.replace(SPECIAL, (character) => ENTITIES.get(character) ?? '\ufffd');
}

/** ` name="value"` for each attribute that has a value. */
export function attributes(values: Readonly<Record<string, string | undefined>>): Xml {
  const pairs = Object.entries(values).filter(([, value]) => value !== undefined);
  return new Markup(pairs.map(([name, value]) => xml` ${name}="${value}"`.text).join(''));
}

/** `<name>content</name>`, or nothing if there is no content. */
export function element(name: string, content: XmlContent): Xml | undefined {
  return content === undefined ? undefined : xml`<${name}>${content}</${name}>`;
}

export const XML_DECLARATION = xml`<?xml version="1.0" encoding="UTF-8"?>`;
