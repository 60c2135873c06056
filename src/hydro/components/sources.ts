import { z } from 'zod';
import { Id } from '../series/identity.ts';

export const Selector = z.strictObject({
  location: Id.optional().describe("Where the series is. Default: the reservoir's own location"),
  parameter: Id.optional().describe('Default: the usual parameter of this input'),
  qualifiers: z
    .array(Id)
    .max(32)
    .optional()
    .describe("Matched exactly. Default: none, or a component's id if `parameter` is left out too"),
  source: Id.nullable()
    .optional()
    .describe('`null` for none. Default: any, as long as only one has the series'),
});
export type Selector = z.infer<typeof Selector>;

/** What a computation needs a series to measure. */
export interface Quantity {
  readonly unit: string;
  /** For a rate: the unit of its amount. A series of totals can then serve too. */
  readonly totalUnit?: string;
}

export const LENGTH: Quantity = { unit: 'm' };
export const VOLUME: Quantity = { unit: 'm3' };
export const FLOW: Quantity = { unit: 'm3/s', totalUnit: 'm3' };

/** A series that a component reads for itself. */
export interface OwnSeries {
  /** The component's field that holds the selector. */
  readonly field: string;
  readonly selector: Selector | undefined;
  readonly usualParameter: string;
  readonly quantity: Quantity;
}

/** Where a component's input comes from: one of the reservoir's series, or one of its own. */
export type Source = 'level' | 'tailwater' | OwnSeries;
