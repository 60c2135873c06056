import { invalid, quote } from '../../errors/faults.ts';
import { suggestion } from '../../errors/suggest.ts';
import { qualifierSet } from '../../hydro/series/identity.ts';
import { parseUnit } from '../../hydro/units/parse.ts';
import type { ReadContext } from '../reading.ts';
import { isDate } from './dates.ts';
import { parameterMatcher, parseHeading, roleOf, ROLES, unitInCell } from './headers.ts';
import type { Heading, MappedColumn, Role } from './headers.ts';
import { isMissingWord, isNumber } from './numbers.ts';
import { cellOf, type Line } from './sheet.ts';

/** A column of values, and what its header or an option says about them. */
export interface ValueColumn {
  readonly column: number;
  readonly parameter?: string;
  readonly qualifiers?: readonly string[];
  readonly unit?: string;
  /** A unit from the option `column`, which wins over all that the file says. */
  readonly forcedUnit?: string;
}

export interface Columns {
  readonly roles: ReadonlyMap<Role, number>;
  readonly values: readonly ValueColumn[];
}

/** A table's top, with the columns that are already spoken for. */
export interface Top {
  readonly header: Line;
  readonly units?: Line;
  readonly rows: readonly Line[];
  readonly timeColumns: readonly number[];
  readonly mapped: readonly MappedColumn[];
}

/** Says what each column beside the time is: a key, a note, values, or nothing to read. */
export function findColumns(top: Top, context: ReadContext): Columns {
  const { header, mapped } = top;
  const taken = new Set([...top.timeColumns, ...mapped.map(({ column }) => column)]);
  const free = [...header.cells.keys()].filter((column) => !taken.has(column));
  const roles = findRoles(top, free);
  const others = free.filter((column) => !roleOf(header.cells[column]));

  let values = mapped.flatMap(({ column, target }) =>
    typeof target === 'string' ? [] : [mappedColumn(top, column, target)],
  );
  const valueColumn = roles.get('value');
  if (values.length > 0) {
    roles.delete('value');
    dropForeignFlags(top, roles, context);
  } else if (valueColumn !== undefined) {
    refuseMisspelt(header, others, roles);
    leaveOut(top, others, 'a table with a "value" column has no use for it', context);
    values = [{ column: valueColumn, unit: statedUnit(top, valueColumn) }];
  } else if (roles.has('parameter')) {
    const message = 'A table with a "parameter" column needs one headed "value".';
    throw invalid({ line: header.line, message });
  } else {
    values = headedColumns(top, others, context);
  }
  refuseTwins(header, values);
  return { roles, values };
}

function findRoles({ header, mapped }: Top, free: readonly number[]): Map<Role, number> {
  const roles = new Map<Role, number>();
  const assign = (role: Role, column: number): void => {
    const earlier = roles.get(role);
    if (earlier !== undefined) throw twins(header, earlier, column, `the ${role}`);
    roles.set(role, column);
  };
  for (const { target, column } of mapped) {
    if (target === 'location' || target === 'flag') assign(target, column);
  }
  const overridden = new Set<Heading | Role>(mapped.map(({ target }) => target));
  for (const column of free) {
    const role = roleOf(header.cells[column]);
    if (role === 'time' && !overridden.has(role)) {
      const message = `Column ${column + 1} is headed ${quote(header.cells[column])}, but does not fit the times in another column. Say which to read with column=<header>=time.`;
      throw invalid({ line: header.line, message });
    }
    if (role && !overridden.has(role)) assign(role, column);
  }
  return roles;
}

/** Among chosen columns, one that happens to be headed "flag" may hold an agency's letters. */
function dropForeignFlags(top: Top, roles: Map<Role, number>, context: ReadContext): void {
  const column = roles.get('flag');
  if (column === undefined || top.mapped.some(({ target }) => target === 'flag')) return;
  if (context.flags || !top.rows.some((row) => /\p{L}/u.test(cellOf(row, column)))) return;
  roles.delete('flag');
  leaveOut(top, [column], 'its flags are not the numbers 0 to 9', context);
}

function statedUnit({ header, units }: Top, column: number): string | undefined {
  const below = unitInCell(cellOf(units, column));
  return parseHeading(header.cells[column]).unit ?? (below === '' ? undefined : below);
}

function mappedColumn(top: Top, column: number, { name, qualifiers, unit }: Heading): ValueColumn {
  const stated = statedUnit(top, column);
  // Brackets in a header that needs mapping also hold serial numbers and remarks.
  const isRemark = stated?.includes(' ') && !parseUnit(stated) && /[:#]/.test(stated);
  return {
    column,
    parameter: name,
    qualifiers,
    forcedUnit: unit,
    unit: isRemark ? undefined : stated,
  };
}

/** In a wide table, each header names a parameter. */
function headedColumns(top: Top, candidates: number[], context: ReadContext): ValueColumn[] {
  const { header, rows } = top;
  const known = parameterMatcher(context.parameters);
  const isValues = (column: number): boolean => {
    const { name, unit } = parseHeading(header.cells[column]);
    if (name === '') return unit !== undefined;
    if (known(name) !== undefined || (unit !== undefined && parseUnit(unit))) return true;
    const cells = rows
      .map((row) => cellOf(row, column))
      .filter((cell) => cell !== '' && !isMissingWord(cell, context.options));
    return cells.length === 0 || (cells.some(isNumber) && !cells.every(isDate));
  };
  const columns = candidates.filter(isValues);
  if (columns.length === 0) {
    const message = `No column beside the time holds values under a name, such as "level [m]". The header is ${quote(header.cells.join(', '))}.`;
    throw invalid({ line: header.line, message });
  }
  const rest = candidates.filter((column) => !isValues(column));
  leaveOut(top, rest, 'it has no header, or holds no numbers', context);
  return columns.map((column) => {
    const { name, qualifiers } = parseHeading(header.cells[column]);
    // The option names a lone column, unless its header is a parameter in its own right.
    const isLabel = columns.length === 1 && context.options.parameter !== undefined;
    const parameter = known(name) ?? (isLabel || name === '' ? undefined : name);
    return { column, parameter, qualifiers, unit: statedUnit(top, column) };
  });
}

function leaveOut(top: Top, columns: number[], reason: string, context: ReadContext): void {
  const used = columns.filter((column) => top.rows.some((row) => cellOf(row, column) !== ''));
  const names = used.slice(0, 10).map((column) => columnName(top.header, column));
  if (used.length > names.length) names.push(`${used.length - names.length} more`);
  if (used.length > 0) context.warn(`Left out, as ${reason}: ${names.join(', ')}.`);
}

/** Were `isuedAt` left out, a forecast would be stored as the observed record. */
function refuseMisspelt(header: Line, columns: number[], roles: Map<Role, number>): void {
  const absent = ROLES.filter((role) => role !== 'time' && !roles.has(role));
  for (const column of columns) {
    const hint = suggestion(header.cells[column], absent);
    if (hint === '') continue;
    const message = `The header ${quote(header.cells[column])} is not known.${hint}`;
    throw invalid({ line: header.line, message });
  }
}

function refuseTwins(header: Line, values: readonly ValueColumn[]): void {
  const seen = new Map<string, number>();
  for (const { column, parameter = '', qualifiers = [] } of values) {
    const name = [parameter, ...qualifierSet(qualifiers)].join('@');
    const earlier = seen.get(name);
    if (earlier !== undefined) {
      throw twins(header, earlier, column, `${quote(name)}. A qualifier (level@left) parts them`);
    }
    seen.set(name, column);
  }
}

function twins(header: Line, a: number, b: number, what: string): Error {
  const message = `Both ${columnName(header, a)} and ${columnName(header, b)} give ${what}.`;
  return invalid({ line: header.line, message });
}

/** For messages: `column 2 ("level [m]")`. */
export function columnName(header: Line | undefined, column: number): string {
  const name = cellOf(header, column);
  return `column ${column + 1}${name === '' ? '' : ` (${quote(name)})`}`;
}
