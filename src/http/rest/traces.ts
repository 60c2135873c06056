import { z } from 'zod';
import { Interpolation, type TraceKey } from '../../hydro/series/identity.ts';
import { formatTime } from '../../hydro/time/iso.ts';

// How answers name a series or one of its traces.

export const Moment = z.string().meta({ format: 'date-time' });

export const seriesFields = {
  location: z.string(),
  parameter: z.string(),
  qualifiers: z.array(z.string()),
  source: z.string().optional(),
};

export const settingFields = {
  unit: z.string().optional().describe('The unit in which the values are stored'),
  interpolation: Interpolation,
  step: z.string().optional(),
};

export const Trace = z.object({
  ...seriesFields,
  issuedAt: Moment.optional(),
  ensemble: z.string().optional(),
  member: z.string().optional(),
});

export const WriteId = z.int().nullable().describe('Its id in the log. Null if nothing changed');

export function traceJson(key: TraceKey): z.infer<typeof Trace> {
  const { location, parameter, qualifiers, source, issuedAt, ensemble, member } = key;
  const issued = issuedAt === undefined ? undefined : formatTime(issuedAt);
  return {
    location,
    parameter,
    qualifiers: [...qualifiers],
    source,
    issuedAt: issued,
    ensemble,
    member,
  };
}
