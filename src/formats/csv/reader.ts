import type { Reader } from '../reading.ts';
import { delimitedSheet } from '../table/delimited.ts';
import { readTable } from '../table/read.ts';
import { decodeAs, encodingOf } from '../text/decode.ts';

/** Rarest first: a comma may be a decimal mark, and a space may be anything. */
const DELIMITERS = ['\t', ';', '|', ',', ' '];

/** Delimited text. It has no mark to be known by, so it takes what no other reader does. */
export const csvReader: Reader = {
  name: 'csv',
  recognises: () => true,
  async read(file, context) {
    const encoding = await encodingOf(file, context.warn);
    const text = (): AsyncIterable<string> => decodeAs(encoding, file);
    const sheets = DELIMITERS.map((delimiter) => delimitedSheet(text, delimiter));
    return readTable(sheets, context);
  },
};
