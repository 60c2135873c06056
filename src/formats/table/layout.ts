import { invalid, quote } from '../../errors/faults.ts';
import type { ReadContext } from '../reading.ts';
import { findColumns, type Columns } from './columns.ts';
import { findDateOrder } from './date-order.ts';
import { findDate, isDate } from './dates.ts';
import { findFrame, unknownHeader, type Frame } from './frame.ts';
import { columnsNamed, isUnit, parseMappings, type Mapping } from './headers.ts';
import type { TimeStyle } from './row-times.ts';
import { cellOf, type Line, type Sheet } from './sheet.ts';
import { isComment, isDecoration, mayBeData } from './strays.ts';
import { allTimeColumns, findTimeColumns } from './time-columns.ts';
import { offsetInHeader } from './zone-codes.ts';

/** All that was detected about a table, and all that reading its rows needs. */
export interface Layout extends Frame, Columns {
  /** The first rows of data. */
  readonly rows: readonly Line[];
  /** The row of units below the header. */
  readonly units?: Line;
  /** No line before this one is read. */
  readonly firstLine: number;
  readonly time: TimeStyle;
  /** The offset that the time's header states. */
  readonly offset?: number;
  /** How many cells a row has at least, how many may be filled, and how many it usually has. */
  readonly width: { readonly least: number; readonly filled: number; readonly usual: number };
}

export async function findLayout(sheets: readonly Sheet[], context: ReadContext): Promise<Layout> {
  const mappings = parseMappings(context.options);
  const frame = await findFrame(sheets, mappings);
  const { header, body } = frame;
  const mapped = mappings.map((mapping) => ({ ...mapping, column: locate(mapping, header) }));
  const time = findTimeColumns(header, body, mapped, context.warn);
  const timeColumns = allTimeColumns(time);
  const [dateColumn] = time.date;
  const rows = body.filter((line) => mayBeData(line, dateColumn));
  const units = header && unitsRow(body, rows.at(0));
  const usual = commonest(rows.map(({ cells }) => cells.length));
  const columns = header
    ? findColumns({ header, units, rows, timeColumns, mapped }, context)
    : columnAfterTime(timeColumns, rows, context);

  const firstDate = rows.map((row) => cellOf(row, dateColumn)).find(isDate);
  const timeHeaders = timeColumns.flatMap((column) =>
    [header, units].map((l) => cellOf(l, column)),
  );
  const read = [...timeColumns, ...columns.values.map(({ column }) => column)];
  const needed = Math.max(...read, ...columns.roles.values()) + 1;
  const named = header ? header.cells.findLastIndex((cell) => cell !== '') + 1 : usual;
  return {
    ...frame,
    ...columns,
    rows,
    units,
    firstLine: header ? header.line + 1 : body[0].line,
    time: {
      columns: time,
      order: await findDateOrder(frame, dateColumn, context),
      hasShortYears: findDate(firstDate ?? '')?.hasShortYear ?? false,
      hasZoneOption: context.options.timeZone !== undefined,
    },
    offset: offsetInHeader(timeHeaders.join(' ')),
    width: {
      least: leastWidth(columns, read, named, usual),
      filled: Math.max(named, needed),
      usual,
    },
  };
}

/** Rows may leave off trailing cells only if most do, and then only those of notes. */
function leastWidth({ roles }: Columns, read: number[], named: number, usual: number): number {
  const keys = [...roles].filter(([role]) => !['flag', 'flagSource', 'comment'].includes(role));
  const needed = Math.max(...read, ...keys.map(([, column]) => column)) + 1;
  return Math.max(needed, Math.min(named, usual));
}

function locate({ header: name }: Mapping, header: Line | undefined): number {
  const columns = columnsNamed(name, header?.cells ?? []);
  if (columns.length === 0) throw unknownHeader(name, header?.cells ?? []);
  if (columns.length === 1) return columns[0];
  const message = `${columns.length} columns are headed ${quote(name)}. Rename all but one.`;
  throw invalid({ line: header?.line, message });
}

function unitsRow(body: readonly Line[], firstRow: Line | undefined): Line | undefined {
  return body
    .filter((line) => line.line < (firstRow?.line ?? Infinity))
    .find((line) => !isComment(line) && !isDecoration(line) && line.cells.some(isUnit));
}

function columnAfterTime(times: number[], rows: readonly Line[], context: ReadContext): Columns {
  const column = Math.max(...times) + 1;
  if (context.options.parameter === undefined) {
    const message =
      'The table has no header. Add one, such as "time,level [m]", or give the option parameter. With curl, use --data-binary, since -d drops the line ends.';
    throw invalid({ line: rows.at(0)?.line, message });
  }
  const isUnread = (cell: string, i: number): boolean =>
    cell !== '' && i !== column && !times.includes(i);
  if (rows.some(({ cells }) => cells.some(isUnread))) {
    context.warn(`The table has no header, so only the values in column ${column + 1} were read.`);
  }
  return { roles: new Map(), values: [{ column }] };
}

/** Of equally common numbers, the first to be seen. */
function commonest(numbers: readonly number[]): number {
  const counts = new Map<number, number>();
  for (const number of numbers) counts.set(number, (counts.get(number) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1]).at(0)?.[0] ?? 0;
}
