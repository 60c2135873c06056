import { quote } from '../../errors/faults.ts';
import { Conflict } from '../../errors/refusals.ts';
import { sameUnit } from '../../formats/drafts.ts';
import { describeSeries, type SeriesKey } from '../../hydro/series/identity.ts';
import { converter, type Converter } from '../../hydro/units/convert.ts';
import { rescale } from '../../hydro/units/rescale.ts';
import type { UnitRule } from './schema.ts';

export interface ExternalUnit {
  readonly unit?: string;
  readonly convert: Converter;
}

/**
 * The unit that a series goes out in: the first of `wanted` that fits, or without those the first
 * rule for its own unit, else for any that it converts to. All digits are kept, to read back the same.
 */
export function externalUnit(
  series: SeriesKey & { readonly unit?: string },
  wanted: readonly string[],
  rules: readonly UnitRule[] = [],
): ExternalUnit {
  const { unit } = series;
  if (unit === undefined) return { convert: (values) => values };
  const ruleOf = (external: string): UnitRule =>
    rules.find((rule) => rule.external === external) ?? { external, internal: external };
  const offered =
    wanted.length > 0
      ? wanted.map(ruleOf)
      : [...rules.filter(({ internal }) => sameUnit(unit, internal)), ...rules, ruleOf(unit)];
  for (const { external, internal, factor = 1, offset = 0 } of offered) {
    const convert = converter(unit, internal);
    if (!convert) continue;
    return {
      unit: external,
      convert: (values) => rescale(convert(values), 1 / factor, -offset / factor),
    };
  }
  const { external, internal } = ruleOf(wanted.at(0) ?? unit);
  throw new Conflict(
    `${describeSeries(series)} is in ${quote(unit)}, and cannot be converted to ${quote(external)}, which the mapping reads as ${quote(internal)}.`,
  );
}
