import { csvWriter } from './csv/writer.ts';
import { jsonWriter } from './json/writer.ts';
import { piJsonWriter } from './pi/json-writer.ts';
import { piXmlWriter } from './pi/xml-writer.ts';
import { watermlWriter } from './waterml/writer.ts';
import type { Writer } from './writing.ts';

/** The first is the default. Of two with one media type, `Accept` gets the earlier. */
export const writers: readonly Writer[] = [
  jsonWriter,
  csvWriter,
  watermlWriter,
  piXmlWriter,
  piJsonWriter,
];
