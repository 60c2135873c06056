import { MAX_TIME, MIN_TIME, SECOND } from '../../hydro/time/calendar.ts';
import { literal, type OutputBuffer } from '../output/buffer.ts';

/** How a time of day ends. `exact` has milliseconds only where they are not zero. */
export type Precision = 'exact' | 'seconds' | 'milliseconds';

type ClockWriter = (clock: number) => void;

const NO_MILLISECONDS = literal('.000');

export function wholeSecond(time: number): number {
  return Math.floor(time / SECOND) * SECOND;
}

/** A date of a header. Only the open end of a window can be out of range here. */
export function dateAndTime(clock: number, precision: Precision): Record<string, string> {
  const within = Math.min(Math.max(clock, MIN_TIME), MAX_TIME);
  const [date, time] = new Date(within).toISOString().split(/[TZ]/);
  const isCut = precision === 'seconds' || (precision === 'exact' && within % SECOND === 0);
  return { date, time: isCut ? time.slice(0, -'.000'.length) : time };
}

/** Gives a `clockWriter`, which is exact, another precision. */
export function atPrecision(out: OutputBuffer, write: ClockWriter, to: Precision): ClockWriter {
  if (to === 'exact') return write;
  return (clock) => {
    write(to === 'seconds' ? wholeSecond(clock) : clock);
    if (to === 'milliseconds' && clock % SECOND === 0) out.put(NO_MILLISECONDS);
  };
}
