import { invalid, quote } from '../../errors/faults.ts';
import { TooLarge, type InvalidInput } from '../../errors/refusals.ts';
import type { InputFile } from '../reading.ts';
import { readText } from '../text/decode.ts';
import { parseXml } from '../xml/document.ts';
import type { Element } from '../xml/elements.ts';

/** Something in a file that has no meaning here. */
export interface Ignored {
  /** The element or attribute. */
  readonly item: string;
  /** What becomes of it. */
  readonly effect: string;
  /** The ids of the definitions that have it. */
  readonly in: string[];
}

/** What a Delft-FEWS configuration file defines. */
export interface Configuration {
  readonly fileName: string | undefined;
  /** By id, each in the form that `PUT` takes, and not yet validated. */
  readonly drafts: ReadonlyMap<string, object>;
  readonly ignored: Ignored[];
}

/** Lists an item of the definition that is being read. */
export type Note = (item: string, effect: string) => void;

export const NO_EFFECT = 'It has no effect here.';

// A file is parsed in one go, while all other requests wait.
const MOST_TAGS = 200_000;

export async function rootOf(file: InputFile, name: string, fileName: string): Promise<Element> {
  const text = await readText(file);
  if (text.split('<', MOST_TAGS + 2).length > MOST_TAGS + 1) {
    throw new TooLarge(`A ${fileName} may have ${MOST_TAGS} tags at most. Split it.`);
  }
  if (!text.trimStart().startsWith('<')) {
    const message = `The body is not XML. Send a Delft-FEWS ${fileName}, or use PUT with an id for JSON.`;
    throw invalid({ message });
  }
  const root = parseXml(text);
  if (root.name === name) return root;
  const message = `The root element is ${quote(root.name)}, but a Delft-FEWS ${fileName} has ${quote(name)}.`;
  throw invalid({ message });
}

/** Reads each element as a definition. One for which `read` gives nothing is left out. */
export function configurationOf(
  file: InputFile,
  parts: { readonly definitions: readonly Element[]; readonly others: readonly Element[] },
  read: (element: Element, note: Note) => object | undefined,
): Configuration {
  const ignored = new Map<string, Ignored>();
  const note = (item: string, effect: string, id?: string): void => {
    const entry = ignored.get(item + effect) ?? { item, effect, in: [] };
    if (id !== undefined && entry.in.at(-1) !== id) entry.in.push(id);
    ignored.set(item + effect, entry);
  };
  for (const { name } of parts.others) note(name, NO_EFFECT);

  const seen = new Set<string>();
  const drafts = new Map<string, object>();
  for (const element of parts.definitions) {
    const id = required(element, 'id');
    if (seen.has(id)) throw misread(element, 'Its id is used twice in the file.');
    seen.add(id);
    const draft = read(element, (item, effect) => {
      note(item, effect, id);
    });
    if (draft) drafts.set(id, draft);
  }
  if (seen.size === 0) throw invalid({ message: 'The file defines nothing.' });
  return { fileName: file.name, drafts, ignored: [...ignored.values()] };
}

/** A refusal whose path names the definition, and the element within it. */
export function misread(element: Element, message: string): InvalidInput {
  const pathOf = ({ name, attributes: { id }, parent }: Element): string => {
    if (parent?.parent) return `${pathOf(parent)}.${name}`;
    return id === undefined ? name : `${name}[${quote(id)}]`;
  };
  return invalid({ path: pathOf(element), message });
}

export function required(element: Element, name: string): string {
  const text = element.attributes[name];
  if (text === undefined) throw misread(element, `It needs the attribute ${quote(name)}.`);
  return text;
}

/** The first global property (`$NAME$`) or location attribute (`@NAME@`): other files define them. */
export function placeholderIn(texts: readonly (string | undefined)[]): string | undefined {
  return /\$[\w.-]+\$|@[\w.-]+@/.exec(texts.join(' '))?.[0];
}
