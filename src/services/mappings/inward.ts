import { FaultList, quote } from '../../errors/faults.ts';
import type { KnownSeries, ReadContext, SeriesDraft } from '../../formats/reading.ts';
import { describeSeries, forecastKey, seriesKey } from '../../hydro/series/identity.ts';
import type { SeriesKey } from '../../hydro/series/identity.ts';
import { formatTime } from '../../hydro/time/iso.ts';
import { UTC } from '../../hydro/time/zone.ts';
import { groupBy } from '../group-by.ts';
import { rescale } from '../../hydro/units/rescale.ts';
import { flagsByCode } from './flags.ts';
import { idMap } from './ids.ts';
import type { Mapping } from './schema.ts';

type Warn = (message: string) => void;

/** With these, a series that will not be stored causes no complaint about its times. */
const HARMLESS: KnownSeries = { interpolation: 'instant', zone: UTC };

/** Lets a reader work in the file's own ids and flags. */
export function mappedContext(context: ReadContext, mapping: Mapping): ReadContext {
  const ids = idMap(mapping);
  const { parameters = [], series = [], flags } = mapping;
  const external = [
    ...parameters.map((rule) => rule.external),
    ...series.map((rule) => rule.external.parameter),
  ];
  return {
    ...context,
    parameters: [...new Set([...context.parameters, ...external])],
    flags: flags?.length ? flagsByCode(flags) : undefined,
    async lookUp(keys) {
      const known = await context.lookUp(keys.map((key) => ids.inward(key).key));
      if (mapping.unmapped === 'keep') return known;
      return keys.map((key, i) => (ids.unlisted(key) ? HARMLESS : known[i]));
    },
  };
}

interface Mapped {
  readonly external: SeriesKey;
  readonly draft: SeriesDraft;
}

/** A file's series under Forebay's ids and units. */
export function mapInward(
  read: readonly SeriesDraft[],
  mapping: Mapping,
  warn: Warn,
): SeriesDraft[] {
  const ids = idMap(mapping);
  const units = new Map(mapping.units?.map((rule) => [rule.external, rule]));
  const faults = new FaultList();

  function isWanted(draft: SeriesDraft): boolean {
    const kind = mapping.unmapped === 'keep' ? undefined : ids.unlisted(draft);
    if (!kind) return true;
    const fact = `The mapping does not list the ${kind} of ${describeSeries(draft)}`;
    if (mapping.unmapped === 'skip') warn(`${fact}, so it was left out.`);
    else faults.add({ ...draft.origin, message: `${fact}. Add it, or set unmapped to skip.` });
    return false;
  }

  const all = read.filter(isWanted).map((external): Mapped => {
    const { key, unit: usual = mapping.options?.unit } = ids.inward(external);
    const unit = external.unit ?? usual;
    const rule = unit === undefined ? undefined : units.get(unit);
    const values = rescale(external.points.values, rule?.factor ?? 1, rule?.offset ?? 0);
    const points = { ...external.points, values };
    return { external, draft: { ...external, ...key, unit: rule?.internal ?? unit, points } };
  });
  for (const group of groupBy(all, ({ draft }) => seriesKey(draft)).values()) {
    checkJoined(group, faults, warn);
  }
  faults.throwIfAny();
  return all.map(({ draft }) => draft);
}

/** A station that was renamed has two ids, one after the other. Two at once are two sensors. */
function checkJoined(group: readonly Mapped[], faults: FaultList, warn: Warn): void {
  const [first] = group;
  const other = group.find((each) => !sameName(each, first));
  if (!other) return;
  const joins = (a: Mapped, b: Mapped): string =>
    `${describeSeries(a.external)} and ${describeSeries(b.external)} are both mapped to ${describeSeries(a.draft)}`;
  warn(`${joins(first, other)}, and were stored as one series.`);
  for (const trace of groupBy(group, ({ draft }) => forecastKey(draft)).values()) {
    const [earliest, ...later] = trace.toSorted((a, b) => startOf(a) - startOf(b));
    let longest = earliest;
    for (const next of later) {
      if (startOf(next) <= endOf(longest) && !sameName(next, longest)) {
        const message = `${joins(longest, next)}, and overlap from ${formatTime(startOf(next))}. Map one to ${quote(next.draft.parameter)} with a qualifier, or send them apart.`;
        faults.add({ ...next.draft.origin, message });
        return;
      }
      if (endOf(next) > endOf(longest)) longest = next;
    }
  }
}

const sameName = (a: Mapped, b: Mapped): boolean => seriesKey(a.external) === seriesKey(b.external);
const startOf = ({ draft }: Mapped): number => draft.points.times[0];
const endOf = ({ draft: { points } }: Mapped): number => points.times[points.times.length - 1];
