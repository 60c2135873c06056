import type { Polygon, Position } from './geometry.ts';

const NUMBER = String.raw`[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?`;
// A client that encodes twice sends the space between two numbers as a plus.
const PAIR = new RegExp(String.raw`^\s*(${NUMBER})[\s+]+(${NUMBER})\s*$`, 'i');

/** The positions of a POINT or MULTIPOINT. */
export function parsePoints(text: string): Position[] | undefined {
  const { type, body } = tagged(text);
  const points = listOf(body, (item) =>
    positionOf(type === 'POINT' ? item : (inner(item) ?? item)),
  );
  return type === 'MULTIPOINT' || (type === 'POINT' && points?.length === 1) ? points : undefined;
}

/** The polygons of a POLYGON or MULTIPOLYGON. */
export function parsePolygons(text: string): Polygon[] | undefined {
  const { type, body } = tagged(text);
  if (type === 'MULTIPOLYGON') return listOf(body, polygonOf);
  const polygon = type === 'POLYGON' ? polygonOf(body) : undefined;
  return polygon && [polygon];
}

function tagged(text: string): { type: string; body: string } {
  const start = Math.max(text.indexOf('('), 0);
  return { type: text.slice(0, start).trim().toUpperCase(), body: text.slice(start) };
}

function polygonOf(text: string): Polygon | undefined {
  return listOf(text, ringOf);
}

function ringOf(text: string): Position[] | undefined {
  const ring = listOf(text, positionOf);
  if (!ring || ring.length < 4) return undefined;
  const [first, last] = [ring[0], ring[ring.length - 1]];
  return first.longitude === last.longitude && first.latitude === last.latitude ? ring : undefined;
}

function positionOf(text: string): Position | undefined {
  const [, longitude, latitude] = PAIR.exec(text)?.map(Number) ?? [];
  return Math.abs(longitude) <= 180 && Math.abs(latitude) <= 90
    ? { longitude, latitude }
    : undefined;
}

/** What stands between the outer brackets. */
function inner(text: string): string | undefined {
  const trimmed = text.trim();
  return trimmed.startsWith('(') && trimmed.endsWith(')') ? trimmed.slice(1, -1) : undefined;
}

/** `(a, b, …)`, if every item can be read. */
function listOf<Item>(text: string, read: (item: string) => Item | undefined): Item[] | undefined {
  const body = inner(text);
  if (body === undefined) return undefined;
  const items: (Item | undefined)[] = [];
  let start = 0;
  for (let at = 0, depth = 0; at < body.length; at++) {
    if (body[at] === '(') depth++;
    else if (body[at] === ')') depth--;
    else if (body[at] === ',' && depth === 0) {
      items.push(read(body.slice(start, at)));
      start = at + 1;
    }
  }
  items.push(read(body.slice(start)));
  return items.every((item) => item !== undefined) ? items : undefined;
}
