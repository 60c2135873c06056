import { FaultList, quote } from '../../errors/faults.ts';
import { gathering } from '../../formats/drafts.ts';
import { parseMappings } from '../../formats/table/headers.ts';
import type { Kind } from '../../store/definitions.ts';
import type { Rules } from '../definitions/collection.ts';
import type { Mapping } from './schema.ts';

export const MAPPINGS: Kind<Mapping> = 'mapping';

export const mappingRules: Rules<Mapping> = {
  kind: MAPPINGS,

  // Internal ids need not exist yet: the first upload may make them.
  beforePut(_write, _id, mapping) {
    const faults = new FaultList();
    gathering(faults, () => parseMappings({ column: mapping.options?.column }));
    checkListedOnce(mapping, faults);
    faults.throwIfAny();
    return Promise.resolve();
  },

  usersOf: () => Promise.resolve([]),
};

const LISTS = ['locations', 'parameters', 'series', 'qualifiers', 'units', 'flags'] as const;

function checkListedOnce(mapping: Mapping, faults: FaultList): void {
  for (const list of LISTS) {
    const firstAt = new Map<string, number>();
    for (const [i, { external }] of (mapping[list] ?? []).entries()) {
      const ids =
        typeof external === 'object' ? [external.parameter, external.location] : [String(external)];
      const first = firstAt.get(ids.join('\n'));
      if (first === undefined) {
        firstAt.set(ids.join('\n'), i);
        continue;
      }
      const message = `${ids.map(quote).join(' at ')} is already mapped by ${list}[${first}]. Remove one of them.`;
      faults.add({ path: `${list}[${i}].external`, message });
    }
  }
}
