import type { Interpolation } from '../../hydro/series/identity.ts';

export const DEFINITIONS = 'http://www.opengis.net/def';

export const LATITUDE_LONGITUDE = `${DEFINITIONS}/crs/EPSG/0/4326`;

/** Begins the name of whatever WaterML has no place for, as in `urn:forebay:source`. */
export const OWN = 'urn:forebay:';

export const INTERPOLATION_TYPES: Record<Interpolation, { name: string; title: string }> = {
  instant: { name: 'Continuous', title: 'Instantaneous' },
  step: { name: 'ConstSucc', title: 'Constant in succeeding interval' },
  mean: { name: 'AveragePrec', title: 'Average in preceding interval' },
  total: { name: 'TotalPrec', title: 'Preceding total' },
  min: { name: 'MinPrec', title: 'Minimum in preceding interval' },
  max: { name: 'MaxPrec', title: 'Maximum in preceding interval' },
};

/** The quality of each flag. A quality alone stands for the first flag that has it. */
export const QUALITIES: readonly string[] = [
  'good',
  'good',
  'estimate',
  'suspect',
  'suspect',
  'suspect',
  'poor',
  'poor',
  'poor',
  'missing',
];

/** A unit as `uom code` can hold it. */
export function unitCode(unit: string): string {
  return unit.replace(/[\s:]/g, '_');
}
