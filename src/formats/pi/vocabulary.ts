import type { Interpolation } from '../../hydro/series/identity.ts';
import { DAY } from '../../hydro/time/calendar.ts';
import type { Duration } from '../../hydro/time/duration.ts';

export const PI_VERSION = '1.34';
export const PI_NAMESPACE = 'http://www.wldelft.nl/fews/PI';

/** PI has only three types. Each alone stands for the first interpolation that has it. */
export const PI_TYPES: Record<Interpolation, string> = {
  instant: 'instantaneous',
  step: 'instantaneous',
  min: 'instantaneous',
  max: 'instantaneous',
  mean: 'mean',
  total: 'accumulative',
};

/** Begins the key of each property that holds what a header cannot, as in `forebay.step`. */
export const OWN = 'forebay.';

/** The module instance of a series without a source, for clients that need one. */
export const NO_MODULE = `${OWN}none`;

/** The step that a header's fixed length stands for. */
export function stepOfLength(length: number): Duration {
  return length % DAY === 0
    ? { months: 0, days: length / DAY, milliseconds: 0 }
    : { months: 0, days: 0, milliseconds: length };
}
