import { FaultList, invalid, quote } from '../../errors/faults.ts';
import { TooLarge } from '../../errors/refusals.ts';
import { defaultFlag } from '../../hydro/series/flags.ts';
import { isText, traceKey } from '../../hydro/series/identity.ts';
import { PointsBuilder } from '../../hydro/series/points-builder.ts';
import type { Note } from '../../hydro/series/points.ts';
import { formatDuration } from '../../hydro/time/duration.ts';
import { gathering, noteOf, sameUnit, seriesCompleter, type StatedSeries } from '../drafts.ts';
import type { ReadContext, SeriesHead } from '../reading.ts';
import { columnName } from './columns.ts';
import { KEY_ROLES } from './headers.ts';
import { KeyIndex } from './key-index.ts';
import { statedBy, textIn } from './keys.ts';
import type { Layout } from './layout.ts';
import { Margins, misfit } from './margins.ts';
import { NumberReader } from './numbers.ts';
import { TimeReader } from './row-times.ts';
import { RunLog } from './run-log.ts';
import { detached, type Row } from './sheet.ts';
import { isComment } from './strays.ts';

/** The flag of an empty cell in a wide table, until it is known whether that is a point at all. */
export const EMPTY = 255;

/** The bits of how a time was written. */
export const HAS_OFFSET = 1;
export const BARE_DATE = 2;

/** One series in the order of the file. Times are UTC where they had an offset, else clocks. */
export interface Track {
  readonly head: SeriesHead;
  readonly points: PointsBuilder;
  readonly lines: RunLog;
  readonly forms: RunLog;
}

/** What the times of the whole table were like. */
export interface TimeSurvey {
  allMidnights: boolean;
  /** The first line with each kind of time. */
  bareDate?: number;
  timeOfDay?: number;
  withOffset?: number;
  withoutOffset?: number;
}

const MOST_SERIES = 100_000;
const HASH = 35;
const ZERO = 48;

/** Takes a table's rows one by one, and keeps their points and their faults. */
export class Collector {
  readonly faults = new FaultList();
  readonly tracks = new Map<string, Track>();
  readonly survey: TimeSurvey = { allMidnights: true };
  readonly margins: Margins;
  readonly numbers: NumberReader;

  readonly #layout: Layout;
  readonly #context: ReadContext;
  readonly #time: TimeReader;
  readonly #complete: (stated: StatedSeries) => SeriesHead;
  readonly #columns: Partial<Record<'value' | 'flag' | 'flagSource' | 'comment', number>>;
  /** For each key, the track of each value column; none if the key has a fault. */
  readonly #byKey: KeyIndex<readonly Track[]>;
  #note: Note | undefined;

  constructor(layout: Layout, context: ReadContext) {
    this.#layout = layout;
    this.#context = context;
    this.margins = new Margins(layout, this.faults);
    this.numbers = new NumberReader(context.options);
    this.#time = new TimeReader(layout.time);
    this.#complete = seriesCompleter(context);
    this.#byKey = new KeyIndex(
      KEY_ROLES.flatMap((role) => layout.roles.get(role) ?? []),
      (row) => gathering(this.faults, () => this.#newTracks(row)) ?? [],
    );
    this.#columns = Object.fromEntries(layout.roles);
  }

  add(row: Row): void {
    if (row.line < this.#layout.firstLine) {
      if (row.length > 1 && this.#time.read(row)) this.margins.addDatedTitle(row);
      return;
    }
    if (!this.#time.read(row) || this.#isCommentedOut(row)) {
      this.margins.addStray(row, this.#time.faultOf(row));
      return;
    }
    this.margins.noteData();
    const message = misfit(row, this.#layout);
    if (message) this.faults.add({ line: row.line, message });
    else this.#addPoints(row);
  }

  /** An id in the first column may start with # too. */
  #isCommentedOut(row: Row): boolean {
    if (row.codes[row.starts[0]] !== HASH) return false;
    return ![...this.#layout.roles.values()].includes(0) && isComment(row.copy());
  }

  #addPoints(row: Row): void {
    const { midnight, elapsed, offset, isBareDate } = this.#time;
    const hasOffset = !Number.isNaN(offset);
    const time = midnight + elapsed - (hasOffset ? offset : 0);
    const form = (hasOffset ? HAS_OFFSET : 0) | (isBareDate ? BARE_DATE : 0);
    const { survey } = this;
    if (elapsed !== 0) survey.allMidnights = false;
    if (isBareDate) survey.bareDate ??= row.line;
    else survey.timeOfDay ??= row.line;
    if (hasOffset) survey.withOffset ??= row.line;
    else survey.withoutOffset ??= row.line;

    const tracks = this.#byKey.get(row);
    const flag = this.#flagOf(row);
    const note = this.#noteOf(row);
    for (let i = 0; i < tracks.length; i++) {
      const { column } = this.#layout.values[i];
      const { points, lines, forms } = tracks[i];
      const isEmpty = row.isEmpty(column);
      const value = isEmpty ? NaN : (this.numbers.read(row, column) ?? this.#badValue(row, column));
      if (isEmpty && this.#columns.value === undefined) points.add(time, NaN, EMPTY);
      else points.add(time, value, flag ?? defaultFlag(value), note);
      lines.add(row.line);
      forms.add(form);
    }
  }

  #badValue(row: Row, column: number): number {
    // Inside quotes, padding survives the splitting.
    if (row.cell(column).trim() === '') return NaN;
    this.#object(
      row,
      column,
      'is not a number. Correct it or, if it marks a missing value, give it as the option missing',
    );
    return NaN;
  }

  #object(row: Row, column: number, complaint: string): void {
    const place = columnName(this.#layout.header, column);
    const message = `In ${place}, ${quote(row.cell(column))} ${complaint}.`;
    this.faults.add({ line: row.line, message });
  }

  #newTracks(row: Row): Track[] {
    const { roles, values } = this.#layout;
    const stated = statedBy(row, roles, this.#context.options.timeZone);
    return values.map(({ parameter, qualifiers = [], unit, forcedUnit }) => {
      const head = this.#complete({
        ...stated,
        parameter: parameter ?? stated.parameter,
        qualifiers: [...qualifiers, ...(stated.qualifiers ?? [])],
        unit: forcedUnit ?? agreedUnit(unit, stated),
      });
      const key = [traceKey(head), head.unit, head.interpolation, stepOf(head)].join('\n');
      const track = this.tracks.get(key) ?? newTrack(head);
      if (this.tracks.set(key, track).size > MOST_SERIES) {
        throw new TooLarge(`The table holds more than ${MOST_SERIES} series. Send it in parts.`);
      }
      return track;
    });
  }

  #flagOf(row: Row): number | undefined {
    const column = this.#columns.flag;
    if (column === undefined || row.isEmpty(column)) return undefined;
    const mapped = this.#context.flags?.get(textIn(row, column)?.trim() ?? '');
    if (mapped !== undefined) return mapped;
    const digit = row.codes[row.starts[column]] - ZERO;
    if (row.ends[column] === row.starts[column] + 1 && digit >= 0 && digit <= 9) return digit;
    const cell = row.cell(column);
    if (/^\s*\d([.,]0)?\s*$/.test(cell))
      return this.#context.flags?.get(cell.trim()[0]) ?? parseInt(cell);
    this.#object(
      row,
      column,
      'is not a flag from 0 to 9. List it in a mapping, or rename the column to leave it out',
    );
    return undefined;
  }

  #noteOf(row: Row): Note | undefined {
    const flagSource = textIn(row, this.#columns.flagSource);
    const comment = textIn(row, this.#columns.comment);
    if (flagSource === undefined && comment === undefined) return undefined;
    if (flagSource === this.#note?.flagSource && comment === this.#note?.comment) return this.#note;
    for (const column of [this.#columns.flagSource, this.#columns.comment]) {
      if (column === undefined || isText(row.cell(column))) continue;
      this.#object(row, column, 'holds a control character');
    }
    this.#note = noteOf(detached(flagSource ?? ''), detached(comment ?? ''));
    return this.#note;
  }
}

function agreedUnit(
  inHeader: string | undefined,
  { unit, origin }: StatedSeries,
): string | undefined {
  if (!inHeader || !unit || sameUnit(inHeader, unit)) return inHeader ?? unit;
  const message = `The row's unit is ${quote(unit)}, but the header says ${quote(inHeader)}.`;
  throw invalid({ ...origin, message });
}

export function stepOf({ step }: SeriesHead): string {
  return step ? formatDuration(step) : '';
}

function newTrack(head: SeriesHead): Track {
  return { head, points: new PointsBuilder(), lines: new RunLog(), forms: new RunLog() };
}
