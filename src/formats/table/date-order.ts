import { invalid, quote } from '../../errors/faults.ts';
import type { ReadContext } from '../reading.ts';
import { findDate, type DateOrder, type WrittenDate } from './dates.ts';
import type { Frame } from './frame.ts';
import { cellOf } from './sheet.ts';

/** Whether day or month comes first, decided once for the file. Undefined if it makes no odds. */
export async function findDateOrder(
  { sheet, body }: Frame,
  column: number,
  context: ReadContext,
): Promise<DateOrder | undefined> {
  if (context.options.dateOrder) return context.options.dateOrder;
  const dates = body.flatMap((line) => findDate(cellOf(line, column)) ?? []);
  const openDates = dates.filter(({ isOpen }) => isOpen);
  let order: DateOrder | undefined;
  let open: { line: number; cell: string } | undefined;
  if (openDates.length === 0) return undefined;

  let previous = '';
  await sheet.scan((row) => {
    const cell = row.cell(column).trim();
    if (row.line < body[0].line || cell.slice(0, 12) === previous) return true;
    previous = cell.slice(0, 12);
    const date = findDate(cell);
    if (!date?.isOpen || date.day === date.month) return true;
    open ??= { line: row.line, cell };
    order = orderShownBy(date);
    return order === undefined;
  });
  if (!open) return undefined;
  const { line, cell } = open;
  if (!order) {
    const message = `${quote(cell)} could have the day or the month first, and no date in the file settles it. Give dateOrder=dmy or dateOrder=mdy.`;
    throw invalid({ line, message });
  }
  if (order === 'dmy' && openDates[0].hasShortYear) objectToYearFirst(openDates, open, context);
  return order;
}

function orderShownBy({ day: first, month: second }: WrittenDate): DateOrder | undefined {
  if (first > 12 === second > 12) return undefined;
  return first > 12 ? 'dmy' : 'mdy';
}

/** 24-03-01 passes for the 24th of March 2001, and is more likely the 1st of March 2024. */
function objectToYearFirst(
  dates: readonly WrittenDate[],
  { line, cell }: { line: number; cell: string },
  context: ReadContext,
): void {
  const changes = (field: 'day' | 'year'): number =>
    dates.filter((date, i) => i > 0 && date[field] !== dates[i - 1][field]).length;
  if (changes('day') > changes('year')) return;
  const advice = 'If it starts with the year, write that with four digits.';
  if (changes('year') > 0) {
    const message = `${quote(cell)} may start with the day or the year. If with the day, give dateOrder=dmy. ${advice}`;
    throw invalid({ line, message });
  }
  context.warn(`Line ${line}: ${quote(cell)} was read as day, month and year. ${advice}`);
}
