import { isDate } from './dates.ts';
import { isNumber } from './numbers.ts';
import { cellOf, type Line } from './sheet.ts';

/* Lines that are no rows of data: titles, comments and footers, and rows too damaged to read. */

const SUMMARY =
  /^(grand |sub)?(totals?|sum(me|a)?|mean|average|avg|median|min(imum)?|max(imum)?|count|std|stdev|gesamt|mittel(wert)?|moyenne|somme|m[eé]dia|promedio|soma|totaal|gemiddelde?|tổng)(?!\p{L})/iu;

export function isComment({ cells }: Line): boolean {
  // A spreadsheet writes #REF! or a row of # where it has no value to show.
  const isFailedCell = /^#(#+|[A-Z/0]+[!?]|N\/A)$/.test(cells[0]) && cells.slice(1).some(isNumber);
  return cells[0].startsWith('#') && !isFailedCell;
}

/** A rule of dashes, or the row of field widths (`5s 20d 14n`) that some agencies write. */
export function isDecoration({ cells }: Line): boolean {
  return cells.every((cell) => /^([-=_+: ]*|\d+[sdn])$/.test(cell));
}

/** Whether a line may be a row of data, however damaged, and so must never be passed over. */
export function mayBeData(line: Line, timeColumn: number): boolean {
  if (isComment(line) || isDecoration(line)) return false;
  const { cells } = line;
  const time = cellOf(line, timeColumn);
  const isFootnoteMark = time.length < 3 && cells.length > 1;
  if (isDate(time) || (/^\d/.test(time) && !isFootnoteMark && !/\p{L}{4}/u.test(time))) return true;
  const label = time || (cells.find((cell) => cell !== '') ?? '');
  const isLabelled = SUMMARY.test(label) || cells[0].endsWith(':');
  return !isLabelled && cells.some((cell, i) => i !== timeColumn && isNumber(cell));
}

export function textOf({ cells }: Line): string {
  return cells.filter((cell) => cell !== '').join(' ');
}
