import { FaultList, invalid, quote } from '../errors/faults.ts';
import { InvalidInput } from '../errors/refusals.ts';
import {
  describeSeries,
  forecastKey,
  isId,
  qualifierSet,
  seriesKey,
  type ForecastKey,
} from '../hydro/series/identity.ts';
import { sortPoints } from '../hydro/series/points-builder.ts';
import { sameNote, type Note, type Points } from '../hydro/series/points.ts';
import { formatDuration, sameStep } from '../hydro/time/duration.ts';
import { formatTime } from '../hydro/time/iso.ts';
import { converter } from '../hydro/units/convert.ts';
import { settleTimes, type ReadTrace } from './clocks.ts';
import type { ReadContext, ReadOptions, SeriesDraft, SeriesHead } from './reading.ts';
import { pacer } from './text/pace.ts';

/** What a file itself says about a series. */
export type StatedSeries = Partial<SeriesHead> & Pick<SeriesHead, 'origin'>;

/**
 * Makes the function that completes each series of one file from the options, and checks it.
 * The file wins over an option, with one warning for each option that it overrules.
 */
export function seriesCompleter(context: ReadContext): (stated: StatedSeries) => SeriesHead {
  const { options } = context;
  const warned = new Set<string>();
  const warnOnce = (topic: string, message: string): void => {
    if (!warned.has(topic)) context.warn(message);
    warned.add(topic);
  };
  const spellings = new Map(context.parameters.map((id) => [looks('parameter', id), id]));
  const forecastsTaken = new Map<string, ForecastKey>();

  function asObserved(head: SeriesHead): SeriesHead {
    const earlier = forecastsTaken.get(seriesKey(head)) ?? head;
    forecastsTaken.set(seriesKey(head), earlier);
    const series = describeSeries(head);
    if (earlier.member !== head.member || earlier.ensemble !== head.ensemble) {
      const message = `${series} has several members, which issuedAt=none would store over each other. Send one member, or leave the option out.`;
      throw invalid({ ...head.origin, message });
    }
    if (forecastKey(earlier) !== forecastKey(head)) {
      warnOnce('none', `${series} has several forecasts, which issuedAt=none made one record.`);
    }
    return { ...head, issuedAt: undefined, ensemble: undefined, member: undefined };
  }

  return (stated) => {
    const filled = withOptions(stated, options);
    const head = checked(options.issuedAt === 'none' ? asObserved(filled) : filled);
    for (const [option, value] of overruled(head, options)) {
      const fact = `the file states ${quote(value)} for ${describeSeries(head)}`;
      warnOnce(option, `The option ${option} was not used where the file differs: ${fact}.`);
    }
    for (const kind of ['location', 'parameter'] as const) {
      const id = head[kind];
      const other = spellings.get(looks(kind, id)) ?? id;
      spellings.set(looks(kind, id), other);
      if (other === id || (kind === 'parameter' && context.parameters.includes(id))) continue;
      warnOnce(
        `like ${kind}`,
        `The ${kind} ${quote(id)} is not the same as ${quote(other)}: ids differ by case, spacing and how accents are encoded.`,
      );
    }
    return head;
  };
}

/** The same for ids that a person would take for one. */
function looks(kind: string, id: string): string {
  return `${kind} ${id.normalize('NFKC').trim().toLowerCase()}`;
}

function withOptions(stated: StatedSeries, options: ReadOptions): SeriesHead {
  const required = (name: 'location' | 'parameter'): string => {
    const id = stated[name] ?? options[name];
    if (id !== undefined) return id;
    const message = `No ${name} is named. State it in the file, or give the option ${name}.`;
    throw invalid({ ...stated.origin, message });
  };
  return {
    ...stated,
    location: required('location'),
    parameter: required('parameter'),
    qualifiers: qualifierSet(
      stated.qualifiers?.length ? stated.qualifiers : (options.qualifier ?? []),
    ),
    source: stated.source ?? options.source,
    unit: stated.unit ?? options.unit,
    interpolation: stated.interpolation ?? options.interpolation,
    step: stated.step ?? options.step,
    issuedAt: stated.issuedAt ?? (options.issuedAt === 'none' ? undefined : options.issuedAt),
    ...chosenInterpolation(stated, options),
  };
}

/** An option may pick among the interpolations that a format cannot tell apart. */
function chosenInterpolation(
  { orInterpolation }: StatedSeries,
  { interpolation }: ReadOptions,
): Partial<SeriesHead> {
  const isAmongThem = interpolation && orInterpolation?.includes(interpolation);
  return isAmongThem ? { interpolation, orInterpolation: undefined } : {};
}

/** Each option that differs from the series, with what the series has. */
function* overruled(head: SeriesHead, options: ReadOptions): Iterable<[string, string]> {
  for (const name of ['location', 'parameter', 'source', 'interpolation'] as const) {
    if (options[name] !== undefined && options[name] !== head[name]) yield [name, head[name] ?? ''];
  }
  const { qualifier, unit, step, issuedAt } = options;
  if (qualifier?.some((name) => !head.qualifiers.includes(name))) {
    yield ['qualifier', head.qualifiers.join(', ')];
  }
  if (unit && head.unit && !sameUnit(unit, head.unit)) yield ['unit', head.unit];
  if (step && head.step && !sameStep(step, head.step)) yield ['step', formatDuration(head.step)];
  if (issuedAt !== undefined && head.issuedAt !== undefined && issuedAt !== head.issuedAt) {
    yield ['issuedAt', formatTime(head.issuedAt)];
  }
}

export function sameUnit(a: string, b: string): boolean {
  return converter(a, b)?.(Float64Array.of(1))[0] === 1;
}

function checked(head: SeriesHead): SeriesHead {
  const faults = new FaultList();
  const object = (message: string): void => {
    faults.add({ ...head.origin, message });
  };
  const checkId = (kind: string, id: string | undefined): void => {
    if (id === undefined || isId(id)) return;
    object(`The ${kind} ${quote(id)} must have 1 to 256 characters, and no control characters.`);
  };
  for (const kind of ['location', 'parameter', 'source', 'ensemble', 'member', 'unit'] as const) {
    checkId(kind, head[kind]);
  }
  for (const qualifier of head.qualifiers) checkId('qualifier', qualifier);
  if (head.ensemble !== undefined && head.member === undefined) {
    object(`The ensemble ${quote(head.ensemble)} needs a member. Say which one this is.`);
  }
  if (head.member !== undefined && head.issuedAt === undefined) {
    object(
      `The member ${quote(head.member)} is part of a forecast, so it needs issuedAt. State it in the file, or give the option issuedAt.`,
    );
  }
  faults.throwIfAny();
  return head;
}

/** Puts traces in UTC and in order. Of two points at one time the later in the file is kept. */
export async function finishDrafts(
  traces: readonly ReadTrace[],
  context: ReadContext,
): Promise<SeriesDraft[]> {
  const local = traces.filter(({ stampAt }) => stampAt);
  if (local.length > 0) {
    const known = await context.lookUp(local.map(({ head }) => head));
    await settleTimes(local, known, context);
  }
  const pause = pacer();
  const drafts: SeriesDraft[] = [];
  for (const trace of traces) {
    drafts.push({ ...trace.head, points: laterWins(trace, context) });
    await pause();
  }
  return drafts;
}

export function laterWins(
  { head, points }: Pick<ReadTrace, 'head' | 'points'>,
  context: Pick<ReadContext, 'warn'>,
): Points {
  let count = 0;
  let first = NaN;
  const sorted = sortPoints(points, (earlier, later) => {
    if (!samePoint(points, earlier, later) && count++ === 0) first = points.times[later];
  });
  if (count > 0) {
    const more = count > 1 ? `, and ${count - 1} more such pairs` : '';
    context.warn(
      `${describeSeries(head)} has two different points at ${formatTime(first)}${more}. The later in the file was kept.`,
    );
  }
  return sorted;
}

export function samePoint({ values, flags, notes }: Points, a: number, b: number): boolean {
  const sameValue = values[a] === values[b] || Object.is(values[a], values[b]);
  return sameValue && flags[a] === flags[b] && sameNote(notes?.[a], notes?.[b]);
}

/** Empty text is no note, as most formats cannot tell the two apart. */
export function noteOf(flagSource = '', comment = ''): Note | undefined {
  if (flagSource === '') return comment === '' ? undefined : { comment };
  return comment === '' ? { flagSource } : { flagSource, comment };
}

/** Runs a check, and adds its faults to the others instead of stopping at them. */
export function gathering<Result>(faults: FaultList, check: () => Result): Result | undefined {
  try {
    return check();
  } catch (error) {
    if (!(error instanceof InvalidInput) || error.faults.length === 0) throw error;
    for (const fault of error.faults) faults.add(fault);
    return undefined;
  }
}
