import { XMLParser } from 'fast-xml-parser';
import { at, loadAlder, series } from '../../support/alder.ts';

export const SOS = '/sos';
export const FEWS = '/WaterMlService/waterml';
export const OM = 'http://www.opengis.net/om/2.0';
export const WATERML = 'http://www.opengis.net/waterml/2.0';
export const SENSORML = 'http://www.opengis.net/sensorml/2.0';
export const SOAP_12 = 'http://www.w3.org/2003/05/soap-envelope';

/** Alder with a position, two gates and two forecasts, and a rain gauge that has no position. */
export async function loadRiver(server) {
  await server.put('/v1/locations/alder', {
    name: 'Alder Dam',
    latitude: 40.25,
    longitude: -8.125,
  });
  await server.put('/v1/locations/weir', { latitude: -8, longitude: 40, timeZone: '+03:00' });
  await server.put('/v1/locations/planned', { latitude: 41, longitude: -8 });
  await loadAlder(server);
  await server.upload({
    series: [
      series('opening', { '06:00': 0.4, '08:20': 0.6 }, { qualifiers: ['gate.1'] }),
      series('opening', { '06:00': 0.2 }, { qualifiers: ['gate.2'], source: 'scada' }),
      series('inflow', { '07:00': 14, '08:00': 15 }, { issuedAt: at('00:00') }),
      series('inflow', { '08:00': 16, '12:00': 17 }, { issuedAt: at('06:00') }),
      series('level', { '05:00': 1, '06:00': 2, '07:00': null }, { location: 'weir' }),
      series('precipitation', { '07:00': 1.5 }, { location: 'hill', step: 'PT1H' }),
    ],
  });
}

const parser = new XMLParser({
  preserveOrder: true,
  ignoreAttributes: false,
  attributeNamePrefix: '',
  ignoreDeclaration: true,
  parseTagValue: false,
  htmlEntities: true,
});

/** A document as `{name, attributes, text, children}`, with its prefixes. */
export function treeOf(text) {
  const convert = ({ ':@': attributes = {}, ...node }) => {
    const [[name, content]] = Object.entries(node) as [string, object[]][];
    const children = content.filter((each) => !('#text' in each)).map(convert);
    return {
      name,
      attributes,
      text: content.map((each) => each['#text'] ?? '').join(''),
      children,
    };
  };
  return convert(parser.parse(text, true)[0]);
}

export const all = (node, name) =>
  node.name === name ? [node] : node.children.flatMap((child) => all(child, name));
export const texts = (node, name) => all(node, name).map(({ text }) => text);
export const hrefs = (node, name) => all(node, name).map((each) => each.attributes['xlink:href']);
export const names = (node) => node.children.map(({ name }) => name);

/** The values of each observation, as `{'location parameter procedure': values}`. */
export function valuesIn(root) {
  const entries = all(root, 'om:OM_Observation').map((observation) => [
    ['om:featureOfInterest', 'om:observedProperty', 'om:procedure']
      .map((name) => hrefs(observation, name)[0])
      .join(' '),
    texts(observation, 'wml2:value').map((value) => (value === '' ? null : Number(value))),
  ]);
  return Object.fromEntries(entries);
}

function withTree(answer) {
  const isXml = /xml/.test(answer.headers.get('content-type') ?? '') && answer.text !== '';
  const root = isXml ? treeOf(answer.text) : undefined;
  const { exceptionCode, locator } = (root && all(root, 'ows:Exception')[0]?.attributes) ?? {};
  const refusal = [answer.status, exceptionCode, locator];
  return { ...answer, root, refusal, values: root && valuesIn(root) };
}

/** Answers also have their XML as `root`, its `values`, and `[status, code, locator]` as `refusal`. */
export function doorOf(server, path = SOS) {
  const send = async (method, rest, options) =>
    withTree(await server.send(method, path + rest, options));
  const usual = path === SOS ? { service: 'SOS', version: '2.0.0' } : {};
  return {
    raw: (query, options = {}) => send('GET', `?${query}`, options),
    get: (request, query = {}) => send('GET', '', { query: { ...usual, request, ...query } }),
    post: (body, options = {}) => send('POST', '', { body, ...options }),
  };
}

const DECLARED = Object.entries({
  '': 'sos/2.0',
  ':ows': 'ows/1.1',
  ':fes': 'fes/2.0',
  ':gml': 'gml/3.2',
  ':om': 'om/2.0',
  ':wml2': 'waterml/2.0',
})
  .map(([prefix, path]) => `xmlns${prefix}="http://www.opengis.net/${path}"`)
  .concat('xmlns:xlink="http://www.w3.org/1999/xlink"')
  .concat('xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"')
  .join(' ');

/** A request document. `content` is markup, or `{element: text or texts}`. */
export function requestOf(operation, content = {}, attributes = 'service="SOS" version="2.0.0"') {
  const elements = ([name, values]) => [values].flat().map((text) => `<${name}>${text}</${name}>`);
  const inner =
    typeof content === 'string' ? content : Object.entries(content).flatMap(elements).join('\n');
  return `<${operation} ${DECLARED} ${attributes}>${inner}</${operation}>`;
}

export const inSoap = (request, namespace = SOAP_12) =>
  `<e:Envelope xmlns:e="${namespace}"><e:Header/><e:Body>${request}</e:Body></e:Envelope>`;

export const instant = (time) =>
  `<gml:TimeInstant gml:id="t"><gml:timePosition>${time}</gml:timePosition></gml:TimeInstant>`;
export const period = (begin, end) =>
  `<gml:TimePeriod gml:id="p"><gml:beginPosition>${begin}</gml:beginPosition><gml:endPosition>${end}</gml:endPosition></gml:TimePeriod>`;
export const filter = (operator, operand, reference = 'om:phenomenonTime') =>
  `<fes:${operator}><fes:ValueReference>${reference}</fes:ValueReference>${operand}</fes:${operator}>`;
export const envelope = (lower, upper) =>
  `<gml:Envelope><gml:lowerCorner>${lower}</gml:lowerCorner><gml:upperCorner>${upper}</gml:upperCorner></gml:Envelope>`;

/** One `om:OM_Observation`: by default a level of 105.25 m at Alder at 11:00. */
export function measurement({
  type = 'http://www.opengis.net/def/observationType/OGC-OM/2.0/OM_Measurement',
  time = instant(at('11:00')),
  procedure = 'default',
  property = 'level',
  feature = 'alder',
  result = '<om:result xsi:type="gml:MeasureType" uom="cm">10525</om:result>',
} = {}) {
  const featureOfInterest = feature.startsWith('<')
    ? `<om:featureOfInterest>${feature}</om:featureOfInterest>`
    : `<om:featureOfInterest xlink:href="${feature}"/>`;
  return `<om:OM_Observation gml:id="o"><om:type xlink:href="${type}"/>
    <om:phenomenonTime>${time}</om:phenomenonTime><om:procedure xlink:href="${procedure}"/>
    <om:observedProperty xlink:href="${property}"/>${featureOfInterest}${result}
  </om:OM_Observation>`;
}

export const insertion = (observation = measurement(), offering = 'default') =>
  requestOf('InsertObservation', { offering, observation });
