import { InvalidInput } from '../../errors/refusals.ts';
import type { TraceKey } from '../../hydro/series/identity.ts';
import { deletePoints } from '../../store/blocks/write.ts';
import type { Store, Written } from '../../store/store.ts';
import { findTraces, OBSERVED } from '../../store/traces.ts';
import { storedIds } from '../catalogue/entries.ts';
import { readOnly } from '../catalogue/read-only.ts';
import { select } from '../catalogue/selection.ts';
import { groupBy } from '../group-by.ts';
import { hull, traceChoice, windowsOf, type TraceSelection } from './query.ts';

export interface Removal extends TraceKey {
  readonly removed: number;
}

/**
 * Removes stored points, which stay in the history. Forecasts go only when they are asked for:
 * otherwise each repeat of a request would take the one that had become the latest.
 */
export function removeObservations(
  store: Store,
  selection: TraceSelection,
  actor: string,
): Promise<Written<Removal[]>> {
  const { locations, parameters, qualifiers, sources, filter } = selection;
  if (!(locations ?? parameters ?? qualifiers ?? sources ?? filter)) {
    throw new InvalidInput(
      'Say what to delete: give a location, parameter, qualifier, source or filter.',
    );
  }
  return store.writePoints({ actor, action: 'delete-observations' }, async (write) => {
    const entries = await select(write, selection);
    const named = entries.find((e) => e.kind === 'computed' && parameters?.includes(e.parameter));
    if (named) throw readOnly(named);
    const asksForForecasts = selection.issuedAt ?? selection.ensembles ?? selection.members;
    const choice = asksForForecasts === undefined ? OBSERVED : traceChoice(selection);
    const traces = await findTraces(write, storedIds(entries), choice);
    const tracesOf = groupBy(traces, ({ seriesId }) => String(seriesId));
    const targets = entries.flatMap(({ id, zone, location, parameter, qualifiers, source }) => {
      const window = hull(windowsOf(selection, zone));
      const key = { location, parameter, qualifiers, source };
      return tracesOf.get(id)?.map((trace) => ({ ...key, ...trace, window })) ?? [];
    });
    const counts = await deletePoints(write, targets);
    return targets
      .map((target, i) => ({ ...target, removed: counts[i].removed }))
      .filter(({ removed }) => removed > 0);
  });
}
