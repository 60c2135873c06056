import { Readable } from 'node:stream';
import { NAMESPACES } from '../../formats/waterml/namespaces.ts';
import { xml, XML_DECLARATION, type Xml } from '../../formats/xml/template.ts';
import { formatTime } from '../../hydro/time/iso.ts';
import type { Window } from '../../hydro/time/window.ts';
import type { Answer } from './call.ts';
import { notAmong } from './exceptions.ts';
import { optional, type Parameters } from './parameters.ts';

export const XML_TYPE = 'application/xml';
export const JSON_TYPE = 'application/json';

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
