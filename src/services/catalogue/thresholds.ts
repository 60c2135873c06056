import { z } from 'zod';
import { Id } from '../../hydro/series/identity.ts';
import type { Kind } from '../../store/definitions.ts';

export const Thresholds = z
  .array(
    z.strictObject({
      name: Id,
      value: z.number().describe("In the parameter's unit"),
      severity: z
        .union([z.int().min(0), Id])
        .optional()
        .describe('A rank from 0 up, or a word'),
    }),
  )
  .max(100)
  .refine(
    (thresholds) => new Set(thresholds.map(({ name }) => name)).size === thresholds.length,
    'Give each threshold a name of its own.',
  );
export type Thresholds = z.infer<typeof Thresholds>;

/** Kept under the series' id and apart from its settings, so that computed series can have them. */
export const THRESHOLDS: Kind<Thresholds> = 'thresholds';
