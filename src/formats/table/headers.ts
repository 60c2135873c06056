import { invalid, quote } from '../../errors/faults.ts';
import { parseUnit } from '../../hydro/units/parse.ts';
import type { ReadOptions } from '../reading.ts';

/** The columns that say which series a row belongs to. */
export const KEY_ROLES = [
  'location',
  'parameter',
  'qualifiers',
  'source',
  'issuedAt',
  'ensemble',
  'member',
  'unit',
  'interpolation',
  'step',
] as const;
export const ROLES = ['time', 'value', ...KEY_ROLES, 'flag', 'flagSource', 'comment'] as const;
export type Role = (typeof ROLES)[number];

/** A header such as `opening@gate [cm]`, taken apart. */
export interface Heading {
  readonly name: string;
  readonly qualifiers: readonly string[];
  readonly unit?: string;
}

/** One `column` option: the header that it names, and what that column is. */
export interface Mapping {
  readonly header: string;
  readonly target: 'time' | 'location' | 'flag' | Heading;
}

export interface MappedColumn extends Mapping {
  readonly column: number;
}

/** A name without its case and spacing. */
export function folded(name: string): string {
  return name
    .normalize('NFC')
    .toLowerCase()
    .replace(/[\s_-]/g, '');
}

const ROLE_NAMES = new Map<string, Role>([
  ...ROLES.map((role) => [folded(role), role] as const),
  ['units', 'unit'],
]);

export function roleOf(header: string): Role | undefined {
  const { name, qualifiers } = parseHeading(header);
  return qualifiers.length > 0 ? undefined : ROLE_NAMES.get(folded(name));
}

const LONGEST_HEADING = 2000;
const UNIT = /(?:\[((?:[^[\]]|\[[^[\]]*\])*)\]|\(((?:[^()]|\([^()]*\))*)\))$/;

export function parseHeading(header: string): Heading {
  const match = header.length > LONGEST_HEADING ? null : UNIT.exec(header);
  const [name, ...qualifiers] = header
    .slice(0, match?.index)
    .split('@')
    .map((part) => part.trim());
  const unit = (match?.at(1) ?? match?.at(2))?.trim();
  return { name, qualifiers, unit: unit === '' || unit === '-' ? undefined : unit };
}

/** The unit in a cell of a row of units, with or without brackets. */
export function unitInCell(cell: string): string {
  const { name, unit } = parseHeading(cell);
  return name === '' || cell === '-' ? (unit ?? '') : cell;
}

/** Whether a cell can only be a unit. `min` and `hour` are as likely to be names. */
export function isUnit(cell: string): boolean {
  const dimension = parseUnit(cell)?.dimension;
  return /^[[(].+[)\]]$/.test(cell) || (dimension !== undefined && dimension[0] !== 0);
}

/** The one parameter that a name differs from only in case or spacing, if there is one. */
export function parameterMatcher(ids: readonly string[]): (name: string) => string | undefined {
  const exact = new Set(ids);
  const byFolded = new Map<string, string | undefined>();
  for (const id of ids) byFolded.set(folded(id), byFolded.has(folded(id)) ? undefined : id);
  return (name) => (exact.has(name) ? name : byFolded.get(folded(name)));
}

export function isTimeHeader(header: string): boolean {
  return /^(date|time|datum|zeit|fecha|data|tijd|datetime|timestamp)(?![a-z])[^:]*$/i.test(header);
}

const DATE_PARTS = {
  year: ['year', 'yyyy', 'yr'],
  month: ['month', 'mm', 'mo'],
  day: ['day', 'dd', 'dy'],
  dayOfYear: ['doy', 'dayofyear'],
};

/** The columns of year, month and day, or of year and day of the year, if the headers name them. */
export function datePartColumns(headers: readonly string[]): number[] | undefined {
  const names = headers.map(folded);
  const [year, month, day, dayOfYear] = Object.values(DATE_PARTS).map((spellings) =>
    names.findIndex((name) => spellings.includes(name)),
  );
  return [
    [year, month, day],
    [year, dayOfYear],
  ].find((columns) => !columns.includes(-1));
}

export function parseMappings({ column = [] }: ReadOptions): Mapping[] {
  return column.map((option) => {
    const at = option.lastIndexOf('=');
    const right = option.slice(at + 1).trim();
    const heading = parseHeading(right);
    if (at < 0 || heading.name === '') {
      const message = `${quote(option)} must be a header, "=" and a parameter, such as "Stage=level [ft]", or end in =time, =location or =flag.`;
      throw invalid({ path: 'column', message });
    }
    const isRole = right === 'time' || right === 'location' || right === 'flag';
    return { header: option.slice(0, at).trim(), target: isRole ? right : heading };
  });
}

/** The columns with this header; failing that, with it in another case or spacing. */
export function columnsNamed(header: string, headers: readonly string[]): number[] {
  const where = (same: (cell: string) => boolean): number[] =>
    headers.flatMap((cell, i) => (same(cell) ? [i] : []));
  const exact = where((cell) => cell === header);
  return exact.length > 0 ? exact : where((cell) => folded(cell) === folded(header));
}
