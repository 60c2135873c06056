import type { Balance } from '../../hydro/reservoir/rows.ts';
import type { Method } from '../../hydro/reservoir/schema.ts';
import type { ForecastKey } from '../../hydro/series/identity.ts';
import type { Zone } from '../../hydro/time/zone.ts';

/** A water balance on its way out as a table. */
export interface BalanceDocument {
  /** Undefined for a reservoir that came with the request and has no id. */
  readonly reservoir: string | undefined;
  /** Empty for the balance of the observed record. */
  readonly forecast: ForecastKey;
  readonly method: Method;
  readonly components: readonly string[];
  /** Those known before any row is computed. */
  readonly warnings: readonly string[];
  /** The rows in rising time. Can be gone through once. */
  readonly pieces: AsyncIterable<Balance>;
  readonly zone?: Zone;
}

/** The numbers of a row that come before its components: name, unit and column. */
export const QUANTITIES = [
  ['interval', 's', 'intervals'],
  ['level', 'm', 'level'],
  ['storage', 'm3', 'storage'],
  ['storageChange', 'm3', 'storageChange'],
  ['inflow', 'm3/s', 'inflow'],
  ['outflow', 'm3/s', 'outflow'],
  ['loss', 'm3/s', 'loss'],
  ['gain', 'm3/s', 'gain'],
] as const;

/** The quantities, then each component's flow. */
export function columnsOf(balance: Balance): Float64Array[] {
  const flows = balance.components.map(({ flow }) => flow);
  return [...QUANTITIES.map(([, , column]) => balance[column]), ...flows];
}
