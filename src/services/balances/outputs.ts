import { outletIds } from '../../hydro/reservoir/inputs.ts';
import type { Balance } from '../../hydro/reservoir/rows.ts';
import type { Method, Negatives, Reservoir } from '../../hydro/reservoir/schema.ts';
import type { Interpolation, SeriesKey } from '../../hydro/series/identity.ts';
import type { Points } from '../../hydro/series/points.ts';
import type { Stepping } from '../../hydro/time/stepping.ts';
import type { Zone } from '../../hydro/time/zone.ts';

/** What decides a balance's rows, apart from the reservoir and its data. */
export interface Shape {
  readonly step?: Stepping;
  /** The calendar of a `step` that has none of its own; the reservoir's if undefined. */
  readonly zone?: Zone;
  readonly method: Method;
  readonly negatives: Negatives;
}

/** One column of a balance, served as a series. */
export interface Output extends SeriesKey {
  readonly unit: string;
  interpolation(shape: Shape): Interpolation;
  points(balance: Balance): Points;
}

export const COMPUTED_PARAMETERS = [
  'balance.inflow',
  'balance.outflow',
  'balance.storage',
  'balance.discharge',
] as const;

export function isComputed(parameter: string): boolean {
  return COMPUTED_PARAMETERS.some((computed) => computed === parameter);
}

export function outputsOf(location: string, reservoir: Reservoir): Output[] {
  const [inflow, outflow, storage, discharge] = COMPUTED_PARAMETERS;
  const flow = {
    location,
    qualifiers: [],
    unit: 'm3/s',
    interpolation: ({ method, step }: Shape) =>
      method === 'endpoint' && !step ? 'instant' : 'mean',
  } satisfies Partial<Output>;
  return [
    {
      ...flow,
      parameter: inflow,
      interpolation: () => 'mean',
      points: ({ times, inflow: values, flags }) => ({ times, values, flags }),
    },
    {
      ...flow,
      parameter: outflow,
      points: ({ times, outflow: values, outflowFlags: flags }) => ({ times, values, flags }),
    },
    {
      ...flow,
      parameter: storage,
      unit: 'm3',
      interpolation: () => 'instant',
      points: ({ times, storage: values, storageFlags: flags }) => ({ times, values, flags }),
    },
    ...outletIds(reservoir).map((id, i): Output => ({
      ...flow,
      parameter: discharge,
      qualifiers: [id],
      points: ({ times, components }) => ({
        times,
        values: components[i].flow,
        flags: components[i].flags,
      }),
    })),
  ];
}
