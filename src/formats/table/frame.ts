import { invalid, quote } from '../../errors/faults.ts';
import { suggestion } from '../../errors/suggest.ts';
import { isDate, isTimeOfDay } from './dates.ts';
import {
  columnsNamed,
  datePartColumns,
  isTimeHeader,
  isUnit,
  roleOf,
  type Mapping,
} from './headers.ts';
import { isNumber } from './numbers.ts';
import { cellOf, type Line, type Sheet } from './sheet.ts';
import { isComment, isDecoration, mayBeData, textOf } from './strays.ts';

/** Where the table is in a file. */
export interface Frame {
  readonly sheet: Sheet;
  readonly header?: Line;
  /** The first lines below the header, or from the first row on if there is none. */
  readonly body: readonly Line[];
}

interface Sample {
  readonly sheet: Sheet;
  readonly lines: readonly Line[];
}

const SAMPLE_LINES = 300;
const SAMPLE_COMMENTS = 5000;
const SAMPLE_CELLS = 100_000;
const MOST_COLUMNS = 20_000;
/** Rows of units and the like may stand between a header and its data. */
const HEADER_REACH = 6;

/** Finds the table, in the likeliest of several ways to split one file. Earlier ones win ties. */
export async function findFrame(
  sheets: readonly Sheet[],
  mappings: readonly Mapping[],
): Promise<Frame> {
  const samples: Sample[] = [];
  for (const sheet of sheets) samples.push({ sheet, lines: await sampleOf(sheet) });
  if (samples[0].lines.length === 0) throw invalid({ message: 'The file is empty.' });
  const namesTime = (cell: string): boolean =>
    isTimeHeader(cell) ||
    mappings.some(({ header, target }) => target === 'time' && header === cell);
  const frame =
    byHeader(samples, isLongHeader) ??
    byHeader(samples, ({ cells }) => datePartColumns(cells) !== undefined) ??
    byDates(samples, mappings) ??
    byHeader(samples, (line) => line.cells.length > 1 && line.cells.some(namesTime));
  if (!frame) {
    const [first] = samples[0].lines;
    const message = `No table was found in the file, which starts ${quote(textOf(first))}. A table has rows with a date, such as 2024-03-01 06:00, and a value.`;
    throw invalid({ line: first.line, message });
  }
  const tooWide = [frame.header, ...frame.body].find((l) => l && l.cells.length > MOST_COLUMNS);
  if (tooWide) {
    throw invalid({ line: tooWide.line, message: `A table has at most ${MOST_COLUMNS} columns.` });
  }
  return frame;
}

async function sampleOf(sheet: Sheet): Promise<Line[]> {
  const lines: Line[] = [];
  let comments = 0;
  let cells = 0;
  await sheet.scan((row) => {
    const line = row.copy(MOST_COLUMNS + 1);
    lines.push(line);
    cells += line.cells.length;
    if (isComment(line) && comments < SAMPLE_COMMENTS) comments++;
    return lines.length - comments < SAMPLE_LINES && cells < SAMPLE_CELLS;
  });
  return lines;
}

function asHeader({ line, cells }: Line): Line {
  return { line, cells: cells.with(0, cells[0].replace(/^#+\s*/, '')) };
}

function frameAt({ sheet, lines }: Sample, headerIndex: number): Frame {
  return { sheet, header: asHeader(lines[headerIndex]), body: lines.slice(headerIndex + 1) };
}

/** The long form is known by its first line, so that nothing in its cells can mislead. */
function isLongHeader({ cells }: Line, index: number): boolean {
  const roles = index === 0 ? cells.map(roleOf) : [];
  return roles.includes('time') && roles.includes('value');
}

function byHeader(
  samples: readonly Sample[],
  isHeader: (line: Line, index: number) => boolean,
): Frame | undefined {
  for (const sample of samples) {
    // Split at spaces, any sentence that holds the right words would pass for a header.
    const isCandidate = (i: number): boolean =>
      sample.sheet.delimiter !== ' ' || sample.lines.at(i + 1)?.cells.every(isNumber) === true;
    const index = sample.lines.findIndex(
      (line, i) => isCandidate(i) && isHeader(asHeader(line), i),
    );
    const hasRowsAbove = sample.lines.slice(0, index).filter(shapeOf).length > HEADER_REACH;
    if (index >= 0 && !hasRowsAbove) return frameAt(sample, index);
  }
  return undefined;
}

/** Lines of data agree in where their first date is, and in whether it comes with a time. */
function shapeOf(line: Line): string | undefined {
  const { cells } = line;
  const column = cells.length > 1 && !isComment(line) ? cells.findIndex(isDate) : -1;
  if (column < 0) return undefined;
  const hasTime = cells[column].includes(':') || isTimeOfDay(cellOf(line, column + 1));
  return `${column} ${hasTime}`;
}

/** The lines of the commonest shape. A date with no number beside it is more likely a title. */
function datedLines({ lines }: Sample): Line[] {
  const withValues = lines.filter(({ cells }) => cells.some(isNumber));
  const byShape = new Map<string, Line[]>();
  let commonest: Line[] = [];
  for (const line of withValues.some(shapeOf) ? withValues : lines) {
    const shape = shapeOf(line);
    if (shape === undefined) continue;
    const group = byShape.get(shape) ?? [];
    byShape.set(shape, group);
    if (group.push(line) >= commonest.length) commonest = group;
  }
  return commonest;
}

function byDates(samples: readonly Sample[], mappings: readonly Mapping[]): Frame | undefined {
  const dated = samples.map(datedLines);
  // Spaces also part a date from its time, which says nothing about the rest of the line.
  const counts = dated.map((lines, i) =>
    samples[i].sheet.delimiter === ' '
      ? lines.filter(({ cells }) => cells.some(isNumber)).length / 2
      : lines.length,
  );
  const best = Math.max(...counts);
  if (best === 0) return undefined;
  const chosen = counts.findIndex((count) => count >= 0.9 * best);
  const sample = samples[chosen];
  const { sheet, lines } = sample;
  const timeColumn = dated[chosen][0].cells.findIndex(isDate);

  let first = lines.indexOf(dated[chosen][0]);
  const isRow = (line: Line): boolean =>
    !isTimeHeader(cellOf(line, timeColumn)) && mayBeData(line, timeColumn);
  const above = lines.slice(0, first).map(asHeader);
  const align = (line: Line): Line =>
    sheet.delimiter === ' ' ? aligned(line, lines[first]) : line;
  const header =
    mappings.length > 0
      ? mappedHeader(above.map(align), mappings)
      : likelyHeader(above.map(align), lines, timeColumn, isRow);
  if (header) return { sheet, header, body: lines.filter(({ line }) => line > header.line) };
  while (first > 0 && isRow(lines[first - 1])) first--;
  return { sheet, body: lines.slice(first) };
}

function mappedHeader(above: readonly Line[], mappings: readonly Mapping[]): Line {
  const lacking = ({ cells }: Line): Mapping[] =>
    mappings.filter(({ header }) => columnsNamed(header, cells).length === 0);
  const header = above.findLast((line) => lacking(line).length === 0);
  if (header) return header;
  const cells = above.flatMap((line) => line.cells);
  throw unknownHeader((lacking({ line: 0, cells }).at(0) ?? mappings[0]).header, cells);
}

export function unknownHeader(header: string, headers: readonly string[]): Error {
  const message = `The table has no column headed ${quote(header)}.${suggestion(header, headers)}`;
  return invalid({ path: 'column', message });
}

/** The nearest line that heads the time column as such; failing that, simply the nearest. */
function likelyHeader(
  above: readonly Line[],
  lines: readonly Line[],
  timeColumn: number,
  isRow: (line: Line) => boolean,
): Line | undefined {
  const headsTime = (line: Line): boolean =>
    line.cells.length > 1 && isTimeHeader(cellOf(line, timeColumn)) && !line.cells.some(isDate);
  const near = above
    .map((header, i) => ({ header, isRemark: isComment(lines[i]) }))
    .filter(({ header }) => !isRow(header) && !isDecoration(header))
    .filter(({ header, isRemark }) => !isRemark || headsTime(header))
    .map(({ header }) => header)
    .slice(-HEADER_REACH);
  const isUnits = ({ cells }: Line): boolean =>
    cells.some((cell, i) => i !== timeColumn && isUnit(cell));
  const nearest = near.findLast((line) => !isUnits(line));
  const isHeader = nearest && nearest.cells.length > 1 && !nearest.cells[0].endsWith(':');
  return (
    near.findLast((line) => headsTime(line) && !isUnits(line)) ??
    near.findLast(headsTime) ??
    (isHeader ? nearest : undefined)
  );
}

/** Split at spaces, `time level [m]` has a cell too many, and none above the time of day. */
function aligned({ line, cells }: Line, row: Line): Line {
  const headers: string[] = [];
  for (const cell of cells) {
    const isItsUnit = /^[[(]/.test(cell) && /^[^[(]+$/.test(headers.at(-1) ?? '');
    headers.push(isItsUnit ? `${headers.pop() ?? ''} ${cell}` : cell);
  }
  const timeOfDay = row.cells.findIndex(isTimeOfDay);
  const lacksOne = timeOfDay > 0 && headers.length === row.cells.length - 1;
  return { line, cells: lacksOne ? headers.toSpliced(timeOfDay, 0, '') : headers };
}
