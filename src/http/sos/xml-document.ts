import { XMLParser, XMLValidator } from 'fast-xml-parser';
import { invalid } from '../../errors/faults.ts';
import { TooLarge } from '../../errors/refusals.ts';
import type { InputFile } from '../../formats/reading.ts';
import { headOf, readText } from '../../formats/text/decode.ts';
import { fileOf } from '../../formats/text/file.ts';
import { TreeBuilder, type Element } from '../../formats/xml/elements.ts';
import { NO_DOCTYPE, visitXml } from '../../formats/xml/sax.ts';

// A request is parsed in one go, while all other requests wait.
const LARGEST_REQUEST = 256 * 1024;
const INSERTION = /<([^\s:<>]+:)?InsertObservation[\s/>]/;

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

/** The root of a request. An insertion may be long, so it is streamed and its points left out. */
export async function parseRequest(bytes: Uint8Array): Promise<Element> {
  const file = fileOf(bytes);
  if (INSERTION.test(await headOf(file))) return outline(file);
  if (bytes.length > LARGEST_REQUEST) {
    throw new TooLarge(`A request without observations may have ${LARGEST_REQUEST} bytes at most.`);
  }
  const roots = nodesOf((await readText(file)).trim()).filter((node) => !('#text' in node));
  const tree = new TreeBuilder(() => 'kept');
  build(tree, roots);
  if (tree.root && roots.length === 1) return tree.root;
  throw invalid({ message: 'The XML must have exactly one root element.' });
}

function outline(file: InputFile): Promise<Element> {
  const context = { options: {}, parameters: [], lookUp: () => Promise.resolve([]), warn: () => 0 };
  return visitXml(file, context, ({ name }) => (name === 'point' ? 'used' : 'kept'));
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
