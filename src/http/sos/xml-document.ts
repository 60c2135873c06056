import { TooLarge } from '../../errors/refusals.ts';
import type { InputFile } from '../../formats/reading.ts';
import { headOf, readText } from '../../formats/text/decode.ts';
import { fileOf } from '../../formats/text/file.ts';
import { parseXml } from '../../formats/xml/document.ts';
import type { Element } from '../../formats/xml/elements.ts';
import { visitXml } from '../../formats/xml/sax.ts';

// A request is parsed in one go, while all other requests wait.
const LARGEST_REQUEST = 256 * 1024;
const INSERTION = /<([^\s:<>]+:)?InsertObservation[\s/>]/;

/** The root of a request. An insertion may be long, so it is streamed and its points left out. */
export async function parseRequest(bytes: Uint8Array): Promise<Element> {
  const file = fileOf(bytes);
  if (INSERTION.test(await headOf(file))) return outline(file);
  if (bytes.length > LARGEST_REQUEST) {
    throw new TooLarge(`A request without observations may have ${LARGEST_REQUEST} bytes at most.`);
  }
  return parseXml(await readText(file));
}

function outline(file: InputFile): Promise<Element> {
  const context = { options: {}, parameters: [], lookUp: () => Promise.resolve([]), warn: () => 0 };
  return visitXml(file, context, ({ name }) => (name === 'point' ? 'used' : 'kept'));
}
