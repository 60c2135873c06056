import { invalid, quote } from '../errors/faults.ts';
import { csvReader } from './csv/reader.ts';
import { csvWriter } from './csv/writer.ts';
import { jsonReader } from './json/reader.ts';
import { jsonWriter } from './json/writer.ts';
import { piJsonWriter } from './pi/json-writer.ts';
import { piJsonReader, piXmlReader } from './pi/reader.ts';
import { piXmlWriter } from './pi/xml-writer.ts';
import type { InputFile, Reader } from './reading.ts';
import { headOf } from './text/decode.ts';
import { usgsJsonReader, waterml1Reader } from './waterml/reader-1.ts';
import { watermlReader } from './waterml/reader.ts';
import { watermlWriter } from './waterml/writer.ts';
import type { Writer } from './writing.ts';
import { afterProlog, NO_DOCTYPE, rootName } from './xml/sax.ts';

/** The first is the default. Of two with one media type, `Accept` gets the earlier. */
export const writers: readonly Writer[] = [
  jsonWriter,
  csvWriter,
  watermlWriter,
  piXmlWriter,
  piJsonWriter,
];

/** The first that recognises a file reads it, so the more particular come first. */
const readers: readonly Reader[] = [
  piXmlReader,
  waterml1Reader,
  watermlReader,
  usgsJsonReader,
  piJsonReader,
  jsonReader,
];

const KNOWN = 'Send JSON, a table, WaterML or PI-XML.';

/** The reader for a file, by its content. What is neither markup nor JSON is taken for a table. */
export async function readerFor(file: InputFile): Promise<Reader> {
  const head = await headOf(file);
  if (head === '') throw invalid({ message: `The file is empty. ${KNOWN}` });
  const start = afterProlog(head);
  if (/^<(!doctype\s+html|html|head|body)[\s>]/i.test(start)) {
    throw invalid({ message: `The file is an HTML page, perhaps a server's error page. ${KNOWN}` });
  }
  if (/^<!doctype/i.test(start)) throw invalid({ message: NO_DOCTYPE });

  const reader = readers.find((each) => each.recognises(head));
  if (reader) return reader;
  if (!head.startsWith('<')) return csvReader;
  const root = rootName(head);
  const found = root === undefined ? 'no root element at its start' : `the root ${quote(root)}`;
  throw invalid({ message: `The file is XML with ${found}, which is no known format. ${KNOWN}` });
}
