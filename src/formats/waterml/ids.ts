import { qualifierSet, type SeriesKey } from '../../hydro/series/identity.ts';

/** Turns an id into the text of an `xlink:href`, or of any other `anyURI`. */
export type HrefRule = (id: string) => string;

// A validator lets spaces and accents through, but holds the rest to the grammar of a URI.
const STRAY = /[[\]]|%(?![\da-f]{2})|#.*#|^[#\s]|\s$/is;
const SCHEME = /^[a-z][a-z\d+.-]*:(?=[^#])/i;
const COLON_IN_FIRST_SEGMENT = /^[^/?#]*:/;
const AUTHORITY = /^\/\/([^@/?#]*@)?[^@:/?#]+(:\d{1,5})?([/?#]|$)/;

function isPlainUri(id: string): boolean {
  if (STRAY.test(id)) return false;
  const rest = id.replace(SCHEME, '');
  if (rest === id && COLON_IN_FIRST_SEGMENT.test(id)) return false;
  return !rest.startsWith('//') || AUTHORITY.test(rest);
}

/** The id itself where XML allows it and would not read it as a local reference. */
export const hrefOf: HrefRule = (id) => (isPlainUri(id) ? id : encodeURIComponent(id));

const CUT_SHORT_BY_FEWS = /[\s/:?#%[\]<>"\\^`{|}]/;

/** Delft-FEWS takes only the last part of a URI for the id, but all of a fragment. */
export const fewsHrefOf: HrefRule = (id) =>
  CUT_SHORT_BY_FEWS.test(id) ? `#${encodeURIComponent(id)}` : id;

type Procedure = Pick<SeriesKey, 'qualifiers' | 'source'>;

const DEFAULT_PROCEDURE = 'default';

/** What is left of a series' identity besides feature and property: `gate;raw@scada`. */
export function procedureOf({ qualifiers, source }: Procedure): string {
  return qualifiers.join(';') + (source === undefined ? '' : `@${source}`) || DEFAULT_PROCEDURE;
}

export function parseProcedure(procedure: string): Procedure {
  if (procedure === DEFAULT_PROCEDURE) return { qualifiers: [] };
  const [qualifiers, ...source] = procedure.split('@');
  return {
    qualifiers: qualifierSet(qualifiers.split(';').filter(Boolean)),
    source: source.join('@') || undefined,
  };
}
