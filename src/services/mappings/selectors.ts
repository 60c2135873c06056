import { invalid, quote } from '../../errors/faults.ts';
import { describeSeries, type SeriesKey } from '../../hydro/series/identity.ts';
import { definitionsById, type Kind } from '../../store/definitions.ts';
import type { View } from '../../store/view.ts';
import { LOCATIONS, PARAMETERS } from '../definitions/kinds.ts';
import { groupBy } from '../group-by.ts';
import type { ObservationQuery, PerParameter } from '../observations/query.ts';
import type { IdRule, Mapping } from './schema.ts';

type Field = 'location' | 'parameter';

/** A query in a mapping's ids, put in Forebay's. An id that the mapping lacks is Forebay's own. */
export interface Translation {
  /** It may select too much, as one external id can stand for a part of an internal one. */
  readonly query: ObservationQuery;
  /** Whether the series, which has these external names, is really asked for. */
  readonly selects: (series: SeriesKey, names: readonly SeriesKey[]) => boolean;
  /** Refuses a setting for one external parameter that would spill over to this series. */
  readonly checkSettings: (series: SeriesKey, names: readonly SeriesKey[]) => void;
}

export async function translate(
  view: View,
  mapping: Mapping,
  asked: ObservationQuery,
): Promise<Translation> {
  const rules = {
    location: rulesOf(mapping, 'location'),
    parameter: rulesOf(mapping, 'parameter'),
  };
  const internals = (field: Field, id: string): string[] =>
    rules[field].get(id)?.map(({ internal }) => internal) ?? [id];
  const means = (
    field: Field,
    id: string,
    series: SeriesKey,
    names: readonly SeriesKey[],
  ): boolean => (rules[field].has(id) ? names : [series]).some((key) => key[field] === id);

  const [locations, parameters] = await Promise.all([
    defined(
      view,
      LOCATIONS,
      asked.locations?.map((id) => internals('location', id)),
    ),
    defined(
      view,
      PARAMETERS,
      asked.parameters?.map((id) => internals('parameter', id)),
    ),
  ]);
  const perParameter = <Value>(setting: PerParameter<Value>): PerParameter<Value>[] =>
    setting.parameter === undefined
      ? [setting]
      : internals('parameter', setting.parameter).map((parameter) => ({ ...setting, parameter }));

  return {
    query: {
      ...asked,
      locations,
      parameters,
      qualifiers: asked.qualifiers?.map((id) => internalOf(mapping.qualifiers, id)),
      statistics: asked.statistics?.flatMap(perParameter),
      units: asked.units?.flatMap((unit) =>
        perParameter({ ...unit, value: internalOf(mapping.units, unit.value) }),
      ),
    },

    selects: (series, names) =>
      (asked.locations?.some((id) => means('location', id, series, names)) ?? true) &&
      (asked.parameters?.some((id) => means('parameter', id, series, names)) ?? true),

    checkSettings(series, names) {
      const settings = { statistic: asked.statistics, unit: asked.units };
      for (const [path, values = []] of Object.entries(settings)) {
        for (const { parameter: id } of values) {
          if (id === undefined || means('parameter', id, series, names)) continue;
          if (!internals('parameter', id).includes(series.parameter)) continue;
          const message = `What is set for ${quote(id)} would also apply to ${describeSeries(names[0])}, as both are ${quote(series.parameter)}. Ask for them apart.`;
          throw invalid({ path, message });
        }
      }
    },
  };
}

function rulesOf(mapping: Mapping, field: Field): Map<string, IdRule[]> {
  const ofPairs = (mapping.series ?? []).map(({ external, internal }) => ({
    external: external[field],
    internal: internal[field],
  }));
  return groupBy([...(mapping[`${field}s`] ?? []), ...ofPairs], ({ external }) => external);
}

function internalOf(rules: readonly IdRule[] | undefined, id: string): string {
  return rules?.find(({ external }) => external === id)?.internal ?? id;
}

/** Of the ids that one external id stands for, some may not exist yet. All of them is a fault. */
async function defined<Body>(
  view: View,
  kind: Kind<Body>,
  alternatives: readonly string[][] | undefined,
): Promise<string[] | undefined> {
  if (!alternatives) return undefined;
  const existing = await definitionsById(view, kind, alternatives.flat());
  const exists = (id: string): boolean => existing.has(id);
  return [...new Set(alternatives.flatMap((ids) => (ids.some(exists) ? ids.filter(exists) : ids)))];
}
