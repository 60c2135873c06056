import { isDeepStrictEqual } from 'node:util';
import { isUsable } from '../../hydro/series/flags.ts';
import { literal, OutputBuffer } from '../output/buffer.ts';
import { openObject } from '../output/members.ts';
import { writeNumber } from '../output/numbers.ts';
import { timeWriter } from '../output/times.ts';
import type { Output, SeriesStream } from '../writing.ts';
import { alongAxis, timeAxis } from './axis.ts';
import { flagRangeName, rangeNameOf } from './names.ts';
import { flagParameter, valueParameter, type TraceHead } from './parameters.ts';

export const COVERAGE_JSON = 'application/vnd.cov+json';
export const CRS84 = 'http://www.opengis.net/def/crs/OGC/1.3/CRS84';

export interface CoverageOptions {
  /** Every trace that may come. Viewers merge coverages by position, so each has all the ranges. */
  readonly traces: readonly TraceHead[];
  /** Adds a range of flags to each range of values. Without it, unreliable values are withheld. */
  readonly withFlags: boolean;
  readonly linkOf: (location: string) => string;
}

const REFERENCING = [
  { coordinates: ['x', 'y'], system: { type: 'GeographicCRS', id: CRS84 } },
  { coordinates: ['t'], system: { type: 'TemporalRS', calendar: 'Gregorian' } },
];
const [COMMA, QUOTE, NULL] = [',', '"', 'null'].map(literal);

/** Parameter objects by the name of their range. */
type Parameters = ReadonlyMap<string, object>;

/** A coverage per location. The series have points and coordinates, and come sorted by location. */
export async function* writeCoverages(
  all: AsyncIterable<SeriesStream>,
  options: CoverageOptions,
): Output {
  const out = new OutputBuffer();
  const shared = parametersOf(options.traces);
  const head = {
    type: 'CoverageCollection',
    domainType: 'PointSeries',
    parameters: declared(shared, options),
    referencing: REFERENCING,
  };
  out.text(`${openObject(head)},"coverages":[`);
  let separator = '';
  for await (const series of byLocation(all)) {
    out.text(separator);
    yield* writeCoverage(out, series, shared, options);
    separator = ',';
  }
  out.text(']}');
  yield out.take();
}

function parametersOf(traces: readonly TraceHead[]): Parameters {
  const named = new Map<string, TraceHead[]>();
  for (const trace of traces) {
    const name = rangeNameOf(trace);
    if (!named.get(name)?.push(trace)) named.set(name, [trace]);
  }
  return new Map([...named].map(([name, alike]) => [name, valueParameter(alike)]));
}

function declared(parameters: Parameters, { withFlags }: CoverageOptions): object {
  const entries = [...parameters].flatMap((entry): [string, object][] =>
    withFlags ? [entry, [flagRangeName(entry[0]), flagParameter(entry[0])]] : [entry],
  );
  return Object.fromEntries(entries);
}

async function* byLocation(all: AsyncIterable<SeriesStream>): AsyncGenerator<SeriesStream[]> {
  let group: SeriesStream[] = [];
  for await (const series of all) {
    if (group.length > 0 && group[0].location !== series.location) {
      yield group;
      group = [];
    }
    group.push(series);
  }
  if (group.length > 0) yield group;
}

async function* writeCoverage(
  out: OutputBuffer,
  series: readonly SeriesStream[],
  shared: Parameters,
  options: CoverageOptions,
): Output {
  const [{ place }] = series;
  const own = ownParameters(series, shared);
  const parameters = own && declared(own, options);
  const axes = { x: { values: [place.longitude] }, y: { values: [place.latitude] } };
  out.text(openObject({ type: 'Coverage', id: options.linkOf(place.id), parameters }));
  out.text(`,"domain":{"type":"Domain","domainType":"PointSeries","axes":${openObject(axes)}`);

  const axis = timeAxis(series);
  const writeTime = timeWriter(out);
  let length = 0;
  out.text(',"t":{"values":[');
  for await (const times of axis()) {
    yield* out.rows(times.length, (i) => {
      if (length++ > 0) out.put(COMMA);
      out.put(QUOTE);
      writeTime(times[i]);
      out.put(QUOTE);
    });
  }
  out.text(']}}},"ranges":{');

  const named = new Map(series.map((one) => [rangeNameOf(one), one]));
  let separator = '';
  for (const name of shared.keys()) {
    const one = named.get(name);
    const ranges = options.withFlags
      ? flaggedRanges(name, one, axis)
      : [safeRange(name, one, axis)];
    for (const range of ranges) {
      out.text(separator);
      yield* writeRange(out, range, length);
      separator = ',';
    }
  }
  out.text('}}');
}

/** A coverage states its parameters only where those of the collection would not be true of it. */
function ownParameters(series: readonly TraceHead[], shared: Parameters): Parameters | undefined {
  const own = [...parametersOf(series)];
  const stray = own.find(([name]) => !shared.has(name));
  if (stray) throw new Error(`The range ${stray[0]} appeared after the parameters were written.`);
  const agree = own.every(([name, parameter]) => isDeepStrictEqual(parameter, shared.get(name)));
  return agree ? undefined : new Map([...shared, ...own]);
}

interface Range {
  readonly name: string;
  readonly dataType: 'float' | 'integer';
  /** Undefined if the location has no such series. */
  readonly blocks?: AsyncIterable<Float64Array>;
  /** Members to add, asked for once all the values are out. */
  readonly remarks?: () => object;
}

type Axis = ReturnType<typeof timeAxis>;

function flaggedRanges(name: string, series: SeriesStream | undefined, axis: Axis): Range[] {
  async function* column(of: SeriesStream, part: 'values' | 'flags'): AsyncGenerator<Float64Array> {
    for await (const block of alongAxis(of, axis())) yield block[part];
  }
  const remarks = (): object => warningsOf(series);
  return [
    { name, dataType: 'float', blocks: series && column(series, 'values'), remarks },
    { name: flagRangeName(name), dataType: 'integer', blocks: series && column(series, 'flags') },
  ];
}

/** With no flag beside it an unreliable value would pass for a good one, so it is only counted. */
function safeRange(name: string, series: SeriesStream | undefined, axis: Axis): Range {
  let withheld = 0;
  async function* usable(of: SeriesStream): AsyncGenerator<Float64Array> {
    for await (const { values, flags } of alongAxis(of, axis())) {
      for (let i = 0; i < values.length; i++) {
        if (Number.isNaN(values[i]) || isUsable(values[i], flags[i])) continue;
        values[i] = NaN;
        withheld++;
      }
      yield values;
    }
  }
  const remarks = (): object => ({
    ...warningsOf(series),
    'forebay:withheld': withheld || undefined,
  });
  return { name, dataType: 'float', blocks: series && usable(series), remarks };
}

function warningsOf(series: SeriesStream | undefined): object {
  return series?.warnings.length ? { 'forebay:warnings': series.warnings } : {};
}

async function* writeRange(out: OutputBuffer, range: Range, length: number): Output {
  const { name, dataType, blocks, remarks } = range;
  const head = { type: 'NdArray', dataType, axisNames: ['t'], shape: [length] };
  out.text(`${JSON.stringify(name)}:${openObject(head)},"values":[`);
  let written = 0;
  const write = (value: number): void => {
    if (written++ > 0) out.put(COMMA);
    writeNumber(out, value, NULL);
  };
  if (blocks) {
    for await (const values of blocks) {
      yield* out.rows(values.length, (i) => {
        write(values[i]);
      });
    }
  } else {
    yield* out.rows(length, () => {
      write(NaN);
    });
  }
  const more = JSON.stringify(remarks?.() ?? {}).slice(1, -1);
  out.text(more ? `],${more}}` : ']}');
}
