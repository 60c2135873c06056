import { z } from 'zod';
import { checkedText } from '../../errors/validate.ts';
import { periodOf } from '../components/define.ts';
import { indexFrom } from '../series/points.ts';
import { TimeText } from '../time/schemas.ts';
import { converter } from '../units/convert.ts';

const MOST_POINTS = 200_000;

function unitLike(si: string, expected: string): z.ZodDefault<z.ZodString> {
  return checkedText((unit) => converter(unit, si), expected).default(si);
}

export const StorageCurve = z
  .strictObject({
    validFrom: TimeText.optional().describe('When the curve takes over. Default: from the start'),
    level: z.array(z.number()).min(2).max(MOST_POINTS).describe('Levels, strictly rising'),
    storage: z.array(z.number()).describe('The storage at each level. It never falls'),
    area: z.array(z.number().nonnegative()).optional().describe('The surface area at each level'),
    levelUnit: unitLike('m', 'a unit of length, such as m or ft').describe('The unit of `level`'),
    storageUnit: unitLike('m3', 'a unit of volume, such as m3, hm3 or acre-ft').describe(
      'The unit of `storage`',
    ),
    areaUnit: unitLike('m2', 'a unit of area, such as m2, km2 or acre').describe(
      'The unit of `area`',
    ),
  })
  .superRefine(({ level, storage, area }, context) => {
    const refuse = (path: PropertyKey[], message: string): void => {
      context.addIssue({ code: 'custom', path, message });
    };
    for (const [field, column] of Object.entries({ storage, area })) {
      if (!column || column.length === level.length) continue;
      refuse([field], `It has ${column.length} values, but level has ${level.length}.`);
    }
    const stall = level.findIndex((value, i) => i > 0 && value <= level[i - 1]);
    if (stall > 0) {
      refuse(
        ['level', stall],
        `Levels must rise, but ${level[stall]} follows ${level[stall - 1]}.`,
      );
    }
    const fall = storage.findIndex((value, i) => i > 0 && value < storage[i - 1]);
    if (fall > 0 && fall < level.length) {
      const [before, after] = [fall - 1, fall].map((i) => `${storage[i]} at level ${level[i]}`);
      refuse(['storage', fall], `Storage must not fall, but goes from ${before} to ${after}.`);
    }
  });
type StorageCurve = z.infer<typeof StorageCurve>;

export const Lookup = z.enum(['linear', 'nearest', 'exact']);
export type Lookup = z.infer<typeof Lookup>;

/** A storage curve in SI units. */
export interface Curve {
  /** −∞ if it has always been in force. */
  readonly validFrom: number;
  readonly level: Float64Array;
  readonly storage: Float64Array;
  readonly area?: Float64Array;
}

/** The curves in SI units, oldest first. */
export function curvesOf(definitions: readonly StorageCurve[]): Curve[] {
  return definitions
    .map((curve) => ({
      validFrom: periodOf(curve).from,
      level: inSi(curve.level, curve.levelUnit, 'm'),
      storage: inSi(curve.storage, curve.storageUnit, 'm3'),
      area: curve.area && inSi(curve.area, curve.areaUnit, 'm2'),
    }))
    .sort((a, b) => a.validFrom - b.validFrom);
}

function inSi(values: readonly number[], unit: string, si: string): Float64Array {
  const convert = converter(unit, si);
  if (!convert) throw new Error(`A curve in ${unit} was not validated.`);
  return convert(Float64Array.from(values));
}

export function isOnCurve({ level }: Curve, height: number): boolean {
  return height >= level[0] && height <= level[level.length - 1];
}

const EXACT_WITHIN = 1e-9;

/** The storage at each of `heights`. It is NaN beyond the curve, never the value at its end. */
export function storagesAt(curve: Curve, lookup: Lookup, heights: Float64Array): Float64Array {
  const { level, storage } = curve;
  const result = new Float64Array(heights.length);
  let upper = 1;
  for (let i = 0; i < result.length; i++) {
    const height = heights[i];
    // A lake moves slowly, so the segment of the height before is nearly always the right one.
    if (!(height > level[upper - 1] && height <= level[upper])) {
      upper = Math.min(Math.max(indexFrom(level, height), 1), level.length - 1);
    }
    const lower = upper - 1;
    const above = height - level[lower];
    const below = level[upper] - height;
    const nearest = above <= below ? lower : upper;
    if (lookup === 'exact') {
      result[i] = Math.abs(height - level[nearest]) <= EXACT_WITHIN ? storage[nearest] : NaN;
    } else if (!(above >= 0 && below >= 0)) result[i] = NaN;
    else if (lookup === 'nearest' || below === 0) result[i] = storage[nearest];
    else result[i] = storage[lower] + (storage[upper] - storage[lower]) * (above / (above + below));
  }
  return result;
}
