import { invalid, quote } from '../../errors/faults.ts';

const SAVE_AS_CSV = 'Save the table as CSV and send that.';

const FOREIGN: readonly (readonly [signature: string, message: string])[] = [
  ['PK\x03\x04', `The file is a zip archive or a workbook (xlsx, ods), not text. ${SAVE_AS_CSV}`],
  ['\xd0\xcf\x11\xe0', `The file is a workbook (xls), not text. ${SAVE_AS_CSV}`],
  ['\x1f\x8b', 'The file is compressed with gzip. Unpack it and send what is inside.'],
  ['%PDF-', `The file is a PDF document. ${SAVE_AS_CSV}`],
  ['\xff\xfe\0\0', 'The file is in UTF-32. Save it as UTF-8.'],
  ['\0\0\xfe\xff', 'The file is in UTF-32. Save it as UTF-8.'],
];

const MARKS = [
  ['\xef\xbb\xbf', 'utf-8'],
  ['\xff\xfe', 'utf-16le'],
  ['\xfe\xff', 'utf-16be'],
] as const;

// eslint-disable-next-line no-control-regex -- these are what tells data from text
const CONTROLS = /[\0-\x08\x0e-\x19\x1b-\x1f]/g;
const DECLARATION = /^\s*<\?xml\s[^>]*?encoding\s*=\s*["']([^"']*)["']/;

/** The encoding that a file's first bytes show, if they do. Refuses what is not text at all. */
export function evidentEncoding(start: Buffer): string | undefined {
  const bytes = start.toString('latin1');
  const foreign = FOREIGN.find(([signature]) => bytes.startsWith(signature));
  if (foreign) throw invalid({ message: foreign[1] });
  const marked = MARKS.find(([mark]) => bytes.startsWith(mark))?.[1] ?? unmarkedUtf16(start);
  if (marked) return marked;
  if ((bytes.match(CONTROLS)?.length ?? 0) > Math.max(1, bytes.length / 50)) {
    throw invalid({ message: 'The file holds binary data, not text. Send CSV, JSON or XML.' });
  }
  const declared = DECLARATION.exec(bytes)?.[1];
  return declared === undefined ? undefined : legacyEncoding(declared);
}

/** In UTF-16, digits and punctuation have a NUL for their high byte. */
function unmarkedUtf16(start: Buffer): string | undefined {
  const nuls = [0, 0];
  for (let i = 0; i < start.length; i++) if (start[i] === 0) nuls[i % 2]++;
  const [even, odd] = nuls;
  if (odd > start.length / 4 && even < odd / 10) return 'utf-16le';
  if (even > start.length / 4 && odd < even / 10) return 'utf-16be';
  return undefined;
}

/** Editors save a file anew and leave "UTF-8" or "UTF-16" standing, so neither is believed. */
function legacyEncoding(label: string): string | undefined {
  if (/^(utf-?(8|16)|(us-)?ascii$)/i.test(label)) return undefined;
  try {
    return new TextDecoder(label).encoding;
  } catch {
    throw invalid({ line: 1, message: `The encoding ${quote(label)} is not known. Use UTF-8.` });
  }
}
