import { MINUTE } from './calendar.ts';
import { parseDayOfMonth, parseMonthDay, parseTimeOfDay, parseWeekday } from './cycles.ts';
import { DAYS, HOURS, MONTHS, positionOf, START, WEEKS, YEARS } from './cycles.ts';
import type { Cycle, Mark } from './cycles.ts';
import type { Season } from './periods.ts';
import type { TimeStep } from './time-step.ts';

// From the texts of a time step, which were checked when it was stored, to marks in a cycle.

const SEASONAL = [
  { field: 'weekly', cycle: WEEKS, parse: parseWeekday },
  { field: 'monthly', cycle: MONTHS, parse: parseDayOfMonth },
  { field: 'yearly', cycle: YEARS, parse: parseMonthDay },
] as const;

interface Seasonal {
  readonly field: string;
  readonly cycle: Cycle;
  /** In the order of time. `index` is the place in the definition. */
  readonly seasons: readonly (Season & { readonly index: number })[];
}

export function seasonalOf(step: TimeStep): Seasonal | undefined {
  const kind = SEASONAL.find(({ field }) => step[field]);
  if (!kind) return undefined;
  const { field, cycle, parse } = kind;
  const given = (step[field] ?? [])
    .map((texts, index) => ({ ...texts, index, at: parse(texts.at) ?? START }))
    .sort((a, b) => positionOf(cycle, a.at) - positionOf(cycle, b.at));
  const seasons = given.map(({ index, at, start = '', end = '' }, i) => ({
    index,
    at,
    start: parse(start) ?? given[(i + given.length - 1) % given.length].at,
    end: parse(end) ?? at,
  }));
  return { field, cycle, seasons };
}

/** Where the values of a step that is no `duration` stand. */
export function marksOf(step: TimeStep): { cycle: Cycle; marks: Mark[] } {
  const { minutes, daysOfMonth, monthDays, times = ['00:00'] } = step;
  const seasonal = seasonalOf(step);
  if (seasonal) return { cycle: seasonal.cycle, marks: seasonal.seasons.map(({ at }) => at) };
  if (minutes) {
    return { cycle: HOURS, marks: minutes.map((m) => ({ ...START, milliseconds: m * MINUTE })) };
  }
  const on = (days: readonly Mark[]): Mark[] =>
    days.flatMap((day) =>
      times.map((time) => ({ ...day, milliseconds: parseTimeOfDay(time) ?? 0 })),
    );
  if (daysOfMonth) {
    return { cycle: MONTHS, marks: on(daysOfMonth.map((day) => ({ ...START, days: day - 1 }))) };
  }
  if (monthDays)
    return { cycle: YEARS, marks: on(monthDays.flatMap((t) => parseMonthDay(t) ?? [])) };
  return { cycle: DAYS, marks: on([START]) };
}
