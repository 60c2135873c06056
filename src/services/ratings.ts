import { periodOf } from '../hydro/components/define.ts';
import { behaviourOf, type Component } from '../hydro/components/registry.ts';
import { curvesOf, type Curve } from '../hydro/reservoir/curves.ts';
import { outletsOf } from '../hydro/reservoir/outlets.ts';
import type { Reservoir } from '../hydro/reservoir/schema.ts';
import { MIN_TIME } from '../hydro/time/calendar.ts';
import { definitionsById } from '../store/definitions.ts';
import type { View } from '../store/view.ts';
import { requireDefinition } from './definitions/collection.ts';
import { LOCATIONS, RESERVOIRS } from './definitions/kinds.ts';

/** The flow of a reservoir's ungated outlets by its level, while the same of them are in force. */
export interface Rating {
  readonly location: string;
  readonly name?: string;
  readonly from: number;
  /** Infinity while it lasts. */
  readonly until: number;
  readonly outlets: readonly string[];
  /** In m, rising, and close enough to interpolate linearly. */
  readonly level: Float64Array;
  /** In m3/s. */
  readonly discharge: Float64Array;
}

type Ungated = Component & { readonly elevation: number };

const ROWS_PER_CREST = 50;
/** How far a table goes above the highest crest where no storage curve does, m. */
const USUAL_HEAD = 5;

/** Of all reservoirs, or of those at these locations. */
export async function ratings(view: View, locations?: readonly string[]): Promise<Rating[]> {
  const known = await definitionsById(view, LOCATIONS, locations ?? []);
  const unknown = locations?.find((id) => !known.has(id));
  if (unknown !== undefined) await requireDefinition(view, LOCATIONS, unknown);
  const reservoirs = await definitionsById(view, RESERVOIRS, locations);
  return [...reservoirs].flatMap(([location, reservoir]) => ratingsOf(location, reservoir));
}

function ratingsOf(location: string, { name, components, storageCurves }: Reservoir): Rating[] {
  const ungated = components.filter(isUngated);
  const curves = curvesOf(storageCurves);
  const changes = rising(ungated.flatMap((component) => Object.values(periodOf(component))));
  return changes.slice(1).flatMap((until, i) => {
    const inForce = ungated.filter((component) => {
      const period = periodOf(component);
      return period.from <= changes[i] && until <= period.until;
    });
    if (inForce.length === 0) return [];
    const from = Math.max(changes[i], MIN_TIME);
    const level = levelsFor(inForce, curves);
    const discharge = dischargeAt(level, inForce, from, curves);
    const outlets = outletsOf(inForce).map(({ id }) => id);
    return { location, name, from, until, outlets, level, discharge };
  });
}

function isUngated(component: Component): component is Ungated {
  const inputs = Object.values(behaviourOf(component).reads(component)).filter(Boolean);
  const needsOnlyLevel = inputs.every((input) => input === 'level');
  return needsOnlyLevel && component.role === 'release' && 'elevation' in component;
}

/** Rows lie closest just above each crest, where the flow bends most. */
function levelsFor(outlets: readonly Ungated[], curves: readonly Curve[]): Float64Array {
  const crests = rising(outlets.map(({ elevation }) => elevation));
  const ends = curves.flatMap(({ level }) => [level[0], level[level.length - 1]]);
  const highest = crests[crests.length - 1];
  const top = ends.some((end) => end > highest) ? Math.max(...ends) : highest + USUAL_HEAD;
  const between = crests.flatMap((crest, i) =>
    Array.from({ length: ROWS_PER_CREST - 1 }, (_, row) => {
      const head = ((crests.at(i + 1) ?? top) - crest) * ((row + 1) / ROWS_PER_CREST) ** 2;
      return Number((crest + head).toFixed(4));
    }),
  );
  return Float64Array.from(rising([Math.min(crests[0], ...ends), ...crests, ...between, top]));
}

function dischargeAt(
  level: Float64Array,
  components: readonly Component[],
  time: number,
  curves: readonly Curve[],
): Float64Array {
  const setting = { times: level.map(() => time), curves };
  const total = new Float64Array(level.length);
  for (const component of components) {
    const flow = behaviourOf(component).discharge(component, { level }, setting);
    const bays = component.bays?.length ?? 1;
    for (let i = 0; i < total.length; i++) total[i] += bays * flow[i];
  }
  return total;
}

function rising(numbers: readonly number[]): number[] {
  return [...new Set(numbers)].sort((a, b) => a - b);
}
