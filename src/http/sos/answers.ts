import { Readable } from 'node:stream';
import { NAMESPACES } from '../../formats/waterml/namespaces.ts';
import { DEFINITIONS } from '../../formats/waterml/vocabulary.ts';
import { attributes, xml, XML_DECLARATION, type Xml } from '../../formats/xml/template.ts';
import { formatTime } from '../../hydro/time/iso.ts';
import type { Window } from '../../hydro/time/window.ts';
import type { Answer } from './call.ts';
import { notAmong } from './exceptions.ts';
import { optional, type Parameters } from './parameters.ts';

export const XML_TYPE = 'application/xml';
export const JSON_TYPE = 'application/json';
export const LATITUDE_LONGITUDE = `${DEFINITIONS}/crs/EPSG/0/4326`;

const KNOWN = { ...NAMESPACES, wfs: 'http://www.opengis.net/wfs/2.0' };
const SCHEMAS = {
  sos: 'sos/2.0/sos.xsd',
  swes: 'swes/2.0/swes.xsd',
  ows: 'ows/1.1.0/owsAll.xsd',
  wml2: 'waterml/2.0/waterml2.xsd',
  sml: 'sensorML/2.0/sensorML.xsd',
};

/** For a root's start tag: declares the prefixes, and says where the schemas of `located` are. */
export function declarations(
  located: readonly (keyof typeof SCHEMAS)[],
  others: readonly (keyof typeof KNOWN)[] = [],
): Xml {
  const prefixes = [...located, ...others, 'xsi' as const];
  const schemas = located.map((key) => `${KNOWN[key]} http://schemas.opengis.net/${SCHEMAS[key]}`);
  return attributes({
    ...Object.fromEntries(prefixes.map((prefix) => [`xmlns:${prefix}`, KNOWN[prefix]])),
    'xsi:schemaLocation': schemas.join(' ') || undefined,
  });
}

export function timePeriod(id: string, { from, to }: Window): Xml {
  return xml`<gml:TimePeriod gml:id="${id}"><gml:beginPosition>${formatTime(from)}</gml:beginPosition><gml:endPosition>${formatTime(to)}</gml:endPosition></gml:TimePeriod>`;
}

export function periodJson(period: Window | undefined): { from?: string; to?: string } {
  return period ? { from: formatTime(period.from), to: formatTime(period.to) } : {};
}

export function xmlAnswer(root: Xml, mediaType = XML_TYPE): Answer {
  return textAnswer(xml`${XML_DECLARATION}\n${root}`.text, mediaType);
}

export function jsonAnswer(body: object): Answer {
  return textAnswer(JSON.stringify(body), JSON_TYPE);
}

function textAnswer(text: string, mediaType: string): Answer {
  return { mediaType, output: Readable.from([Buffer.from(`${text}\n`)]) };
}

/** For operations that have one XML and one JSON form. */
export function wantsJson(parameters: Parameters): boolean {
  const format = optional(parameters, 'responseFormat')?.trim() ?? XML_TYPE;
  if (['json', JSON_TYPE].includes(format)) return true;
  const xmlNames = ['xml', 'waterml2', XML_TYPE, 'text/xml', NAMESPACES.om, NAMESPACES.wml2];
  if (xmlNames.includes(format)) return false;
  throw notAmong('responseFormat', format, [XML_TYPE, JSON_TYPE]);
}
