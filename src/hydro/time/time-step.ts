import { z } from 'zod';
import { checkedText } from '../../errors/validate.ts';
import { isId, Text } from '../series/identity.ts';
import { midnightOf } from './calendar.ts';
import { parseDayOfMonth, parseMonthDay, parseTimeOfDay, parseWeekday } from './cycles.ts';
import { positionOf, type MarkReader } from './cycles.ts';
import { parseDuration, parseStep, type Duration } from './duration.ts';
import { formatTime } from './iso.ts';
import { seasonalOf } from './patterns.ts';
import { holdsItsValue, periodsIn } from './periods.ts';
import { OffsetText, StepText, TimeZoneText } from './schemas.ts';
import { UTC } from './zone.ts';

const list = <Item extends z.ZodType>(item: Item, most: number): z.ZodOptional<z.ZodArray<Item>> =>
  z.array(item).min(1, 'Give at least one, or leave it out.').max(most).optional();

interface SeasonText {
  at: string;
  start?: string;
  end?: string;
}

function seasons(parse: MarkReader, expected: string): z.ZodOptional<z.ZodType<SeasonText[]>> {
  const mark = checkedText(parse, expected);
  const season = z.strictObject({
    at: mark.describe('Where the value stands'),
    start: mark.optional().describe('Its period starts after this. Default: the value before'),
    end: mark.optional().describe('Its period ends with this. Default: `at`'),
  });
  return list(season, 366);
}

const TimeOfDay = checkedText(parseTimeOfDay, 'a time of day, such as 09:00');
const MonthDay = checkedText(
  (text) => (text.includes(' ') ? undefined : parseMonthDay(text)),
  'a month and day, such as 10-01',
);

const patterns = {
  duration: StepText.optional().describe('Even steps, aligned to the calendar'),
  minutes: list(z.int().min(0).max(59), 60).describe('These minutes of every hour'),
  daysOfMonth: list(z.int().min(1).max(31), 31).describe('These days of every month'),
  monthDays: list(MonthDay, 366).describe('These days of every year, as `10-01`'),
  weekly: seasons(parseWeekday, 'a day of the week, such as sunday or sunday 09:00').describe(
    'Values in every week, with times such as `sunday 09:00`',
  ),
  monthly: seasons(parseDayOfMonth, 'a day of the month, such as 11 or 11 09:00').describe(
    'Values in every month, with times such as `11 09:00`',
  ),
  yearly: seasons(parseMonthDay, 'a day of the year, such as 10-01 or 10-01 09:00').describe(
    'Values in every year, with times such as `10-01 09:00`',
  ),
  times: list(TimeOfDay, 1440).describe('These times of every day, or of the days that are given'),
};

const Fields = z.strictObject({
  name: Text.optional().describe('The name to show'),
  ...patterns,
  offset: OffsetText.optional().describe('Shifts the steps of `duration`'),
  timeZone: TimeZoneText.optional().describe("Default: the request's, else the location's"),
});
export type TimeStep = z.infer<typeof Fields>;

type Refuse = (path: PropertyKey[], message: string) => void;

export const TimeStep = Fields.superRefine(
  (step, context) => {
    const refuse: Refuse = (path, message) => {
      context.addIssue({ code: 'custom', path, message });
    };
    checkPattern(step, refuse);
    checkSeasons(step, refuse);
  },
  { when: ({ issues }) => issues.length === 0 },
);

const MOST_MARKS = 10_000;

function checkPattern(step: TimeStep, refuse: Refuse): void {
  const days = step.daysOfMonth ?? step.monthDays;
  const given = Object.keys(patterns).filter((name) => name in step && !(days && name === 'times'));
  if (given.length === 0) refuse([], `Give one of: ${Object.keys(patterns).join(', ')}.`);
  if (given.length > 1) refuse([given[1]], `It cannot be combined with \`${given[0]}\`.`);
  if (step.offset !== undefined && step.duration === undefined) {
    refuse(['offset'], 'It shifts a `duration` only. Give other steps their times of day.');
  }
  if (days && days.length * (step.times?.length ?? 1) > MOST_MARKS) {
    refuse(['times'], `With the days, they make more than ${MOST_MARKS} steps.`);
  }
}

// Months of 28, 29, 30 and 31 days, and the turn of a year.
const EVERY_KIND_OF_MONTH = { from: midnightOf(2023, 1, 1), to: midnightOf(2024, 5, 1) };

function checkSeasons(step: TimeStep, refuse: Refuse): void {
  const seasonal = seasonalOf(step);
  if (!seasonal) return;
  const { field, cycle, seasons } = seasonal;
  const places = new Set(seasons.map(({ at }) => positionOf(cycle, at)));
  if (places.size < seasons.length) {
    refuse([field], 'Two values stand `at` the same time.');
    return;
  }
  for (const { index } of seasons.filter((season) => !holdsItsValue(cycle, season))) {
    refuse([field, index, 'at'], 'It must lie in its period, or at one of the ends.');
  }
  const periods = periodsIn(cycle, seasons, UTC, EVERY_KIND_OF_MONTH);
  const clash = periods.find(({ at }, i) => i > 0 && at === periods[i - 1].at);
  if (clash) refuse([field], `Two values would both stand at ${formatTime(clash.at)}.`);
}

/** What `step` takes: a duration, or else the id of a stored time step, which is never one. */
export function parseStepOrId(text: string): Duration | string | undefined {
  if (parseDuration(text)) return parseStep(text);
  return isId(text) ? text : undefined;
}

export const A_STEP_OR_ID =
  'a time step. Use an ISO 8601 duration such as PT1H, P1D or P1M, or the id of a stored time step';
