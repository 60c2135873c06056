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

export type Procedure = Pick<SeriesKey, 'qualifiers' | 'source'>;

export const DEFAULT_PROCEDURE = 'default';

/**
 * What is left of a series' identity besides feature and property: `gate;raw@scada`. A backslash
 * keeps a separator within an id, and the qualifier `default`, from meaning another series.
 */
export function procedureOf({ qualifiers, source }: Procedure): string {
  const origin = source === undefined ? '' : `@${escaped(source)}`;
  const procedure = qualifiers.map(escaped).join(';') + origin;
  return procedure === DEFAULT_PROCEDURE ? `\\${procedure}` : procedure || DEFAULT_PROCEDURE;
}

export function escaped(id: string): string {
  return id.replace(/[\\;@]/g, '\\$&');
}

export function parseProcedure(procedure: string): Procedure {
  if (procedure === DEFAULT_PROCEDURE) return { qualifiers: [] };
  const qualifiers = [''];
  let source: string | undefined;
  for (const [token] of procedure.matchAll(/\\?./gs)) {
    const character = token.slice(-1);
    if (source !== undefined) source += character;
    else if (token === '@') source = '';
    else if (token === ';') qualifiers.push('');
    else qualifiers[qualifiers.length - 1] += character;
  }
  return {
    qualifiers: qualifierSet(qualifiers.filter(Boolean)),
    source: source === '' ? undefined : source,
  };
}
