import { quote, type FaultList } from '../../errors/faults.ts';
import type { Fault } from '../../errors/refusals.ts';
import type { Layout } from './layout.ts';
import { isNumber } from './numbers.ts';
import { cellOf, type Line, type Row } from './sheet.ts';
import { isComment, isDecoration, mayBeData, textOf } from './strays.ts';

const MOST_HELD = 20;

/** Judges the lines that have no time: above the data, inside it and below it. */
export class Margins {
  readonly #layout: Layout;
  readonly #faults: FaultList;
  /** Lines that are a footer if no more data follows, and faults if some does. */
  #held: Fault[] = [];
  #heldCount = 0;
  #firstHeld = '';
  #hasData = false;
  #hasDatedTitle = false;
  readonly #skipped: string[] = [];
  #comments = 0;
  #firstComment = 0;

  constructor(layout: Layout, faults: FaultList) {
    this.#layout = layout;
    this.#faults = faults;
  }

  /** Takes a row whose time could not be read. */
  addStray(row: Row, why: string): void {
    const { header, units, width } = this.#layout;
    const line = row.copy(width.filled + MOST_HELD);
    const repeats = (top: Line | undefined): boolean => !!top && textOf(top) === textOf(line);
    if (isDecoration(line) || repeats(header) || repeats(units)) return;
    if (isComment(line)) {
      if (this.#hasData && this.#comments++ === 0) this.#firstComment = line.line;
    } else if (this.#isDamagedRow(line)) {
      this.#faults.add({ line: line.line, message: why });
    } else {
      if (this.#heldCount++ === 0) this.#firstHeld = textOf(line);
      if (this.#held.length < MOST_HELD) this.#held.push({ line: line.line, message: why });
    }
  }

  /** Takes a line above the table that has a time where the rows have theirs. */
  addDatedTitle(row: Row): void {
    if (this.#hasDatedTitle) return;
    this.#hasDatedTitle = true;
    this.#skipped.push(
      `Skipped all above the table, although line ${row.line} has a date: ${quote(textOf(row.copy(MOST_HELD)))}.`,
    );
  }

  noteData(): void {
    if (this.#heldCount > 0) {
      if (this.#hasData) for (const fault of this.#held) this.#faults.add(fault);
      else this.#skipped.push(this.#describeHeld('between the header and the data'));
      [this.#held, this.#heldCount] = [[], 0];
    }
    this.#hasData = true;
  }

  /** Ends the table, and returns a warning for each thing that was skipped. */
  close(): string[] {
    const warnings = [...this.#skipped];
    if (!this.#hasData) for (const fault of this.#held) this.#faults.add(fault);
    else if (this.#heldCount > 0) warnings.push(this.#describeHeld('below the data'));
    if (this.#comments > 0) {
      warnings.push(`Skipped ${lines(this.#comments)} marked #, from line ${this.#firstComment}.`);
    }
    return warnings;
  }

  #describeHeld(where: string): string {
    const first = `line ${this.#held[0].line ?? ''}: ${quote(this.#firstHeld)}`;
    return `Skipped ${lines(this.#heldCount)} ${where}, from ${first}.`;
  }

  #isDamagedRow(line: Line): boolean {
    const { time, rows, roles } = this.#layout;
    const [dateColumn] = time.columns.date;
    if (mayBeData(line, dateColumn)) return true;
    // A row that is cut off before its time, or has no value, still starts or is keyed like others.
    const [start] = line.cells;
    if (dateColumn > 0 && line.cells.length <= dateColumn + 1 && start !== '') {
      return rows.some(({ cells }) => cells[0].startsWith(start));
    }
    const key = roles.get('parameter') ?? roles.get('location');
    if (key === undefined || cellOf(line, key) === '' || line.cells.some(isNumber)) return false;
    return rows.some((row) => cellOf(row, key) === cellOf(line, key));
  }
}

function lines(count: number): string {
  return count === 1 ? '1 line' : `${count} lines`;
}

/** Why a row's cells cannot be trusted to stand under their headers, if they cannot. */
export function misfit(row: Row, { width, header, sheet }: Layout): string | undefined {
  if (row.hasOpenQuote) return 'A quote opens here and is never closed.';
  if (row.length < width.least) {
    return `The row has ${row.length} of ${width.least} cells. It is cut off, or lacks a delimiter.`;
  }
  if (row.length <= width.filled) return undefined;
  const advice = 'Put quotes around any cell that holds the delimiter.';
  for (let column = width.filled; column < row.length; column++) {
    if (row.isEmpty(column)) continue;
    const above = header ? 'has no header' : 'is not in the other rows';
    return `${quote(row.cell(column))} is in column ${column + 1}, which ${above}. ${advice}`;
  }
  const isOverlong = row.length > Math.max(width.usual, header?.cells.length ?? 0);
  const split = isOverlong && sheet.delimiter === ',' && splitNumber(row);
  return split
    ? `The row has a cell too many, so ${quote(split)} may be one number. ${advice}`
    : undefined;
}

function splitNumber(row: Row): string | undefined {
  for (let column = 1; column < row.length; column++) {
    const joined = `${row.cell(column - 1)},${row.cell(column)}`;
    if (!row.isEmpty(column - 1) && !row.isEmpty(column) && isNumber(joined)) return joined;
  }
  return undefined;
}
