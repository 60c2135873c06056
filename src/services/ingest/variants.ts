import type { SeriesDraft } from '../../formats/reading.ts';
import { describeSeries, qualifierSet, seriesKey } from '../../hydro/series/identity.ts';
import { formatDuration, sameStep } from '../../hydro/time/duration.ts';
import { groupBy } from '../group-by.ts';

/**
 * Daily maxima and minima, or hourly and daily totals, may share one identity in a file. Merged
 * they would be nonsense, so each gets its interpolation or its step as a further qualifier.
 */
export function separateVariants(
  drafts: readonly SeriesDraft[],
  warn: (message: string) => void,
): SeriesDraft[] {
  const byInterpolation = separate(
    drafts,
    'interpolation',
    warn,
    ({ interpolation }) => interpolation,
  );
  return separate(byInterpolation, 'step', warn, ({ step }, group) => {
    const spelling = step && group.find((other) => other.step && sameStep(other.step, step))?.step;
    return spelling && formatDuration(spelling);
  });
}

function separate(
  drafts: readonly SeriesDraft[],
  setting: string,
  warn: (message: string) => void,
  variantOf: (draft: SeriesDraft, group: readonly SeriesDraft[]) => string | undefined,
): SeriesDraft[] {
  return [...groupBy(drafts, seriesKey).values()].flatMap((group) => {
    const variants = group.map((draft) => variantOf(draft, group));
    const stated = new Set(variants.filter((variant) => variant !== undefined));
    if (stated.size <= 1) return group;
    warn(
      `${describeSeries(group[0])} comes with more than one ${setting}, so each is stored under a qualifier of its own: ${[...stated].join(', ')}.`,
    );
    return group.map((draft, i) => {
      const variant = variants[i];
      if (variant === undefined) return draft;
      return { ...draft, qualifiers: qualifierSet([...draft.qualifiers, variant]) };
    });
  });
}
