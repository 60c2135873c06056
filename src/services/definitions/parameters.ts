import { invalid, quote } from '../../errors/faults.ts';
import { Conflict } from '../../errors/refusals.ts';
import { describeSeries } from '../../hydro/series/identity.ts';
import { converter } from '../../hydro/units/convert.ts';
import { findSeries } from '../../store/series.ts';
import { EVERY_TRACE, findTraces } from '../../store/traces.ts';
import type { View } from '../../store/view.ts';
import { isComputed } from '../balances/outputs.ts';
import type { Rules } from './collection.ts';
import { PARAMETERS, type Parameter } from './kinds.ts';
import { reservoirsReading } from './readers.ts';

export const parameterRules: Rules<Parameter> = {
  kind: PARAMETERS,

  async beforePut(write, id, { unit, displayUnit }, previous) {
    // Values that had no unit may be given one. Any other change would relabel stored numbers.
    if (previous?.unit !== undefined && previous.unit !== unit) {
      const kept = `The unit of ${quote(id)} must stay ${quote(previous.unit)}`;
      const instead = 'Ask for another with `unit` when reading, or set displayUnit.';
      if (isComputed(id)) throw new Conflict(`${kept}, in which it is computed. ${instead}`);
      if (await hasData(write, id)) throw new Conflict(`${kept}, since it has data. ${instead}`);
    }
    if (displayUnit !== undefined && (unit === undefined || !converter(unit, displayUnit))) {
      const from = unit === undefined ? 'A parameter without a unit' : quote(unit);
      const message = `${from} cannot be converted to ${quote(displayUnit)}.`;
      throw invalid({ path: 'displayUnit', message });
    }
  },

  async usersOf(view, id) {
    const series = await findSeries(view, { parameters: [id] });
    return [
      ...(await reservoirsReading(view, ({ parameter }) => parameter === id)),
      ...series.map((key) => `the series ${describeSeries(key)}`),
    ];
  },
};

async function hasData(view: View, parameter: string): Promise<boolean> {
  const ids = (await findSeries(view, { parameters: [parameter] })).map(({ id }) => id);
  return (await findTraces(view, ids, EVERY_TRACE)).length > 0;
}
