import { invalid } from '../../errors/faults.ts';
import { parsedText } from '../../errors/validate.ts';
import { MAX_TIME, MIN_TIME } from '../../hydro/time/calendar.ts';
import { addDuration, parseDuration } from '../../hydro/time/duration.ts';
import { formatTime, parseTimestamp } from '../../hydro/time/iso.ts';
import { A_STEP_OR_ID, parseStepOrId } from '../../hydro/time/time-step.ts';
import { nearestTime, UTC, type Zone } from '../../hydro/time/zone.ts';
import type { Period } from '../../services/observations/query.ts';

/** One end of a period, which may depend on the zone and on the present. */
type Bound = (zone: Zone, now: number) => number;

function parseBound(text: string): Bound | undefined {
  if (text === 'now') return (_zone, now) => now;
  const duration = parseDuration(text);
  if (duration) return (zone, now) => addDuration(now, duration, 1, zone);
  const stamp = parseTimestamp(text);
  if (!stamp) return undefined;
  const { clock, offset } = stamp;
  return (zone) => (offset === undefined ? nearestTime(clock, zone) : clock - offset);
}

export const Bound = parsedText(
  parseBound,
  'a time. Use 2024-03-01T06:00:00Z, a date, `now`, or a duration from now such as -P7D',
);

const FORMS = 'ISO 8601, `now`, or a duration from now such as `-P7D`';
export const from = Bound.describe(`The first time, included: ${FORMS}`);
export const to = Bound.describe(`The last time, included: ${FORMS}`);

/** With `asOf`, that is the present: the answer is the one that would have been given then. */
export function periodOf(query: { from?: Bound; to?: Bound; asOf?: number }): Period {
  const now = query.asOf ?? Date.now();
  const inRange = (time: number): number => Math.min(Math.max(time, MIN_TIME), MAX_TIME);
  return (zone = UTC) => {
    const start = inRange(query.from?.(zone, now) ?? MIN_TIME);
    const end = inRange(query.to?.(zone, now) ?? MAX_TIME);
    if (start <= end) return [{ from: start, to: end }];
    const message = `${formatTime(start)} is after \`to\`, ${formatTime(end)}.`;
    throw invalid({ path: 'from', message });
  };
}

export const StepOrId = parsedText(parseStepOrId, A_STEP_OR_ID);

/** An option of steps without a step would be ignored, so it is refused. */
export function checkStepOptions(query: {
  step?: unknown;
  offset?: unknown;
  statistic?: unknown;
}): void {
  const path = (['offset', 'statistic'] as const).find((name) => query[name] !== undefined);
  if (path && !query.step) throw invalid({ path, message: 'It needs a `step`, such as step=P1D.' });
}
