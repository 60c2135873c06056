import { codesOf, type Row } from './sheet.ts';

interface Entry<Value> {
  readonly value: Value;
  /** The key's cells, one after the other, and the length of each. */
  readonly codes: Uint16Array;
  readonly lengths: readonly number[];
  /** The entry that came next the last time. */
  next?: Entry<Value>;
}

/**
 * Finds what belongs to the cells in a row's key columns. Tables keep to one series for long, or
 * go round them in a fixed order, so the next key can be foreseen and checked with no string made.
 */
export class KeyIndex<Value> {
  readonly #columns: readonly number[];
  readonly #create: (row: Row) => Value;
  readonly #entries = new Map<string, Entry<Value>>();
  #recent: Entry<Value> | undefined;

  constructor(columns: readonly number[], create: (row: Row) => Value) {
    this.#columns = columns;
    this.#create = create;
  }

  get(row: Row): Value {
    const foreseen = this.#recent?.next;
    const entry = foreseen && this.#matches(foreseen, row) ? foreseen : this.#lookUp(row);
    if (this.#recent) this.#recent.next = entry;
    this.#recent = entry;
    return entry.value;
  }

  #matches({ codes, lengths }: Entry<Value>, row: Row): boolean {
    const columns = this.#columns;
    const rowCodes = row.codes;
    for (let i = 0, own = 0; i < columns.length; i++) {
      const start = row.starts[columns[i]];
      const end = row.ends[columns[i]];
      if (end - start !== lengths[i]) return false;
      for (let at = start; at < end; at++) if (rowCodes[at] !== codes[own++]) return false;
    }
    return true;
  }

  #lookUp(row: Row): Entry<Value> {
    const cells = this.#columns.map((column) => row.cell(column));
    const key = JSON.stringify(cells);
    const entry = this.#entries.get(key) ?? {
      value: this.#create(row),
      codes: codesOf(cells.join('')),
      lengths: cells.map((cell) => cell.length),
      next: undefined,
    };
    this.#entries.set(key, entry);
    return entry;
  }
}
