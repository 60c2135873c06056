import { SaxesParser } from 'saxes';
import { invalid, quote } from '../../errors/faults.ts';
import type { InputFile, ReadContext } from '../reading.ts';
import { decodeText } from '../text/decode.ts';
import { TreeBuilder, type Element, type Visitor } from './elements.ts';

export const NO_DOCTYPE = 'XML with a DOCTYPE is not read. Remove the declaration.';

/** Streams a document past `visit`, and gives its root with whatever that kept. */
export async function visitXml(
  file: InputFile,
  context: ReadContext,
  visit: Visitor,
): Promise<Element> {
  const tree = new TreeBuilder(visit);
  // Version 1.1 would let control characters in.
  const parser = new SaxesParser({ defaultXMLVersion: '1.0', forceXMLVersion: true });
  const refuse = (message: string): never => {
    throw invalid({ line: parser.line, message });
  };
  let atEnd = false;
  parser.on('doctype', () => refuse(NO_DOCTYPE));
  parser.on('error', ({ message }) => {
    const cause = message.replace(/^\d+:\d+: |\.$/g, '').slice(0, 200);
    refuse(atEnd ? cutOff(tree.current) : `The XML breaks at column ${parser.column}: ${cause}.`);
  });
  build(tree, parser);

  let started = false;
  for await (const piece of decodeText(file, context.warn)) {
    // Space before the declaration is not well-formed, but harmless, and common in pasted text.
    const text: string = started ? piece : piece.trimStart();
    if (!started) parser.line += piece.slice(0, piece.length - text.length).split('\n').length - 1;
    started ||= text !== '';
    parser.write(text);
  }
  atEnd = true;
  parser.close();
  return tree.root ?? refuse(cutOff(undefined));
}

function build(tree: TreeBuilder, parser: SaxesParser): void {
  // Space between children is no content, and there is some between any two of a million points.
  let inLeaf = false;
  const addText = (text: string): void => {
    if (inLeaf && tree.current) tree.current.text += text;
  };
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.on('opentag', ({ name, attributes }) => {
    tree.open(name.slice(name.indexOf(':') + 1), attributes, { line: parser.line });
    inLeaf = true;
  });
  parser.on('closetag', () => {
    if (tree.current) tree.close(tree.current);
    inLeaf = false;
  });
}

function cutOff(open: Element | undefined): string {
  const where = open ? `, inside ${quote(open.name)}` : '';
  return `The XML is cut off before the end of the document${where}. Send the whole file.`;
}

const PROLOG = /\s*(?:<\?.*?\?>|<!--.*?-->)/sy;

/** A document's start from its DOCTYPE or its root on. */
export function afterProlog(head: string): string {
  let end = 0;
  for (PROLOG.lastIndex = 0; PROLOG.test(head);) end = PROLOG.lastIndex;
  return head.slice(end).trimStart();
}

/** The local name of the root of the document that starts with `head`. */
export function rootName(head: string): string | undefined {
  return /^<(?:[^\s:<>/!?]+:)?([^\s:<>/!?]+)/.exec(afterProlog(head))?.[1];
}
