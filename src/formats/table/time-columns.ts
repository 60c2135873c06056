import { invalid, quote } from '../../errors/faults.ts';
import { findDate, findTime, isDate, isTimeOfDay } from './dates.ts';
import { datePartColumns, folded, isTimeHeader, roleOf, type MappedColumn } from './headers.ts';
import { cellOf, type Line } from './sheet.ts';
import { offsetOfZone } from './zone-codes.ts';

/** The columns that together give a row's time. */
export interface TimeColumns {
  /** One column of dates, or year and day of the year, or year, month and day. */
  readonly date: readonly number[];
  /** A column of `H:MM`, or whole numbers: hours, or hours and minutes as `HHMM`. */
  readonly clock?: { readonly column: number; readonly form: 'H:MM' | 'H' | 'HHMM' };
  readonly minute?: number;
  /** AM or PM, and then a zone, where they have cells of their own. */
  readonly suffixes: readonly number[];
  /** Whether the header shows that a code such as CST has its meaning in the United States. */
  readonly hasAmericanZones: boolean;
}

const HOURS = ['hh', 'hour', 'hhmm', 'time'];
const AMERICAN_ZONES = ['tzcd'];
const ZONES = [...AMERICAN_ZONES, 'tz', 'timezone', 'utcoffset'];

export function allTimeColumns({ date, clock, minute, suffixes }: TimeColumns): number[] {
  return [...date, clock?.column, minute, ...suffixes].filter((column) => column !== undefined);
}

/** What options and headers have already said about the columns. */
interface Claims {
  readonly asTime: readonly number[];
  readonly isFree: (column: number) => boolean;
}

export function findTimeColumns(
  header: Line | undefined,
  body: readonly Line[],
  mappings: readonly MappedColumn[],
  warn: (message: string) => void,
): TimeColumns {
  const headers = header?.cells ?? [];
  const names = headers.map(folded);
  const targets = new Map(mappings.map(({ column, target }) => [column, target]));
  const asTime = [...targets.keys()].filter((column) => targets.get(column) === 'time');
  const isFree = (column: number): boolean =>
    (targets.get(column) ?? roleOf(cellOf(header, column)) ?? 'time') === 'time';
  const date = dateColumns(header, body, { asTime, isFree }, warn);
  const rows = body.filter((line) =>
    date.length === 1 ? isDate(cellOf(line, date[0])) : /^\d{4}$/.test(cellOf(line, date[0])),
  );
  const holds = (column: number, test: (cell: string) => boolean): boolean =>
    !date.includes(column) && isFree(column) && isUsual(rows, column, test);
  const named = (spellings: readonly string[]): number[] =>
    names.flatMap((name, i) => (spellings.includes(name.replace(/[[(].*/, '')) ? [i] : []));

  const next = Math.max(...date) + 1;
  const needsClock = date.length > 1 || rows.every((line) => isMidnight(cellOf(line, date[0])));
  const hourColumns = [...asTime, ...named(HOURS)];
  const withColon = [...asTime, next, ...hourColumns, ...headers.keys()].find((column) =>
    holds(column, isTimeOfDay),
  );
  const whole = hourColumns.find((column) => holds(column, (cell) => /^\d{1,4}$/.test(cell)));
  const clock = needsClock ? clockOf(withColon, whole, rows) : undefined;
  const minute = clock?.form === 'H' ? named(['minute', 'min', 'mn', 'mi']).at(0) : undefined;

  const suffixes: number[] = [];
  let after = clock ? clock.column + 1 : next;
  if (holds(after, (cell) => /^[ap]\.?m\.?$/i.test(cell))) suffixes.push(after++);
  const isZone = (cell: string): boolean =>
    /^[A-Z]{3}|^[-+]\d\d:/.test(cell) && offsetOfZone(cell) !== undefined;
  const zone = named(ZONES).at(0) ?? (holds(after, isZone) ? after : undefined);
  if (zone !== undefined) suffixes.push(zone);
  return { date, clock, minute, suffixes, hasAmericanZones: named(AMERICAN_ZONES).length > 0 };
}

function isUsual(rows: readonly Line[], column: number, test: (cell: string) => boolean): boolean {
  const count = rows.filter((line) => test(cellOf(line, column))).length;
  return count > 0 && count >= rows.length / 2;
}

function isMidnight(cell: string): boolean {
  const time = findTime(cell.slice(findDate(cell)?.length));
  return !time?.elapsed && time?.zone === undefined;
}

function clockOf(
  withColon: number | undefined,
  whole: number | undefined,
  rows: readonly Line[],
): TimeColumns['clock'] {
  if (withColon !== undefined) return { column: withColon, form: 'H:MM' };
  if (whole === undefined) return undefined;
  // One wrong hour must not turn all the others into minutes.
  const pastDay = rows.filter((row) => Number(cellOf(row, whole)) > 24).length;
  const hasMinutes = pastDay > 1 || isUsual(rows, whole, (cell) => cell.length > 2);
  return { column: whole, form: hasMinutes ? 'HHMM' : 'H' };
}

function dateColumns(
  header: Line | undefined,
  body: readonly Line[],
  { asTime, isFree }: Claims,
  warn: (message: string) => void,
): number[] {
  const headers = header?.cells ?? [];
  const parts = datePartColumns(headers);
  const rows = parts ? body : body.filter(({ cells }) => cells.some(isDate));
  const dated = [...(rows.at(0)?.cells ?? []).keys()].filter(
    (column) => isFree(column) && isUsual(rows, column, isDate),
  );
  const mappedDate = asTime.find((column) => dated.includes(column));
  if (mappedDate !== undefined) return [mappedDate];
  const isClock = (column: number): boolean =>
    isUsual(body, column, (cell) => isTimeOfDay(cell) || /^\d{1,4}$/.test(cell));
  if (!asTime.every(isClock)) return asTime.slice(0, 1);

  const exact = dated.find((column) => roleOf(cellOf(header, column)) === 'time');
  if (exact !== undefined) return [exact];
  const headed = dated.find((column) => isTimeHeader(cellOf(header, column)));
  const column = headed ?? (parts ? undefined : dated.at(0));
  if (column === undefined) return parts ?? [columnHeadedAsTime(header, body)];
  if (header && (dated.length > 1 || (column > 0 && headed === undefined))) {
    warn(
      `Times were taken from the column ${quote(cellOf(header, column))}. To take another, give column=<header>=time.`,
    );
  }
  return [column];
}

/** With no date to go by, the header decides; each row then gets a fault of its own. */
function columnHeadedAsTime(header: Line | undefined, body: readonly Line[]): number {
  const column = header?.cells.findIndex(isTimeHeader) ?? -1;
  if (column >= 0) return column;
  const message = 'No column holds the times. Head it "time", or give column=<header>=time.';
  throw invalid({ line: (header ?? body[0]).line, message });
}
