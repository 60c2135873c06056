import { invalid, quote } from '../../errors/faults.ts';
import { suggestion } from '../../errors/suggest.ts';
import { describeSeries } from '../../hydro/series/identity.ts';
import { definitionsById, findDefinitions } from '../../store/definitions.ts';
import { findSeries } from '../../store/series.ts';
import type { View } from '../../store/view.ts';
import type { Rules } from './collection.ts';
import { LOCATIONS, RESERVOIRS, type Location } from './kinds.ts';
import { reservoirsReading } from './readers.ts';

export const locationRules: Rules<Location> = {
  kind: LOCATIONS,

  beforePut: (write, id, { parent }) => checkAncestors(write, id, parent),

  async usersOf(view, id) {
    const children = await findDefinitions(view, LOCATIONS, { containing: { parent: id } });
    const series = await findSeries(view, { locations: [id] });
    const own = await findDefinitions(view, RESERVOIRS, { ids: [id] });
    return [
      ...(own.length > 0
        ? [`the reservoir ${quote(id)}`]
        : await reservoirsReading(view, ({ location }) => location === id)),
      ...children.map((child) => `the location ${quote(child.id)}`),
      ...series.map((key) => `the series ${describeSeries(key)}`),
    ];
  },
};

async function checkAncestors(view: View, id: string, parent: string | undefined): Promise<void> {
  for (let ancestor = parent; ancestor !== undefined;) {
    if (ancestor === id) {
      throw invalid({ path: 'parent', message: `${quote(id)} would be a part of itself.` });
    }
    const found: Location | undefined = (await definitionsById(view, LOCATIONS, [ancestor])).get(
      ancestor,
    );
    if (!found) {
      const hint = suggestion(ancestor, (await definitionsById(view, LOCATIONS)).keys());
      throw invalid({ path: 'parent', message: `There is no location ${quote(ancestor)}.${hint}` });
    }
    ancestor = found.parent;
  }
}
