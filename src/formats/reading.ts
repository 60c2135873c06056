import type { ForecastKey, Interpolation, SeriesKey } from '../hydro/series/identity.ts';
import type { Points } from '../hydro/series/points.ts';
import type { Duration } from '../hydro/time/duration.ts';
import type { Zone } from '../hydro/time/zone.ts';
import type { Place } from './writing.ts';

export interface InputFile {
  readonly name?: string;
  /** The bytes, in pieces of modest size. Every call starts again at the first. */
  chunks(): AsyncIterable<Uint8Array>;
}

/** What the sender states because the file does not. Where the file does, the file wins. */
export interface ReadOptions {
  readonly location?: string;
  readonly parameter?: string;
  readonly qualifier?: readonly string[];
  readonly source?: string;
  readonly unit?: string;
  readonly interpolation?: Interpolation;
  readonly step?: Duration;
  /** `none` makes a forecast file the observed record. */
  readonly issuedAt?: number | 'none';
  readonly timeZone?: Zone;
  readonly dateOrder?: 'dmy' | 'mdy';
  readonly dateOnly?: 'start' | 'end';
  /** Settles whether `1,234` and `1.234` are near one or over a thousand. */
  readonly decimalMark?: 'point' | 'comma';
  readonly missing?: readonly string[];
  /** Each is `header=parameter@qualifier [unit]`, or `header=time`, `=location` or `=flag`. */
  readonly column?: readonly string[];
}

/** What is already known of a series, from its own settings, its parameter or its location. */
export interface KnownSeries {
  readonly interpolation?: Interpolation;
  readonly zone?: Zone;
}

export interface ReadContext {
  readonly options: ReadOptions;
  /** The ids of all parameters, so that a header such as `Level` can be matched to one. */
  readonly parameters: readonly string[];
  /** The flag that each of the sender's own codes stands for. It wins over the format's. */
  readonly flags?: ReadonlyMap<string, number>;
  /** Answers in the order asked. It may query a database, so ask for all series at once. */
  readonly lookUp: (series: readonly SeriesKey[]) => Promise<readonly KnownSeries[]>;
  readonly warn: (message: string) => void;
}

/** One trace as a file and its options give it: in the file's unit, with times in UTC. */
export interface SeriesDraft extends SeriesKey, ForecastKey {
  readonly unit?: string;
  readonly interpolation?: Interpolation;
  /** Others that the format cannot tell from `interpolation`, and that it so does not contradict. */
  readonly orInterpolation?: readonly Interpolation[];
  readonly step?: Duration;
  /** Values are finite or NaN, flags 0 to 9, and notes pass `isText`. */
  readonly points: Points;
  /** What the file says of the location and the parameter, in case they are new. */
  readonly place?: Omit<Place, 'id'>;
  readonly parameterName?: string;
  /** Where the series is in the file, for messages. */
  readonly origin: Origin;
}

export type SeriesHead = Omit<SeriesDraft, 'points'>;

/** A place in a file: a field's path, or a line. */
export interface Origin {
  readonly path?: string;
  readonly line?: number;
}

export interface Reader {
  readonly name: string;
  /** Judges by the start of the decoded text, without a byte order mark or leading space. */
  recognises(head: string): boolean;
  /** `others` are the remaining parts of the same upload, for formats that come as two files. */
  read(file: InputFile, context: ReadContext, others: readonly InputFile[]): Promise<SeriesDraft[]>;
}
