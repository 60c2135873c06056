import { quote } from '../../errors/faults.ts';
import { attribute, child, descendant, type Element } from '../../formats/xml/elements.ts';
import { invalidRequest, invalidValue, missingValue } from './exceptions.ts';
import { nameOf, unsupportedFilter, type Pair } from './parameters.ts';

/** The operation's element: the root, or what a SOAP envelope holds. */
export function operationIn(root: Element): Element {
  if (root.name !== 'Envelope') return root;
  const held = child(root, 'Body')?.children ?? [];
  if (held.length !== 1) throw invalidRequest('The SOAP Body must hold exactly one request.');
  return held[0];
}

/** What the same request would say in a URL. Names are local, since FEWS has its own namespace. */
export function pairsOf(operation: Element): Pair[] {
  const stated = ['service', 'version'].flatMap((name): Pair[] => {
    const value = operation.attributes[name];
    return value === undefined ? [] : [[name, value]];
  });
  return [['request', operation.name], ...stated, ...operation.children.flatMap(pairsIn)];
}

function pairsIn(element: Element): Pair[] {
  const { name, children } = element;
  if (name === 'observation') return [];
  if (nameOf(name) === undefined && isFilter(element)) throw unsupportedFilter(name);
  if (children.length === 0) return [[name, textOf(element)]];
  if (name === 'temporalFilter') return children.map((filter) => [name, temporalText(filter)]);
  if (name === 'spatialFilter') return children.map((filter) => [name, spatialText(filter)]);
  return children.map((item) => [name, textOf(item)]);
}

function isFilter(element: Element): boolean {
  return ['ValueReference', 'PropertyName'].some((name) => descendant(element, name));
}

/** Space around an id may be part of it, unless it is only the document's layout. */
function textOf(element: Element): string {
  const text = /[\n\r\t]/.test(element.text) ? element.text.trim() : element.text;
  return text || (attribute(element, 'href') ?? '');
}

function temporalText(filter: Element): string {
  const reference = child(filter, 'ValueReference')?.text.trim() ?? '';
  const period = child(filter, 'TimePeriod');
  const instant = child(filter, 'TimeInstant', 'timePosition');
  if (filter.name === 'TEquals' && instant) return `${reference},${timeText(instant)}`;
  if (filter.name === 'During' && period) {
    const ends = ['begin', 'end'].map(
      (end) => child(period, `${end}Position`) ?? child(period, end, 'TimeInstant', 'timePosition'),
    );
    return `${reference},${ends.map(timeText).join('/')}`;
  }
  const known = 'Use During with a TimePeriod, or TEquals with a TimeInstant.';
  throw invalidValue('temporalFilter', `This ${quote(filter.name)} is not supported. ${known}`);
}

function timeText(position: Element | undefined): string {
  const text = attribute(position, 'indeterminatePosition') ?? position?.text.trim() ?? '';
  if (text === '') throw missingValue('temporalFilter');
  if (/[,/]/.test(text)) throw invalidValue('temporalFilter', `${quote(text)} is not one time.`);
  return text;
}

function spatialText(filter: Element): string {
  const envelope = filter.name === 'BBOX' ? child(filter, 'Envelope') : undefined;
  const corners = ['lowerCorner', 'upperCorner'].map(
    (name) => child(envelope, name)?.text.trim().split(/\s+/) ?? [],
  );
  if (corners.some(({ length }) => length !== 2)) {
    const known = 'Use BBOX with an Envelope whose corners have two numbers each.';
    throw invalidValue('spatialFilter', `This ${quote(filter.name)} is not supported. ${known}`);
  }
  const reference = child(filter, 'ValueReference')?.text.trim() ?? 'sams:shape';
  return [reference, ...corners.flat(), attribute(envelope, 'srsName') ?? []].flat().join(',');
}
