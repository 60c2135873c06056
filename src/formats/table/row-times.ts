import { quote } from '../../errors/faults.ts';
import { DAY, HOUR, isTime, midnightOf, MINUTE, timeOfDay } from '../../hydro/time/calendar.ts';
import { LARGEST_OFFSET } from '../../hydro/time/zone.ts';
import { findDate, findTime, midnightOfDate, monthOf, type DateOrder } from './dates.ts';
import type { WrittenDate, WrittenTime } from './dates.ts';
import { detached, type Row } from './sheet.ts';
import { allTimeColumns, type TimeColumns } from './time-columns.ts';
import { offsetOfZone } from './zone-codes.ts';

/** How the times of one file are written. */
export interface TimeStyle {
  readonly columns: TimeColumns;
  readonly order?: DateOrder;
  /** Where the first year has four digits, one of two is what is left of a cut-off cell. */
  readonly hasShortYears: boolean;
  /** Whether an option gives the zone, so that a code with several meanings can be passed over. */
  readonly hasZoneOption: boolean;
}

const [PLUS, DASH, POINT, ZERO, COLON, SPACE, T, Z] = Array.from('+-.0: TZ', (c) =>
  c.charCodeAt(0),
);
const MOST_REMEMBERED = 100_000;

/** Reads each row's time into its own fields, so that no object is made for a row. */
export class TimeReader {
  midnight = 0;
  /** Since midnight; 0 for a bare date. */
  elapsed = 0;
  isBareDate = false;
  /** NaN if the time states none. */
  offset = NaN;

  readonly #style: TimeStyle;
  readonly #onlyColumn: number | undefined;
  readonly #times = new Map<string, WrittenTime>();
  #date: WrittenDate | undefined;
  #dateText = '';
  /** The date that `midnight` is of, as YYYYMMDD, if it came from `#readIso`. */
  #isoDate = -1;

  constructor(style: TimeStyle) {
    const columns = allTimeColumns(style.columns);
    this.#style = style;
    this.#onlyColumn = columns.length === 1 ? columns[0] : undefined;
  }

  /** False if the row has no time that can be read. */
  read(row: Row): boolean {
    const column = this.#onlyColumn;
    const isIso =
      column !== undefined &&
      column < row.length &&
      this.#readIso(row.codes, row.starts[column], row.ends[column]);
    if (!isIso && !this.#readAny(this.#textOf(row))) return false;
    return isTime(this.midnight + this.elapsed - (this.offset || 0));
  }

  /** Why `read` was false. */
  faultOf(row: Row): string {
    const cells = allTimeColumns(this.#style.columns).map((column) => row.cell(column));
    const written = cells.join(' ').trim();
    if (written === '') return 'The row has no time.';
    const text = this.#textOf(row);
    const date = findDate(text);
    const zone = date && findTime(text.slice(date.length))?.zone;
    if (zone && this.#offsetOf(zone) === undefined) {
      return `The zone ${quote(zone)} is not known, or has several meanings. Write an offset such as -06:00, or give the option timeZone.`;
    }
    const { order } = this.#style;
    if (date?.isOpen && order && Number.isNaN(midnightOfDate(date, order))) {
      return `${quote(written)} is not a date with the ${order === 'dmy' ? 'day' : 'month'} first.`;
    }
    return `${quote(written)} is not a valid time. Write it like 2024-03-01 06:00 or 2024-03-01T06:00:00Z.`;
  }

  /** The usual spellings of ISO 8601, straight from the text. False leaves it to `#readAny`. */
  #readIso(codes: Uint16Array, start: number, end: number): boolean {
    if (end - start < 16 || codes[start + 4] !== DASH) return false;
    if (codes[start + 7] !== DASH || codes[start + 13] !== COLON) return false;
    if (codes[start + 10] !== T && codes[start + 10] !== SPACE) return false;
    let at = start + 16;
    let second = 0;
    let millisecond = 0;
    if (at + 3 <= end && codes[at] === COLON) {
      second = pairAt(codes, at + 1);
      at += 3;
      if (at + 4 <= end && codes[at] === POINT) {
        const [first, last] = [pairAt(codes, at + 1), pairAt(codes, at + 2)];
        millisecond = last < 0 ? last : first * 10 + (last % 10);
        at += 4;
      }
    }
    const year = pairAt(codes, start) * 100 + pairAt(codes, start + 2);
    const month = pairAt(codes, start + 5);
    const day = pairAt(codes, start + 8);
    const hour = pairAt(codes, start + 11);
    const minute = pairAt(codes, start + 14);
    if ((year | month | day | hour | minute | second | millisecond) < 0) return false;
    const date = (year * 100 + month) * 100 + day;
    if (date !== this.#isoDate) this.midnight = midnightOf(year, month, day);
    this.#isoDate = date;
    this.elapsed = timeOfDay(hour, minute, second, millisecond);
    this.isBareDate = false;
    this.offset = at === end ? NaN : isoOffset(codes, at, end);
    return at === end || !Number.isNaN(this.offset);
  }

  #readAny(text: string): boolean {
    // Rows mostly share their date with the one before, and their time of day with other days.
    const isSameDate = this.#date && text.startsWith(this.#dateText);
    const date = isSameDate ? this.#date : findDate(text);
    if (!date || (date.hasShortYear && !this.#style.hasShortYears)) return false;
    if (!isSameDate && /\D/.test(text.charAt(date.length))) {
      [this.#date, this.#dateText] = [date, text.slice(0, date.length + 1)];
    }

    const time = this.#timeOf(text.slice(date.length));
    const offset = time?.zone === undefined ? NaN : this.#offsetOf(time.zone);
    if (!time || offset === undefined) return false;
    this.#isoDate = -1;
    this.midnight = midnightOfDate(date, this.#style.order);
    this.elapsed = time.elapsed ?? 0;
    this.isBareDate = time.elapsed === undefined;
    this.offset = offset;
    return !this.isBareDate || !this.#style.columns.clock;
  }

  #timeOf(rest: string): WrittenTime | undefined {
    const known = this.#times.get(rest);
    if (known || this.#times.size >= MOST_REMEMBERED) return known ?? findTime(rest);
    const own = detached(rest);
    const time = findTime(own);
    if (time) this.#times.set(own, time);
    return time;
  }

  #offsetOf(zone: string): number | undefined {
    const { columns, hasZoneOption } = this.#style;
    const offset = offsetOfZone(zone, columns.hasAmericanZones);
    return offset ?? (hasZoneOption && !/\d/.test(zone) ? NaN : undefined);
  }

  /** The row's time as one text, however many cells it takes. */
  #textOf(row: Row): string {
    const { date, clock, minute, suffixes } = this.#style.columns;
    let text = date.length === 1 ? row.cell(date[0]).trim() : dateOfParts(date, row);
    if (clock) {
      const cell = row.cell(clock.column).trim();
      // A spreadsheet may add a midnight to dates whose time is in the next column.
      if (text.includes(':')) text = text.replace(/[ T](0?0:00(:00)?|12:00(:00)? AM)$/, '');
      if (clock.form === 'H:MM' || cell === '') text += ` ${cell}`;
      else if (clock.form === 'HHMM') text += ` ${cell.padStart(4, '0')}`;
      else text += ` ${cell}:${minute === undefined ? '00' : twoDigits(row.cell(minute))}`;
    }
    for (const column of suffixes) if (!row.isEmpty(column)) text += ` ${row.cell(column)}`;
    return text;
  }
}

/** Two digits as a number. Anything else is so far below zero that no sum hides it. */
function pairAt(codes: Uint16Array, at: number): number {
  const tens = codes[at] - ZERO;
  const ones = codes[at + 1] - ZERO;
  return tens >= 0 && tens <= 9 && ones >= 0 && ones <= 9 ? tens * 10 + ones : -10_001;
}

/** `Z` or `+01:00`; NaN for anything else. */
function isoOffset(codes: Uint16Array, at: number, end: number): number {
  const sign = codes[at];
  if (sign === Z && at + 1 === end) return 0;
  if (at + 6 !== end || codes[at + 3] !== COLON) return NaN;
  const [hours, minutes] = [pairAt(codes, at + 1), pairAt(codes, at + 4)];
  const size = hours * HOUR + minutes * MINUTE;
  if (hours < 0 || minutes < 0 || minutes > 59 || size > LARGEST_OFFSET) return NaN;
  if (sign === DASH) return 0 - size;
  return sign === PLUS ? size : NaN;
}

function twoDigits(cell: string): string {
  return cell.length === 1 ? `0${cell}` : cell;
}

function dateOfParts(columns: readonly number[], row: Row): string {
  const [year, ...others] = columns.map((column) => row.cell(column).trim());
  if (others.length === 2) return `${year}-${monthOf(others[0])}-${others[1]}`;
  if (!/^\d{4}$/.test(year) || !/^\d{1,3}$/.test(others[0])) return '';
  const date = new Date(midnightOf(Number(year), 1, 1) + (Number(others[0]) - 1) * DAY);
  return date.getUTCFullYear() === Number(year) ? date.toISOString().slice(0, 10) : '';
}
