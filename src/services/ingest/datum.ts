import { FaultList } from '../../errors/faults.ts';
import { gathering } from '../../formats/drafts.ts';
import type { SeriesDraft } from '../../formats/reading.ts';
import { rescale } from '../../hydro/units/rescale.ts';
import { datumOf } from '../datum.ts';
import type { Location, Parameter } from '../definitions/kinds.ts';

/** Turns absolute heights into heights above the gauge datum, for parameters that use one. */
export function aboveDatum(
  drafts: readonly SeriesDraft[],
  locations: ReadonlyMap<string, Location>,
  parameters: ReadonlyMap<string, Parameter>,
): SeriesDraft[] {
  const faults = new FaultList();
  const shifted = drafts.map((draft) => {
    if (!parameters.get(draft.parameter)?.usesDatum) return draft;
    const datum = gathering(faults, () => datumOf(draft, locations.get(draft.location)?.elevation));
    const values = rescale(draft.points.values, 1, -(datum ?? 0));
    return { ...draft, points: { ...draft.points, values } };
  });
  faults.throwIfAny();
  return shifted;
}
