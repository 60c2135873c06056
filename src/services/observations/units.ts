import { invalid, quote } from '../../errors/faults.ts';
import { describeSeries } from '../../hydro/series/identity.ts';
import { mapSource } from '../../hydro/series/source.ts';
import { outputConverter, type Converter } from '../../hydro/units/convert.ts';
import { rescale } from '../../hydro/units/rescale.ts';
import type { Entry } from '../catalogue/entries.ts';
import { datumOf } from '../datum.ts';
import type { Feed } from '../feed.ts';
import type { Chosen } from './document.ts';
import type { ObservationQuery } from './query.ts';

type Wishes = Pick<ObservationQuery, 'units' | 'displayUnits' | 'convertDatum'>;

/** The values and thresholds of a series, on the datum and in the unit asked for. */
export function inUnit(
  entry: Entry,
  feed: Feed,
  wishes: Wishes,
): Pick<Chosen, 'feed' | 'thresholds'> {
  const raise = wishes.convertDatum && entry.quantity.usesDatum ? raising(entry) : undefined;
  const conversion = conversionOf(entry, wishes);
  if (!raise && !conversion) return { feed, thresholds: entry.thresholds };
  const convert: Converter = (stored) => {
    const values = raise?.(stored) ?? stored;
    return conversion?.convert(values) ?? values;
  };
  const source = mapSource(feed.source, (block) => ({ ...block, values: convert(block.values) }));
  return {
    feed: { ...feed, source, unit: conversion?.unit ?? feed.unit },
    thresholds: entry.thresholds.map((threshold) => ({
      ...threshold,
      value: convert(Float64Array.of(threshold.value))[0],
    })),
  };
}

/** To the unit named for its parameter, or else to the first of the general ones that fits. */
function conversionOf(
  entry: Entry,
  { units = [], displayUnits }: Wishes,
): { unit: string; convert: Converter } | undefined {
  const named = (parameter?: string): string[] =>
    units.filter((unit) => unit.parameter === parameter).map(({ value }) => value);
  const { displayUnit } = entry.quantity;
  const preferred = displayUnits && displayUnit !== undefined ? [displayUnit] : [];
  const offered = [named(entry.parameter), named(), preferred].find(({ length }) => length > 0);
  if (!offered) return undefined;
  for (const unit of offered) {
    const convert = entry.unit === undefined ? undefined : outputConverter(entry.unit, unit);
    if (convert) return { unit, convert };
  }
  const stored = entry.unit === undefined ? 'has no unit' : `is in ${quote(entry.unit)}`;
  throw invalid({
    path: 'unit',
    message: `${describeSeries(entry)} ${stored}, and cannot be converted to ${offered.map(quote).join(' or ')}. To convert one parameter alone, write the unit as level:ft.`,
  });
}

function raising(entry: Entry): Converter {
  const datum = datumOf(entry, entry.place.elevation);
  return (values) => rescale(values, 1, datum);
}
