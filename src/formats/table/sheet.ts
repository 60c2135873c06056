import { endianness } from 'node:os';

/**
 * One row's cells, as spans of a text, so that numbers and times are read with no string made.
 * A sheet fills the same row again and again: copy what must outlive the visit.
 */
export class Row {
  line = 0;
  length = 0;
  text = '';
  /** The characters of `text`, which are several times as fast to go through in this form. */
  codes: Uint16Array = new Uint16Array();
  readonly starts: number[] = [];
  readonly ends: number[] = [];
  /** A quote opens in it that nothing closes. */
  hasOpenQuote = false;

  /** Empty if the row has no such cell. */
  cell(column: number): string {
    return column < this.length ? this.text.slice(this.starts[column], this.ends[column]) : '';
  }

  isEmpty(column: number): boolean {
    return column >= this.length || this.starts[column] === this.ends[column];
  }

  fill(cells: readonly string[]): void {
    this.text = cells.join('');
    this.codes = codesOf(this.text);
    this.length = cells.length;
    for (let i = 0, at = 0; i < cells.length; i++) {
      this.starts[i] = at;
      this.ends[i] = at += cells[i].length;
    }
  }

  copy(mostCells = Infinity): Line {
    const length = Math.min(this.length, mostCells);
    const cells = Array.from({ length }, (_, i) => this.cell(i).trim());
    return { line: this.line, cells };
  }
}

/** A row that is kept, for working out the layout. */
export interface Line {
  readonly line: number;
  readonly cells: readonly string[];
}

/** Cells in rows, from whatever kind of file. */
export interface Sheet {
  /** What parts the cells, if they come from text. */
  readonly delimiter?: string;
  /** Visits each row that is not blank, from the first, for as long as `visit` returns true. */
  scan(visit: (row: Row) => boolean): Promise<void>;
}

export function codesOf(text: string): Uint16Array {
  const bytes = Buffer.from(text, 'utf16le');
  if (endianness() === 'BE') bytes.swap16();
  return new Uint16Array(bytes.buffer, bytes.byteOffset, text.length);
}

export function cellOf(line: Line | undefined, column: number): string {
  return line?.cells[column] ?? '';
}

/** A copy of a cell. The cell itself would keep the whole piece of the file in memory. */
export function detached(text: string): string {
  return Buffer.from(text).toString();
}
