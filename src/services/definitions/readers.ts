import { quote } from '../../errors/faults.ts';
import { inputsOf, type InputNeed } from '../../hydro/reservoir/inputs.ts';
import type { Reservoir } from '../../hydro/reservoir/schema.ts';
import type { SeriesKey } from '../../hydro/series/identity.ts';
import { definitionsById } from '../../store/definitions.ts';
import type { View } from '../../store/view.ts';
import { RESERVOIRS } from './kinds.ts';

export type PlacedSelector = InputNeed['selector'] & { readonly location: string };

/** An input of the reservoir at one location. */
export interface PlacedInput extends InputNeed {
  readonly selector: PlacedSelector;
}

export function placedInputs(location: string, reservoir: Reservoir): PlacedInput[] {
  return inputsOf(reservoir).map((need) => ({
    ...need,
    selector: { ...need.selector, location: need.selector.location ?? location },
  }));
}

/** An input matches its qualifiers exactly, and any source unless it names one. */
export function selects(selector: PlacedSelector, series: SeriesKey): boolean {
  return (
    selector.location === series.location &&
    selector.parameter === series.parameter &&
    selector.qualifiers.join('\n') === series.qualifiers.join('\n') &&
    (selector.source === undefined || selector.source === (series.source ?? null))
  );
}

/** Names the reservoirs that have an input for which `reads` holds. */
export async function reservoirsReading(
  view: View,
  reads: (selector: PlacedSelector) => boolean,
): Promise<string[]> {
  return [...(await definitionsById(view, RESERVOIRS))].flatMap(([id, reservoir]) => {
    const input = placedInputs(id, reservoir).find(({ selector }) => reads(selector));
    return input ? `the reservoir ${quote(id)} (${input.path})` : [];
  });
}
