import type { SeriesKey, TraceKey } from '../../hydro/series/identity.ts';
import { procedureOf } from '../waterml/ids.ts';

// With the separators escaped, no two series of a location can share a name.
const escaped = (id: string): string => id.replace(/[\\@;|]/g, '\\$&');

/** A series' name within its location: `level`, `opening@gate.1`, `level@raw@scada`. */
export function parameterNameOf({ parameter, qualifiers, source }: SeriesKey): string {
  if (qualifiers.length === 0 && source === undefined) return escaped(parameter);
  const procedure = { qualifiers: qualifiers.map(escaped), source: source && escaped(source) };
  return `${escaped(parameter)}@${procedureOf(procedure)}`;
}

/** Each member of an ensemble is a range of its own: `inflow|ensemble=gefs|member=3`. */
export function rangeNameOf(trace: TraceKey): string {
  const parts = (['ensemble', 'member'] as const).flatMap((part) => {
    const id = trace[part];
    return id === undefined ? [] : `${part}=${escaped(id)}`;
  });
  return [parameterNameOf(trace), ...parts].join('|');
}

export function flagRangeName(rangeName: string): string {
  return `${rangeName}|flag`;
}
