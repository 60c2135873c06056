import { parseJson } from '../json/syntax.ts';
import { numberText } from '../output/numbers.ts';
import type { InputFile, ReadContext } from '../reading.ts';
import { readText } from '../text/decode.ts';
import { pacer } from '../text/pace.ts';
import { TreeBuilder, type Element, type Visitor } from './elements.ts';

const ITEMS_PER_RUN = 1024;

/**
 * `visitXml` for the JSON form of an XML format, so that one reader serves both. A scalar member is
 * an attribute, an object is a child, and each item of an array is a child with the array's name.
 */
export async function visitJson(
  file: InputFile,
  context: ReadContext,
  visit: Visitor,
): Promise<Element> {
  const document = parseJson(await readText(file, context.warn));
  const pause = pacer();
  const walking = walk(new TreeBuilder(visit), '', document);
  for (;;) {
    const step = walking.next();
    if (step.done) return step.value;
    await pause();
  }
}

/** Yields now and then, so that other work can have a turn. */
function* walk(
  tree: TreeBuilder,
  name: string,
  value: unknown,
  index?: number,
): Generator<undefined, Element> {
  const attributes = Object.create(null) as Record<string, string | undefined>;
  const element = tree.open(name, attributes, { index });
  element.text = scalarText(value) ?? '';
  for (const [key, member] of isComposite(value) ? Object.entries(value) : []) {
    if (Array.isArray(member)) {
      for (let i = 0; i < member.length; i++) {
        yield* walk(tree, key, member[i], i);
        if (i % ITEMS_PER_RUN === 0) yield;
      }
    } else if (isComposite(member)) {
      yield* walk(tree, key, member);
    } else {
      attributes[key] = scalarText(member);
    }
  }
  tree.close(element);
  return element;
}

function isComposite(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null;
}

function scalarText(value: unknown): string | undefined {
  if (typeof value === 'number') return numberText(value);
  return typeof value === 'string' || typeof value === 'boolean' ? String(value) : undefined;
}
