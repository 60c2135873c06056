import { invalid, quote } from '../../errors/faults.ts';
import { choices } from '../../errors/suggest.ts';
import { Interpolation } from '../../hydro/series/identity.ts';
import { parseStep } from '../../hydro/time/duration.ts';
import { parseTimestamp } from '../../hydro/time/iso.ts';
import { earliestTime, type Zone } from '../../hydro/time/zone.ts';
import { isTime } from '../../hydro/time/calendar.ts';
import type { StatedSeries } from '../drafts.ts';
import type { Role } from './headers.ts';
import { detached, type Row } from './sheet.ts';

type Roles = ReadonlyMap<Role, number>;

/** A text cell, less the apostrophe that keeps a spreadsheet from taking it for a formula. */
export function textIn(row: Row, column: number | undefined): string | undefined {
  if (column === undefined || row.isEmpty(column)) return undefined;
  const cell = row.cell(column);
  return /^'+[=+\-@\t\r]/.test(cell) ? cell.slice(1) : cell;
}

/** What the key cells of a row say about its series. */
export function statedBy(row: Row, roles: Roles, zone: Zone | undefined): StatedSeries {
  const origin = { line: row.line };
  const text = (role: Role): string | undefined => {
    const cell = textIn(row, roles.get(role));
    return cell && detached(cell);
  };
  const parsed = <Value>(
    role: Role,
    parse: (cell: string) => Value | undefined,
    advice: (cell: string) => string,
  ): Value | undefined => {
    const cell = text(role)?.trim();
    const value = cell ? parse(cell) : undefined;
    if (!cell || value !== undefined) return value;
    throw invalid({ ...origin, message: `${quote(cell)} is no valid ${role}.${advice(cell)}` });
  };
  return {
    origin,
    location: text('location'),
    parameter: text('parameter'),
    qualifiers: splitQualifiers(text('qualifiers') ?? ''),
    source: text('source'),
    ensemble: text('ensemble'),
    member: text('member'),
    unit: text('unit'),
    issuedAt: parsed(
      'issuedAt',
      (cell) => parseIssueTime(cell, zone),
      () => ' Write it with its offset, like 2024-03-01T06:00:00Z.',
    ),
    interpolation: parsed(
      'interpolation',
      (cell) => Interpolation.safeParse(cell.toLowerCase()).data,
      (cell) => choices(cell, Interpolation.options),
    ),
    step: parsed('step', parseStep, () => ' Use an ISO 8601 duration such as PT10M or P1D.'),
  };
}

function parseIssueTime(cell: string, zone: Zone | undefined): number | undefined {
  const stamp = parseTimestamp(cell);
  if (stamp?.offset !== undefined) return stamp.clock - stamp.offset;
  const time = stamp && zone ? earliestTime(stamp.clock, zone) : NaN;
  return isTime(time) ? time : undefined;
}

/** Qualifiers are joined by `;`. A backslash keeps a `;` or a backslash inside one. */
function splitQualifiers(cell: string): string[] {
  const qualifiers = [''];
  for (const [token] of cell.matchAll(/\\[\\;]|[^]/g)) {
    if (token === ';') qualifiers.push('');
    else qualifiers[qualifiers.length - 1] += token.slice(-1);
  }
  return qualifiers.filter((qualifier) => qualifier !== '');
}
