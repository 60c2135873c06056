import { summariseMembers, type EnsembleStatistic } from '../../hydro/series/ensemble.ts';
import { traceKey } from '../../hydro/series/identity.ts';
import { piecesOf } from '../../hydro/series/pieces.ts';
import { allPoints } from '../../hydro/series/source.ts';
import { span } from '../../hydro/time/window.ts';
import type { Feed } from '../feed.ts';
import { groupBy } from '../group-by.ts';
import type { Chosen } from './document.ts';

export interface NamedStatistic {
  readonly name: string;
  readonly statistic: EnsembleStatistic;
}

/** Puts the statistics, each as a member of that name, in the place of every ensemble's members. */
export function withEnsemblesSummarised(
  traces: readonly Chosen[],
  statistics: readonly NamedStatistic[],
): Chosen[] {
  const ensembles = groupBy(traces, (trace) =>
    traceKey({ ...trace, member: trace.member && 'any' }),
  );
  return [...ensembles.values()].flatMap((members) => {
    if (members[0].member === undefined) return members;
    const feeds = members.map(({ feed }) => feed);
    return statistics.map(({ name, statistic }) => ({
      ...members[0],
      member: name,
      feed: summarised(feeds, statistic),
    }));
  });
}

function summarised(members: readonly Feed[], statistic: EnsembleStatistic): Feed {
  return {
    ...members[0],
    async *source(window, direction) {
      for await (const piece of piecesOf(members[0].source, window, direction)) {
        const points = await Promise.all(members.map(({ source }) => allPoints(source, piece)));
        const summary = summariseMembers(points, statistic);
        if (summary.times.length > 0) yield summary;
      }
    },
    reach: members.map(({ reach }) => reach).reduce(span),
    clock: undefined,
    usable: undefined,
    traces: members.flatMap(({ traces }) => traces),
    warnings: [...new Set(members.flatMap(({ warnings }) => warnings))],
  };
}
