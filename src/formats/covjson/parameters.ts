import { coversInterval, type Interpolation } from '../../hydro/series/identity.ts';
import { formatDuration } from '../../hydro/time/duration.ts';
import { formatTime } from '../../hydro/time/iso.ts';
import type { SeriesStream } from '../writing.ts';

/** What is known of a trace before its points are read. */
export type TraceHead = Omit<SeriesStream, 'blocks' | 'extent' | 'warnings'>;

/** Stands for a fact on which the traces under one name differ. */
const MIXED = 'mixed';

const STATISTICS: Partial<Record<Interpolation, string>> = {
  mean: 'Mean',
  total: 'Total',
  min: 'Minimum',
  max: 'Maximum',
};

function common(
  traces: readonly TraceHead[],
  factOf: (trace: TraceHead) => string | undefined,
): string | undefined {
  const facts = new Set(traces.map(factOf));
  return facts.size > 1 ? MIXED : [...facts][0];
}

function intervalOf({ interpolation, step }: TraceHead): string | undefined {
  return coversInterval(interpolation) && step ? formatDuration(step) : undefined;
}

function issueOf({ issuedAt }: TraceHead): string | undefined {
  return issuedAt === undefined ? undefined : formatTime(issuedAt);
}

function statisticOf(trace: TraceHead): string | undefined {
  const statistic = STATISTICS[trace.interpolation];
  const interval = intervalOf(trace) ?? 'interval';
  return statistic && `${statistic} over the ${interval} that ends at each time`;
}

function forecastOf(trace: TraceHead): string | undefined {
  const issue = issueOf(trace);
  return issue && `Forecast issued at ${issue}`;
}

/** What a reader must be told about values that are not plain readings at an instant. */
export function meaningOf(traces: readonly TraceHead[]): string | undefined {
  const meaning = common(
    traces,
    (trace) => [forecastOf(trace), statisticOf(trace)].filter(Boolean).join('. ') || undefined,
  );
  return meaning === MIXED ? 'The statistic or the issue time differs by location' : meaning;
}

/** The Parameter object of the traces that share a range name, at one location or at several. */
export function valueParameter(traces: readonly TraceHead[]): object {
  const [{ parameter, unit, ensemble, member }] = traces;
  const meaning = meaningOf(traces);
  return {
    type: 'Parameter',
    description: meaning && { en: meaning },
    observedProperty: { label: { en: parameter } },
    unit: unit && { label: { en: unit }, symbol: unit },
    'forebay:interpolation': common(traces, ({ interpolation }) => interpolation),
    'forebay:interval': common(traces, intervalOf),
    'forebay:issuedAt': common(traces, issueOf),
    'forebay:ensemble': ensemble,
    'forebay:member': member,
  };
}

export function flagParameter(rangeName: string): object {
  return {
    type: 'Parameter',
    description: { en: '0 to 2 are reliable, 3 to 5 doubtful, 6 to 8 unreliable, 9 is missing' },
    observedProperty: { label: { en: `Quality flag of ${rangeName}` } },
  };
}
