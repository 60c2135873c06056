import { XMLParser, XMLValidator } from 'fast-xml-parser';
import { invalid } from '../../errors/faults.ts';
import { TreeBuilder, type Element } from './elements.ts';
import { NO_DOCTYPE } from './sax.ts';

const parser = new XMLParser({
  preserveOrder: true,
  ignoreAttributes: false,
  attributeNamePrefix: '',
  ignorePiTags: true,
  ignoreDeclaration: true,
  // The id 007 is not the number 7, and an id may end in a space.
  parseTagValue: false,
  trimValues: false,
  // eslint-disable-next-line @typescript-eslint/no-deprecated -- without it, &#233; stays as it is
  htmlEntities: true,
});

/** `{'#text': text}`, or `{[name]: children, ':@': attributes}`. */
type Node = Readonly<Record<string, unknown>>;

/** The root of a small document, such as a request or a configuration, parsed in one go. */
export function parseXml(text: string): Element {
  const roots = nodesOf(text.trim()).filter((node) => !('#text' in node));
  const tree = new TreeBuilder(() => 'kept');
  build(tree, roots);
  if (tree.root && roots.length === 1) return tree.root;
  throw invalid({ message: 'The XML must have exactly one root element.' });
}

function nodesOf(text: string): Node[] {
  if (/<!DOCTYPE/i.test(text)) throw invalid({ message: NO_DOCTYPE });
  // eslint-disable-next-line @typescript-eslint/no-deprecated -- the parser alone accepts cut-off XML
  const verdict = XMLValidator.validate(text);
  if (verdict !== true) throw notXml(verdict.err.msg, verdict.err.line);
  try {
    return parser.parse(text) as Node[];
  } catch (error) {
    throw notXml(error instanceof Error ? error.message : String(error));
  }
}

function notXml(cause: string, line?: number): Error {
  const brief = cause.slice(0, 200).replace(/\.?$/, '.');
  return invalid({ line, message: `The body is not a whole XML document: ${brief}` });
}

function build(tree: TreeBuilder, nodes: readonly Node[]): void {
  for (const { ':@': attributes = {}, ...node } of nodes) {
    for (const [name, content] of Object.entries(node)) {
      if (!Array.isArray(content)) {
        if (tree.current) tree.current.text += String(content);
        continue;
      }
      const localName = name.slice(name.indexOf(':') + 1);
      const element = tree.open(localName, attributes as Element['attributes'], {
        index: undefined,
      });
      build(tree, content as Node[]);
      tree.close(element);
    }
  }
}
