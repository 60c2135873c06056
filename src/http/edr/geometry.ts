import type { Place } from '../../formats/writing.ts';

/** Degrees east and north. */
export interface Position {
  readonly longitude: number;
  readonly latitude: number;
}

/** Closed rings: the outline, then the holes. */
export type Polygon = readonly (readonly Position[])[];

/** A box whose west lies east of its east crosses the 180th meridian. */
export type Box = readonly [west: number, south: number, east: number, north: number];

export type Located = Place & Position;

const MEAN_EARTH_RADIUS = 6_371_008.8;
const RADIAN = Math.PI / 180;

export function isLocated<Some extends Place>(place: Some): place is Some & Position {
  return place.longitude !== undefined && place.latitude !== undefined;
}

/** Metres along the great circle, by the haversine formula. */
export function distance(a: Position, b: Position): number {
  const haversine = (degrees: number): number => Math.sin((degrees * RADIAN) / 2) ** 2;
  const parallels = Math.cos(a.latitude * RADIAN) * Math.cos(b.latitude * RADIAN);
  const sum = haversine(b.latitude - a.latitude) + parallels * haversine(b.longitude - a.longitude);
  return 2 * MEAN_EARTH_RADIUS * Math.asin(Math.sqrt(Math.min(sum, 1)));
}

/** The nearest place, with any others that are just as near. */
export function nearest(places: readonly Located[], to: Position): Located[] {
  const distances = places.map((place) => distance(place, to));
  const least = distances.reduce((a, b) => Math.min(a, b), Infinity);
  return places.filter((_, i) => distances[i] === least);
}

export function inBox({ longitude, latitude }: Position, [west, south, east, north]: Box): boolean {
  const [fromWest, toEast] = [longitude >= west, longitude <= east];
  const inLongitude = west <= east ? fromWest && toEast : fromWest || toEast;
  return inLongitude && latitude >= south && latitude <= north;
}

/** The box around all the positions, or the whole world if there are none. */
export function boxAround(positions: readonly Position[]): Box {
  if (positions.length === 0) return [-180, -90, 180, 90];
  return positions.reduce<Box>(
    ([west, south, east, north], { longitude, latitude }) => [
      Math.min(west, longitude),
      Math.min(south, latitude),
      Math.max(east, longitude),
      Math.max(north, latitude),
    ],
    [180, 90, -180, -90],
  );
}

/** Edges are straight in longitude and latitude, and belong to the polygon. */
export function inPolygon(position: Position, [outline, ...holes]: Polygon): boolean {
  return (
    sideOf(position, outline) !== 'outside' &&
    holes.every((hole) => sideOf(position, hole) !== 'inside')
  );
}

/** Counts the edges that a ray towards the east crosses. */
function sideOf(position: Position, ring: readonly Position[]): 'inside' | 'edge' | 'outside' {
  const { longitude: x, latitude: y } = position;
  let inside = false;
  for (let i = 1; i < ring.length; i++) {
    const [ax, ay] = [ring[i - 1].longitude - x, ring[i - 1].latitude - y];
    const [bx, by] = [ring[i].longitude - x, ring[i].latitude - y];
    const cross = ax * by - bx * ay;
    if (cross === 0 && ax * bx <= 0 && ay * by <= 0) return 'edge';
    if (ay > 0 !== by > 0 && cross > 0 === by > ay) inside = !inside;
  }
  return inside ? 'inside' : 'outside';
}
