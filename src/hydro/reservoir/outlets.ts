import type { Component } from '../components/registry.ts';

/** A component, or one bay of it: the thing that has a flow. */
export interface Outlet {
  readonly id: string;
  readonly component: Component;
  /** The component's place in the reservoir's list. */
  readonly index: number;
  /** The bay's place in the component's list. */
  readonly bay?: number;
}

export function outletsOf(components: readonly Component[]): Outlet[] {
  return components.flatMap(
    (component, index) =>
      component.bays?.map((name, bay) => ({
        id: `${component.id}.${name}`,
        component,
        index,
        bay,
      })) ?? { id: component.id, component, index },
  );
}
