import { quote } from '../../errors/faults.ts';
import { behaviourOf, type Component } from '../components/registry.ts';
import {
  LENGTH,
  VOLUME,
  type OwnSeries,
  type Quantity,
  type Selector,
} from '../components/sources.ts';
import { qualifierSet } from '../series/identity.ts';
import { curvesOf, type Curve } from './curves.ts';
import { outletsOf, type Outlet } from './outlets.ts';
import type { Reservoir } from './schema.ts';

/** A series that the balance reads. */
export interface InputNeed {
  /** Its name among the inputs of `computeBalance`. */
  readonly key: string;
  /** The field that selects it, for messages: `components[1].input`. */
  readonly path: string;
  /** Without a location it means the reservoir's own. `qualifiers` is sorted. */
  readonly selector: {
    readonly location?: string;
    readonly parameter: string;
    readonly qualifiers: readonly string[];
    /** Null selects the series that has none, and undefined any. */
    readonly source?: string | null;
  };
  readonly quantity: Quantity;
  /** Whether it is normal for no such series to exist. */
  readonly optional: boolean;
}

/** The input whose usable points are the balance's rows. */
export function readingsKey({ storageCurves }: Reservoir): 'level' | 'storage' {
  return storageCurves.length > 0 ? 'level' : 'storage';
}

export function inputsOf(reservoir: Reservoir): InputNeed[] {
  const ofOutlets = outletsOf(reservoir.components).flatMap((outlet) => [
    ...outletInputs(reservoir, outlet).values(),
  ]);
  const readings = reservoirInput(reservoir, readingsKey(reservoir));
  const needs = new Map([readings, ...ofOutlets].map((need) => [need.key, need]));
  // The rows show the level even where nothing is computed from it.
  if (!needs.has('level')) {
    const optional = !reservoir.inputs.level;
    needs.set('level', { ...reservoirInput(reservoir, 'level'), optional });
  }
  return [...needs.values()];
}

/** What an outlet reads, by the names that its type gives them. */
export function outletInputs(reservoir: Reservoir, outlet: Outlet): Map<string, InputNeed> {
  const needs = new Map<string, InputNeed>();
  const sources = behaviourOf(outlet.component).reads(outlet.component);
  for (const [name, source] of Object.entries(sources)) {
    if (typeof source === 'string') needs.set(name, reservoirInput(reservoir, source));
    else if (source) needs.set(name, ownInput(outlet, name, source));
  }
  return needs;
}

function reservoirInput({ inputs }: Reservoir, key: keyof Reservoir['inputs']): InputNeed {
  return {
    key,
    path: `inputs.${key}`,
    selector: completed(inputs[key], key, inputs[key]?.qualifiers ?? []),
    quantity: key === 'storage' ? VOLUME : LENGTH,
    optional: key === 'tailwater' && !inputs.tailwater,
  };
}

function ownInput({ id, index, bay }: Outlet, name: string, series: OwnSeries): InputNeed {
  const { field, selector, usualParameter, quantity } = series;
  const stated = selector?.qualifiers ?? [];
  const namesSeries = selector?.parameter !== undefined || selector?.qualifiers !== undefined;
  // Bays share a selector, so only their ids can tell their series apart.
  const qualifiers = namesSeries && bay === undefined ? stated : [...stated, id];
  return {
    key: `${name}:${id}`,
    path: `components[${index}].${field}`,
    selector: completed(selector, usualParameter, qualifiers),
    quantity,
    optional: false,
  };
}

function completed(
  selector: Selector | undefined,
  usualParameter: string,
  qualifiers: readonly string[],
): InputNeed['selector'] {
  const parameter = selector?.parameter ?? usualParameter;
  return { ...selector, parameter, qualifiers: qualifierSet(qualifiers) };
}

/** The ids of the balance's flows, in order, with each bay for itself. */
export function outletIds({ components }: Reservoir): string[] {
  return outletsOf(components).map(({ id }) => id);
}

/** The warnings that go with every result, whatever the data. */
export function reservoirWarnings({ components, storageCurves }: Reservoir): string[] {
  const curves = curvesOf(storageCurves);
  return components.flatMap((component) =>
    [behaviourOf(component).warning?.(component), outOfReach(component, curves)]
      .filter((warning) => warning !== undefined)
      .map((warning) => `Component ${quote(component.id)} ${warning}`),
  );
}

/** An outlet whose elevation was given in feet would otherwise just stay dry. */
function outOfReach(component: Component, curves: readonly Curve[]): string | undefined {
  if (!('elevation' in component) || curves.length === 0) return undefined;
  const top = Math.max(...curves.map(({ level }) => level[level.length - 1]));
  const bottom = Math.min(...curves.map(({ level }) => level[0]));
  if (component.elevation <= top + (top - bottom)) return undefined;
  return `is at ${component.elevation} m, far above the storage curve's top of ${top} m, so it never flows. Components are in metres, whatever the curve's unit.`;
}
