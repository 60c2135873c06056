import type { SeriesKey, TraceKey } from '../../hydro/series/identity.ts';
import { DEFAULT_PROCEDURE, escaped, procedureOf } from '../waterml/ids.ts';

// With the separators escaped, no two series of a location can share a name.
const withinBars = (text: string): string => text.replaceAll('|', '\\|');

/** A series' name within its location: `level`, `opening@gate.1`, `level@raw@scada`. */
export function parameterNameOf(series: SeriesKey): string {
  const procedure = procedureOf(series);
  const suffix = procedure === DEFAULT_PROCEDURE ? '' : `@${procedure}`;
  return withinBars(escaped(series.parameter) + suffix);
}

/** Each member of an ensemble is a range of its own: `inflow|ensemble=gefs|member=3`. */
export function rangeNameOf(trace: TraceKey): string {
  const parts = (['ensemble', 'member'] as const).flatMap((part) => {
    const id = trace[part];
    return id === undefined ? [] : `${part}=${withinBars(escaped(id))}`;
  });
  return [parameterNameOf(trace), ...parts].join('|');
}

export function flagRangeName(rangeName: string): string {
  return `${rangeName}|flag`;
}
