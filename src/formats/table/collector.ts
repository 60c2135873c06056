import { FaultList, quote } from '../../errors/faults.ts';
import { defaultFlag } from '../../hydro/series/flags.ts';
import { isText, traceKey } from '../../hydro/series/identity.ts';
import { PointsBuilder } from '../../hydro/series/points-builder.ts';
import type { Note } from '../../hydro/series/points.ts';
import { formatDuration } from '../../hydro/time/duration.ts';
import { gathering, noteOf, seriesCompleter, type StatedSeries } from '../drafts.ts';
import type { ReadContext, SeriesHead } from '../reading.ts';
import { columnName } from './columns.ts';
import { keyReader, statedBy, textIn } from './keys.ts';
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

const HASH = 35;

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
  readonly #keyOf: (row: Row) => string;
  readonly #columns: Partial<Record<'value' | 'flag' | 'flagSource' | 'comment', number>>;
  /** For each key, the track of each value column; none if the key has a fault. */
  readonly #byKey = new Map<string, readonly Track[]>();
  #recent: { key: string; tracks: readonly Track[] } | undefined;
  #note: Note | undefined;

  constructor(layout: Layout, context: ReadContext) {
    this.#layout = layout;
    this.#context = context;
    this.margins = new Margins(layout, this.faults);
    this.numbers = new NumberReader(context.options);
    this.#time = new TimeReader(layout.time);
    this.#complete = seriesCompleter(context);
    this.#keyOf = keyReader(layout.roles);
    this.#columns = Object.fromEntries(layout.roles);
  }

  add(row: Row): void {
    if (row.line < this.#layout.firstLine) return;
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
    if (row.text.charCodeAt(row.starts[0]) !== HASH) return false;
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

    const tracks = this.#tracksOf(row);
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
      'is not a number. If it marks a missing value, give it as the option missing',
    );
    return NaN;
  }

  #object(row: Row, column: number, complaint: string): void {
    const place = columnName(this.#layout.header, column);
    const message = `In ${place}, ${quote(row.cell(column))} ${complaint}.`;
    this.faults.add({ line: row.line, message });
  }

  #tracksOf(row: Row): readonly Track[] {
    const key = this.#keyOf(row);
    if (key === this.#recent?.key) return this.#recent.tracks;
    let tracks = this.#byKey.get(key);
    if (!tracks) {
      tracks = gathering(this.faults, () => this.#newTracks(row)) ?? [];
      this.#byKey.set(detached(key), tracks);
    }
    this.#recent = { key, tracks };
    return tracks;
  }

  #newTracks(row: Row): Track[] {
    const { roles, values } = this.#layout;
    const stated = statedBy(row, roles, this.#context.options.timeZone);
    return values.map(({ parameter, qualifiers = [], unit }) => {
      const head = this.#complete({
        ...stated,
        parameter: parameter ?? stated.parameter,
        qualifiers: [...qualifiers, ...(stated.qualifiers ?? [])],
        unit: parameter === undefined ? (stated.unit ?? unit) : (unit ?? stated.unit),
      });
      const key = [traceKey(head), head.unit, head.interpolation, stepOf(head)].join('\n');
      const track = this.tracks.get(key) ?? newTrack(head);
      this.tracks.set(key, track);
      return track;
    });
  }

  #flagOf(row: Row): number | undefined {
    const column = this.#columns.flag;
    if (column === undefined || row.isEmpty(column)) return undefined;
    const cell = row.cell(column);
    if (cell.length === 1 && cell >= '0' && cell <= '9') return Number(cell);
    if (/^\s*\d([.,]0)?\s*$/.test(cell)) return parseInt(cell);
    this.#object(row, column, 'is not a flag from 0 to 9. To leave the column out, rename it');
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

export function stepOf({ step }: SeriesHead): string {
  return step ? formatDuration(step) : '';
}

function newTrack(head: SeriesHead): Track {
  return { head, points: new PointsBuilder(), lines: new RunLog(), forms: new RunLog() };
}
