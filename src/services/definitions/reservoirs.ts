import { invalid, quote } from '../../errors/faults.ts';
import { Conflict } from '../../errors/refusals.ts';
import type { Reservoir } from '../../hydro/reservoir/schema.ts';
import { describeSeries } from '../../hydro/series/identity.ts';
import { definitionsById, putDefinition } from '../../store/definitions.ts';
import { findSeries } from '../../store/series.ts';
import type { View, Write } from '../../store/view.ts';
import { COMPUTED_PARAMETERS, isComputed } from '../balances/outputs.ts';
import { ownStep } from '../time-steps/resolve.ts';
import { listed, type Rules } from './collection.ts';
import { LOCATIONS, RESERVOIRS } from './kinds.ts';
import { placedInputs, reservoirsReading } from './readers.ts';

export const reservoirRules: Rules<Reservoir> = {
  kind: RESERVOIRS,

  async beforePut(write, id, reservoir, previous) {
    await ownStep(write, reservoir);
    await refuseCycle(write, id, reservoir);
    await refuseStoredResults(write, id);
    await keepLocationInStep(write, id, reservoir, previous);
  },

  usersOf: (view, id) =>
    reservoirsReading(view, ({ location, parameter }) => location === id && isComputed(parameter)),
};

async function refuseCycle(view: View, id: string, reservoir: Reservoir): Promise<void> {
  const upstreamOf = (location: string, definition: Reservoir): { path: string; id: string }[] =>
    placedInputs(location, definition)
      .filter(({ selector }) => isComputed(selector.parameter))
      .map(({ path, selector }) => ({ path, id: selector.location }));
  const inputs = upstreamOf(id, reservoir);
  if (inputs.length === 0) return;

  const unvisited = await definitionsById(view, RESERVOIRS);
  const visit = (chain: readonly string[], next: string, path: string): void => {
    if (next === id) {
      const cycle = [...chain, next].map(quote).join(' reads ');
      throw invalid({ path, message: `A balance cannot depend on itself: ${cycle}.` });
    }
    const definition = unvisited.get(next);
    if (!definition) return;
    unvisited.delete(next);
    for (const input of upstreamOf(next, definition)) visit([...chain, next], input.id, path);
  };
  for (const input of inputs) visit([id], input.id, input.path);
}

/** Results that were uploaded from elsewhere would have the same identity as the computed ones. */
async function refuseStoredResults(view: View, id: string): Promise<void> {
  const stored = await findSeries(view, { locations: [id], parameters: COMPUTED_PARAMETERS });
  if (stored.length === 0) return;
  throw new Conflict(
    `A reservoir computes ${listed(stored.map(describeSeries))}, which is stored. Give the stored series another parameter, or delete it.`,
  );
}

/** The location follows the reservoir's name and zone, unless it has been given its own. */
async function keepLocationInStep(
  write: Write,
  id: string,
  reservoir: Reservoir,
  previous: Reservoir | undefined,
): Promise<void> {
  const location = { ...(await definitionsById(write, LOCATIONS, [id])).get(id) };
  for (const field of ['name', 'timeZone'] as const) {
    const follows = location[field] === undefined || location[field] === previous?.[field];
    if (follows) location[field] = reservoir[field] ?? location[field];
  }
  await putDefinition(write, LOCATIONS, id, location);
}
