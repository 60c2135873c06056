import { invalid, quote } from '../../errors/faults.ts';
import { POWERS_OF_TEN } from '../../hydro/units/powers.ts';
import type { ReadOptions } from '../reading.ts';
import type { Row } from './sheet.ts';

type Mark = NonNullable<ReadOptions['decimalMark']>;
const OTHER = { point: 'comma', comma: 'point' } as const;

const MISSING_WORDS = 'nan na n/a #n/a null -- --- *** m ice eqp ssn bkw dis mnt rat'.split(' ');

const formOf = (mark: string, groupMark: string): RegExp =>
  new RegExp(
    String.raw`^[-+]?(?:(?:\d+|[1-9]\d{0,2}(?:[${groupMark}\s'’]\d{3})+|[1-9]\d?(?:${groupMark}\d\d)+${groupMark}\d{3})(?:${mark}\d*)?|${mark}\d+)(?:[eE][-+]?\d+)?$`,
  );
const FORMS = { point: formOf('\\.', ','), comma: formOf(',', '\\.') };
const LONGEST_NUMBER = 400;

function parseWith(mark: Mark, cell: string): number | undefined {
  const text = cell.replace(/[−–]/g, '-');
  if (text.length > LONGEST_NUMBER || !FORMS[mark].test(text)) return undefined;
  const bare = text.replace(mark === 'point' ? /[,\s'’]/g : /[.\s'’]/g, '');
  return Number(bare.replace(',', '.'));
}

export function isNumber(cell: string): boolean {
  return (parseWith('point', cell) ?? parseWith('comma', cell)) !== undefined;
}

export function isMissingWord(cell: string, { missing = [] }: ReadOptions): boolean {
  const word = cell.toLowerCase();
  return MISSING_WORDS.includes(word) || missing.some((own) => own.trim().toLowerCase() === word);
}

/** What the numbers of a file have shown about one mark. */
interface Evidence {
  marksDecimals: boolean;
  marksThousands: boolean;
  /** The first number that could be either, such as 1,234. */
  open?: { readonly line: number; readonly cell: string };
}

const [PLUS, COMMA, MINUS, POINT, ZERO] = [43, 44, 45, 46, 48];
const EXACT_DIGITS = 15;

/**
 * Reads the value cells of one file. Unless it is told the decimal mark, it takes the mark in
 * 1,234 and 1.234 for one, and `verdict` says afterwards whether the file bore that out.
 */
export class NumberReader {
  readonly #options: ReadOptions;
  readonly #sentinels: readonly number[];
  readonly #seen: Record<Mark, Evidence> = {
    point: { marksDecimals: false, marksThousands: false, open: undefined },
    comma: { marksDecimals: false, marksThousands: false, open: undefined },
  };

  constructor(options: ReadOptions) {
    this.#options = options;
    this.#sentinels = (options.missing ?? []).flatMap(
      (text) => parseWith('point', text.trim()) ?? parseWith('comma', text.trim()) ?? [],
    );
  }

  /** NaN for a missing value; undefined for text that is neither that nor a finite number. */
  read(row: Row, column: number): number | undefined {
    const value = this.#readPlain(row, column) ?? this.#readAny(row.cell(column).trim(), row.line);
    if (value === undefined || Math.abs(value) === Infinity) return undefined;
    return this.#sentinels.length > 0 && this.#sentinels.includes(value) ? NaN : value;
  }

  /** Digits with at most one mark. Up to 15 of them divide exactly by a power of ten. */
  #readPlain(row: Row, column: number): number | undefined {
    const { codes } = row;
    const end = row.ends[column];
    const sign = codes[row.starts[column]];
    const start = row.starts[column] + (sign === MINUS || sign === PLUS ? 1 : 0);
    let digits = 0;
    let markAt = -1;
    for (let at = start; at < end; at++) {
      const char = codes[at];
      if (char >= ZERO && char <= ZERO + 9) digits = digits * 10 + (char - ZERO);
      else if (markAt < 0 && (char === POINT || char === COMMA)) markAt = at;
      else return undefined;
    }
    const count = end - start - (markAt < 0 ? 0 : 1);
    if (count <= 0) return undefined;
    const decimals = markAt < 0 ? 0 : end - markAt - 1;
    if (markAt >= 0) {
      const isPoint = codes[markAt] === POINT;
      if (this.#options.decimalMark === (isPoint ? 'comma' : 'point')) return undefined;
      const seen = isPoint ? this.#seen.point : this.#seen.comma;
      const isOpen = decimals === 3 && count > 3 && count <= 6 && codes[start] !== ZERO;
      if (isOpen) seen.open ??= { line: row.line, cell: row.cell(column) };
      else seen.marksDecimals = true;
    }
    if (count > EXACT_DIGITS) return Number(row.cell(column).replace(',', '.'));
    return (sign === MINUS ? -digits : digits) / POWERS_OF_TEN[decimals];
  }

  #readAny(cell: string, line: number): number | undefined {
    if (isMissingWord(cell, this.#options)) return NaN;
    const { decimalMark } = this.#options;
    if (decimalMark) return parseWith(decimalMark, cell);
    const values = { point: parseWith('point', cell), comma: parseWith('comma', cell) };
    if (values.point === values.comma) return values.point;
    const holds = { point: cell.includes('.'), comma: cell.includes(',') };
    if (values.point !== undefined && values.comma !== undefined) {
      const mark = holds.point ? 'point' : 'comma';
      // Nobody groups thousands in front of an exponent.
      if (/e/i.test(cell)) this.#seen[mark].marksDecimals = true;
      else this.#seen[mark].open ??= { line, cell };
      return values[mark];
    }
    const mark = values.point === undefined ? 'comma' : 'point';
    this.#seen[mark].marksDecimals = true;
    if (holds[OTHER[mark]]) this.#seen[OTHER[mark]].marksThousands = true;
    return values[mark];
  }

  /** A decimal mark to read the file again with, if some were misread. Refuses if it stays open. */
  verdict(delimiter: string | undefined, warn: (message: string) => void): Mark | undefined {
    if (this.#options.decimalMark) return undefined;
    for (const mark of ['comma', 'point'] as const) {
      const { open, marksDecimals, marksThousands } = this.#seen[mark];
      const other = this.#seen[OTHER[mark]];
      if (!open || (marksDecimals && !marksThousands)) continue;
      if (marksThousands && !marksDecimals) return OTHER[mark];

      const { line, cell } = open;
      const warnOf = (taken: Mark): void => {
        warn(
          `Line ${line}: ${quote(cell)} was read as ${parseWith(taken, cell) ?? ''}, and others like it. If that is wrong, give decimalMark=${OTHER[taken]}.`,
        );
      };
      const isDelimiter = mark === 'comma' && delimiter === ',';
      if (isDelimiter && other.marksDecimals && !marksDecimals) {
        warnOf('point');
        return 'point';
      }
      if (isDelimiter || marksDecimals || other.marksDecimals || other.open) {
        const message = `In ${quote(cell)} the ${mark} could mark decimals or thousands. Give decimalMark=point or decimalMark=comma.`;
        throw invalid({ line, message });
      }
      if (mark === 'comma' || delimiter === ';') warnOf(mark);
    }
    return undefined;
  }
}
