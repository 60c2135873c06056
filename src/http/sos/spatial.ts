import { quote } from '../../errors/faults.ts';
import type { Place } from '../../formats/writing.ts';
import { parseDecimal } from '../../formats/xml/values.ts';
import { invalidValue, missingValue } from './exceptions.ts';
import type { Parameters } from './parameters.ts';

export interface Box {
  readonly south: number;
  readonly west: number;
  readonly north: number;
  readonly east: number;
}

const SHAPE = /(^|[:/])shape$/;
const LATITUDE_FIRST = /\bEPSG\b.*\b4326$/i;
const LONGITUDE_FIRST = /\bCRS:?84$/i;

/** Whether a place is in any box of `spatialFilter`. Without a filter, every place is. */
export function areaOf(parameters: Parameters): (place: Place) => boolean {
  const boxes = parameters.get('spatialFilter')?.map(parseBox);
  return ({ latitude = NaN, longitude = NaN }) =>
    boxes?.some(
      ({ south, west, north, east }) =>
        latitude >= south && latitude <= north && longitude >= west && longitude <= east,
    ) ?? true;
}

/** The smallest box around the places that have a position. */
export function boxAround(places: readonly Place[]): Box | undefined {
  let box: Box | undefined;
  for (const { latitude, longitude } of places) {
    if (latitude === undefined || longitude === undefined) continue;
    box = {
      south: Math.min(latitude, box?.south ?? latitude),
      west: Math.min(longitude, box?.west ?? longitude),
      north: Math.max(latitude, box?.north ?? latitude),
      east: Math.max(longitude, box?.east ?? longitude),
    };
  }
  return box;
}

function parseBox(text: string): Box {
  const [reference, ...items] = text.split(',').map((item) => item.trim());
  if (reference === '') throw missingValue('ValueReference');
  if (!SHAPE.test(reference)) {
    throw invalidValue('ValueReference', `${quote(reference)} is no position. Use sams:shape.`);
  }
  const [low1 = NaN, low2 = NaN, high1 = NaN, high2 = NaN] = items.map(parseDecimal);
  if (!(low1 <= high1 && low2 <= high2) || items.length > 5) {
    const form = 'Give minLat,minLon,maxLat,maxLon, and optionally the reference system.';
    throw invalidValue('spatialFilter', `${quote(items.join(','))} is not a box. ${form}`);
  }
  const system = items.at(4)?.slice(0, 200) ?? 'EPSG:4326';
  if (LATITUDE_FIRST.test(system)) return { south: low1, west: low2, north: high1, east: high2 };
  if (LONGITUDE_FIRST.test(system)) return { west: low1, south: low2, east: high1, north: high2 };
  throw invalidValue('spatialFilter', `${quote(system)} is not supported. Use EPSG:4326 or CRS84.`);
}
