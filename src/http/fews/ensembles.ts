import { z } from 'zod';
import { quote } from '../../errors/faults.ts';
import { Conflict } from '../../errors/refusals.ts';
import { notFound } from '../../errors/suggest.ts';
import { isIndex } from '../../formats/pi/header.ts';
import type { Wishes } from '../../formats/pi/served.ts';
import type { Services } from '../../services/services.ts';
import { ids, onlyJson } from './query.ts';
import { defineRoute, JSON_TYPE, sendJson } from './route.ts';

export const ensembleMembers = defineRoute({
  path: 'ensembles/members',
  operationId: 'getFewsEnsembleMembers',
  summary: 'the members of ensembles',
  query: z.object({ ensembleIds: ids('Default: every ensemble'), ...onlyJson }),
  mediaTypes: [JSON_TYPE],

  async answer({ ensembleIds }, { services, reply }) {
    const all = await services.catalogue.ensembles();
    const known = [...all.keys()].filter((id) => id !== undefined);
    const ensembles = (ensembleIds ?? known).map((ensembleId) => {
      const ensembleMemberIds = all.get(ensembleId);
      if (!ensembleMemberIds) throw notFound('ensemble', ensembleId, known);
      return { ensembleId, ensembleMemberIds };
    });
    return sendJson(reply, { ensembles });
  },
});

/** A named member is numbered within all of its ensemble, so that no selection changes its index. */
export function memberNumbering(services: Services): Wishes['indexOf'] {
  let numbered: Map<string | undefined, Map<string, number>> | undefined;
  return async (ensemble, member) => {
    numbered ??= new Map(
      Array.from(await services.catalogue.ensembles(), ([id, members]) => [id, indexes(members)]),
    );
    const index = numbered.get(ensemble)?.get(member);
    if (index !== undefined) return index;
    throw new Conflict(`The member ${quote(member)} was deleted while it was read. Ask again.`);
  };
}

/** Members with names take the lowest numbers that no other member has as its name. */
function indexes(members: readonly string[]): Map<string, number> {
  const taken = new Set(members.filter(isIndex).map(Number));
  const found = new Map<string, number>();
  let next = 0;
  for (const member of members.filter((name) => !isIndex(name))) {
    while (taken.has(next)) next++;
    found.set(member, next++);
  }
  return found;
}
