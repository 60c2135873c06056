import type { Duration } from '../time/duration.ts';
import type { Zone } from '../time/zone.ts';
import type { Interpolation } from './identity.ts';
import type { Points } from './points.ts';

/** Points, with what it takes to compute on them. */
export interface TimeSeries {
  readonly points: Points;
  readonly interpolation: Interpolation;
  /** The furthest that a mean, total or extreme reaches back. */
  readonly step?: Duration;
  /** Absent when the values are in SI units. */
  readonly unit?: string;
  /** Whose calendar a `step` of days or months follows. UTC if absent. */
  readonly zone?: Zone;
}
