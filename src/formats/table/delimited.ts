import { invalid } from '../../errors/faults.ts';
import { codesOf, Row, type Sheet } from './sheet.ts';

const TAB = 9;
const LF = 10;
const CR = 13;
const SPACE = 32;
const QUOTE = 34;

const LONGEST_ROW = 4 * 1024 * 1024;
/** The row may go on in text that has not come yet. */
const UNFINISHED = -1;
const HAS_QUOTE = -2;

/**
 * Splits text as RFC 4180 does, with any line end, and without the padding around cells.
 * A space as the delimiter stands for any run of spaces.
 */
export function delimitedSheet(pieces: () => AsyncIterable<string>, delimiter: string): Sheet {
  return {
    delimiter,
    async scan(visit) {
      const splitter = new Splitter(delimiter.charCodeAt(0), visit);
      for await (const piece of pieces()) if (!splitter.push(piece, false)) return;
      splitter.push('\n', true);
    },
  };
}

class Splitter {
  readonly #row = new Row();
  readonly #delimiter: number;
  readonly #visit: (row: Row) => boolean;
  #rest = '';
  #line = 1;
  /** The line breaks inside the row's quotes. */
  #breaks = 0;

  constructor(delimiter: number, visit: (row: Row) => boolean) {
    this.#delimiter = delimiter;
    this.#visit = visit;
  }

  /** Visits the rows that the piece completes. False once the visitor has had enough. */
  push(piece: string, isLast: boolean): boolean {
    // Unlike +, join gives a flat string, which is faster to slice.
    const text = [this.#rest, piece].join('');
    const codes = codesOf(text);
    const row = this.#row;
    let at = 0;
    while (at < codes.length) {
      row.text = text;
      row.codes = codes;
      row.line = this.#line;
      row.hasOpenQuote = false;
      this.#breaks = 0;
      let end = this.#splitPlain(codes, at);
      if (end === HAS_QUOTE) {
        end = this.#splitQuoted(codes, at, isLast || codes.length - at > LONGEST_ROW);
      }
      const endsInCr = end !== UNFINISHED && codes[end] === CR;
      if (end === UNFINISHED || (endsInCr && end + 1 === codes.length)) break;
      this.#line += 1 + this.#breaks;
      at = end + (endsInCr && codes[end + 1] === LF ? 2 : 1);
      if (!isBlank(row) && !this.#visit(row)) return false;
    }
    this.#rest = text.slice(at);
    if (this.#rest.length - piece.length > LONGEST_ROW) {
      const message = `The row is longer than ${LONGEST_ROW} characters, so this is not a table.`;
      throw invalid({ line: this.#line, message });
    }
    return true;
  }

  /** Fills the row from a line without quotes, and returns where the line ends. */
  #splitPlain(codes: Uint16Array, from: number): number {
    const row = this.#row;
    const { starts, ends } = row;
    const delimiter = this.#delimiter;
    let count = 0;
    let isPadded = false;
    starts[0] = from;
    for (let at = from; at < codes.length; at++) {
      const char = codes[at];
      if (char === delimiter) {
        ends[count++] = at;
        starts[count] = at + 1;
      } else if (char <= QUOTE) {
        if (char === QUOTE) return HAS_QUOTE;
        if (char === LF || char === CR) {
          ends[count] = at;
          row.length = count + 1;
          if (isPadded) for (let i = 0; i <= count; i++) trimCell(row, i);
          if (delimiter === SPACE) dropEmptyCells(row);
          return at;
        }
        isPadded = true;
      }
    }
    return UNFINISHED;
  }

  /** The same for any row. `isAll` says that no closing quote is to be waited for. */
  #splitQuoted(codes: Uint16Array, from: number, isAll: boolean): number {
    const row = this.#row;
    let escaped: Set<number> | undefined;
    row.length = 0;
    for (let at = from; ; at++) {
      const start = this.#skipPadding(codes, at);
      const opens = start < codes.length && codes[start] === QUOTE;
      const close = opens ? closingQuote(row.text, start) : -1;
      if (opens && close < 0 && !isAll) return UNFINISHED;
      at = close < 0 ? start : this.#skipPadding(codes, close + 1);
      if (at === codes.length) return UNFINISHED;
      if (close >= 0 && this.#endsCell(codes[at])) {
        if (this.#surveyQuoted(codes, start + 1, close)) (escaped ??= new Set()).add(row.length);
        addCell(row, start + 1, close);
      } else {
        // A quote that does not enclose the whole cell is text, so it cannot swallow later rows.
        at = this.#endOfCell(codes, start);
        if (at === codes.length) return UNFINISHED;
        if (opens && (close < 0 || close > at)) row.hasOpenQuote = true;
        if (at > start || this.#delimiter !== SPACE) trimCell(row, addCell(row, start, at));
      }
      if (codes[at] !== this.#delimiter) {
        if (escaped) undoubleQuotes(row, escaped);
        return at;
      }
    }
  }

  /** Counts the line breaks in a quoted cell, and says whether it holds a quote. */
  #surveyQuoted(codes: Uint16Array, start: number, end: number): boolean {
    let holdsQuote = false;
    for (let at = start; at < end; at++) {
      const char = codes[at];
      if (char === QUOTE) holdsQuote = true;
      else if (char === LF || (char === CR && codes[at + 1] !== LF)) this.#breaks++;
    }
    return holdsQuote;
  }

  #endsCell(char: number): boolean {
    return char === this.#delimiter || char === LF || char === CR;
  }

  #endOfCell(codes: Uint16Array, from: number): number {
    let at = from;
    while (at < codes.length && !this.#endsCell(codes[at])) at++;
    return at;
  }

  #skipPadding(codes: Uint16Array, from: number): number {
    let at = from;
    while (at < codes.length && isPadding(codes[at]) && codes[at] !== this.#delimiter) at++;
    return at;
  }
}

function closingQuote(text: string, opening: number): number {
  let at = text.indexOf('"', opening + 1);
  while (at >= 0 && text.charCodeAt(at + 1) === QUOTE) at = text.indexOf('"', at + 2);
  return at;
}

function isPadding(char: number): boolean {
  return char === SPACE || char === TAB;
}

function addCell(row: Row, start: number, end: number): number {
  row.starts[row.length] = start;
  row.ends[row.length] = end;
  return row.length++;
}

function trimCell({ codes, starts, ends }: Row, i: number): void {
  while (starts[i] < ends[i] && isPadding(codes[ends[i] - 1])) ends[i]--;
  while (starts[i] < ends[i] && isPadding(codes[starts[i]])) starts[i]++;
}

function undoubleQuotes(row: Row, columns: ReadonlySet<number>): void {
  const cells = Array.from({ length: row.length }, (_, i) => row.cell(i));
  row.fill(cells.map((cell, i) => (columns.has(i) ? cell.replaceAll('""', '"') : cell)));
}

function dropEmptyCells(row: Row): void {
  let kept = 0;
  for (let i = 0; i < row.length; i++) {
    if (row.isEmpty(i)) continue;
    row.starts[kept] = row.starts[i];
    row.ends[kept++] = row.ends[i];
  }
  row.length = kept;
}

function isBlank(row: Row): boolean {
  for (let i = 0; i < row.length; i++) if (!row.isEmpty(i)) return false;
  return true;
}
