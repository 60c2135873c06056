import { pathToFileURL } from 'node:url';
import {
  XmlDocument,
  XmlLibError,
  xmlRegisterInputProvider,
  XsdValidator,
  ParseOption,
} from 'libxml2-wasm';
import { fsInputProviders } from 'libxml2-wasm/lib/nodejs.mjs';
import { referenceBytes, referencePath } from './reference.ts';

const SCHEMAS = {
  ogc: 'ogc/xsd/all.xsd',
  pi: 'fews/xsd/pi_timeseries.xsd',
  'pi-1.14': 'fews/xsd/1.14/pi_timeseries.xsd',
  diag: 'fews/xsd/1.14/pi_diag.xsd',
  import: 'fews/xsd/config/timeSeriesImportRun.xsd',
  idMap: 'fews/xsd/config/idMap.xsd',
};
type Schema = keyof typeof SCHEMAS;

/** Where the copies of the published schemas are. */
const MIRRORS = [
  [/^https?:\/\/schemas\.opengis\.net\//, 'ogc/xsd/ogc'],
  [/^http:\/\/docs\.oasis-open\.org\//, 'ogc/xsd/oasis'],
  [/^http:\/\/www\.w3\.org\//, 'ogc/xsd/w3c'],
] as const;

function localPath(address: string): string {
  const mirror = MIRRORS.find(([published]) => published.test(address));
  if (mirror) return referencePath(mirror[1], address.replace(mirror[0], ''));
  return decodeURIComponent(address.replace(/^file:\/\//, ''));
}

xmlRegisterInputProvider({
  ...fsInputProviders,
  match: (address) => fsInputProviders.match(localPath(address)),
  open: (address) => fsInputProviders.open(localPath(address)),
});

// A validator points into its schema's document, so both are kept.
const compiled = new Map<Schema, { source: XmlDocument; validator: XsdValidator }>();

function validatorOf(schema: Schema): XsdValidator {
  if (!compiled.has(schema)) {
    const url = pathToFileURL(referencePath(SCHEMAS[schema])).href;
    const source = XmlDocument.fromBuffer(referenceBytes(SCHEMAS[schema]), { url });
    compiled.set(schema, { source, validator: XsdValidator.fromDoc(source) });
  }
  return compiled.get(schema)!.validator;
}

/** What makes a document malformed or invalid, by libxml2; nothing if it is valid. */
export function xsdErrors(xml: string | Uint8Array, schema: Schema): string[] {
  const validator = validatorOf(schema);
  let document: XmlDocument | undefined;
  try {
    document = XmlDocument.fromBuffer(Buffer.from(xml), { option: ParseOption.XML_PARSE_NONET });
    validator.validate(document);
    return [];
  } catch (error) {
    if (!(error instanceof XmlLibError)) throw error;
    const details = error.details.map(({ line, message }) => `Line ${line}: ${message.trim()}`);
    return details.length > 0 ? details : [error.message];
  } finally {
    document?.dispose();
  }
}
