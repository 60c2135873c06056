import { coversInterval, describeSeries } from '../../hydro/series/identity.ts';
import { DAY, isTime } from '../../hydro/time/calendar.ts';
import { fixedZone, formatOffset } from '../../hydro/time/zone.ts';
import { invalid } from '../../errors/faults.ts';
import { settleTimes, type ReadTrace, type Stamp } from '../clocks.ts';
import type { KnownSeries, ReadContext } from '../reading.ts';
import { BARE_DATE, HAS_OFFSET, type TimeSurvey, type Track } from './collector.ts';
import type { Layout } from './layout.ts';

/** Puts every track in UTC, still in the order of the file. `known` runs parallel to `tracks`. */
export async function tracesInUtc(
  tracks: readonly Track[],
  known: readonly KnownSeries[],
  survey: TimeSurvey,
  layout: Layout,
  context: ReadContext,
): Promise<ReadTrace[]> {
  const traces = tracks.map((track) => traceOf(track, survey, context));
  // Beside a stated interpolation, a time with its offset can only be meant as it stands.
  const hasOffsetDates =
    survey.allMidnights && survey.withOffset !== undefined && !layout.roles.has('interpolation');
  if (hasOffsetDates && context.options.dateOnly === 'end') {
    for (const [i, trace] of traces.entries()) moveToDayEnd(trace, tracks[i]);
  }
  const zone = layout.offset === undefined ? context.options.timeZone : fixedZone(layout.offset);
  await settleTimes(traces, known, { ...context, options: { ...context.options, timeZone: zone } });

  const warnings = [
    unusedOption(survey, layout, hasOffsetDates, traces, context),
    strayDate(survey, context),
    survey.allMidnights && !layout.roles.has('interpolation') && !context.options.dateOnly
      ? intervalsAtMidnight(traces, known)
      : undefined,
  ];
  for (const warning of warnings) if (warning) context.warn(warning);
  return traces;
}

function traceOf(track: Track, survey: TimeSurvey, context: ReadContext): ReadTrace {
  const { head, lines, forms } = track;
  const points = track.points.asAdded();
  // One reading that happens to fall at midnight is no column of midnights.
  const isDaily =
    survey.allMidnights && (points.times.length > 1 || context.options.dateOnly !== undefined);
  const stampAt = (index: number): Stamp => {
    const form = forms.at(index);
    if (form & HAS_OFFSET) return 'instant';
    return isDaily || form & BARE_DATE ? 'date' : 'clock';
  };
  const hasClocks =
    survey.withoutOffset !== undefined && points.times.some((_, i) => stampAt(i) !== 'instant');
  return {
    head,
    points,
    stampAt: hasClocks ? stampAt : undefined,
    originOf: (index) => ({ line: lines.at(index) }),
  };
}

function moveToDayEnd({ points: { times }, originOf }: ReadTrace, { forms }: Track): void {
  for (let i = 0; i < times.length; i++) {
    if (!(forms.at(i) & HAS_OFFSET)) continue;
    times[i] += DAY;
    if (!isTime(times[i])) throw invalid({ ...originOf(i), message: 'The day ends after 9999.' });
  }
}

function unusedOption(
  survey: TimeSurvey,
  { offset }: Layout,
  hasOffsetDates: boolean,
  traces: readonly ReadTrace[],
  { options: { timeZone, dateOnly } }: ReadContext,
): string | undefined {
  const times = traces[0].points.times;
  const differs = (time: number): boolean => timeZone?.spanAt(time).offset !== offset;
  if (timeZone && offset !== undefined && times.some(differs)) {
    return `The option timeZone was not used, as the header of the times states ${formatOffset(offset)}.`;
  }
  const hasDates =
    survey.bareDate !== undefined ||
    hasOffsetDates ||
    (survey.allMidnights && survey.withoutOffset !== undefined);
  if (dateOnly !== 'end' || hasDates) return undefined;
  return 'The option dateOnly was not used, as the table gives times and not dates.';
}

function strayDate(survey: TimeSurvey, { options }: ReadContext): string | undefined {
  if (survey.bareDate === undefined || survey.allMidnights) return undefined;
  const time = options.dateOnly === 'end' ? '24:00' : '00:00';
  return `Line ${survey.bareDate} has a date without a time of day, unlike others. It was read as ${time}.`;
}

function intervalsAtMidnight(
  traces: readonly ReadTrace[],
  known: readonly KnownSeries[],
): string | undefined {
  const trace = traces.find(({ head }, i) =>
    coversInterval(head.interpolation ?? known[i].interpolation ?? 'instant'),
  );
  if (!trace) return undefined;
  return `Each value of ${describeSeries(trace.head)} was taken to end at its midnight. If it covers the day that starts there, give dateOnly=end.`;
}
