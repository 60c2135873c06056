import { invalid } from '../../errors/faults.ts';
import { Row, type Sheet } from './sheet.ts';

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

  constructor(delimiter: number, visit: (row: Row) => boolean) {
    this.#delimiter = delimiter;
    this.#visit = visit;
  }

  /** Visits the rows that the piece completes. False once the visitor has had enough. */
  push(piece: string, isLast: boolean): boolean {
    // Unlike +, join gives a flat string, which is faster to index.
    const text = [this.#rest, piece].join('');
    const row = this.#row;
    let at = 0;
    while (at < text.length) {
      let end = this.#splitPlain(text, at);
      const isQuoted = end === HAS_QUOTE;
      if (isQuoted) end = this.#splitQuoted(text, at, isLast || text.length - at > LONGEST_ROW);
      if (end === UNFINISHED) break;
      const endsInCr = text.charCodeAt(end) === CR;
      if (endsInCr && end + 1 === text.length) break;
      row.line = this.#line;
      this.#line += isQuoted ? 1 + lineBreaksIn(row.text) : 1;
      at = end + (endsInCr && text.charCodeAt(end + 1) === LF ? 2 : 1);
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
  #splitPlain(text: string, from: number): number {
    const row = this.#row;
    const { starts, ends } = row;
    const delimiter = this.#delimiter;
    let count = 0;
    let isPadded = false;
    starts[0] = from;
    for (let at = from; at < text.length; at++) {
      const char = text.charCodeAt(at);
      if (char === delimiter) {
        ends[count++] = at;
        starts[count] = at + 1;
      } else if (char <= QUOTE) {
        if (char === QUOTE) return HAS_QUOTE;
        if (char === LF || char === CR) {
          ends[count] = at;
          row.length = count + 1;
          row.text = text;
          row.hasOpenQuote = false;
          if (isPadded) trimCells(row);
          if (delimiter === SPACE) dropEmptyCells(row);
          return at;
        }
        isPadded = true;
      }
    }
    return UNFINISHED;
  }

  /** The same for any row. `isAll` says that no closing quote is to be waited for. */
  #splitQuoted(text: string, from: number, isAll: boolean): number {
    const cells: string[] = [];
    this.#row.hasOpenQuote = false;
    for (let at = from; ; at++) {
      const start = this.#skipPadding(text, at);
      const opens = text.charCodeAt(start) === QUOTE;
      const close = opens ? closingQuote(text, start) : -1;
      if (opens && close < 0 && !isAll) return UNFINISHED;
      at = close < 0 ? start : this.#skipPadding(text, close + 1);
      if (at === text.length) return UNFINISHED;
      if (close >= 0 && this.#endsCell(text.charCodeAt(at))) {
        const cell = text.slice(start + 1, close);
        cells.push(cell.includes('"') ? cell.replaceAll('""', '"') : cell);
      } else {
        // A quote that does not enclose the whole cell is text, so it cannot swallow later rows.
        for (at = start; !this.#endsCell(text.charCodeAt(at)); at++) {
          if (at === text.length) return UNFINISHED;
        }
        if (opens && (close < 0 || close > at)) this.#row.hasOpenQuote = true;
        const cell = text.slice(start, endOfContent(text, start, at));
        if (cell !== '' || this.#delimiter !== SPACE) cells.push(cell);
      }
      if (text.charCodeAt(at) !== this.#delimiter) {
        this.#row.fill(cells);
        return at;
      }
    }
  }

  #endsCell(char: number): boolean {
    return char === this.#delimiter || char === LF || char === CR;
  }

  #skipPadding(text: string, from: number): number {
    let at = from;
    while (isPadding(text.charCodeAt(at)) && text.charCodeAt(at) !== this.#delimiter) at++;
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

function endOfContent(text: string, start: number, end: number): number {
  let at = end;
  while (at > start && isPadding(text.charCodeAt(at - 1))) at--;
  return at;
}

function trimCells({ text, starts, ends, length }: Row): void {
  for (let i = 0; i < length; i++) {
    ends[i] = endOfContent(text, starts[i], ends[i]);
    while (starts[i] < ends[i] && isPadding(text.charCodeAt(starts[i]))) starts[i]++;
  }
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

function lineBreaksIn(text: string): number {
  return text.match(/\r\n?|\n/g)?.length ?? 0;
}
