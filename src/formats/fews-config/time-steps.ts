import { DAY } from '../../hydro/time/calendar.ts';
import { WEEKDAYS } from '../../hydro/time/cycles.ts';
import { formatDuration, usualLength } from '../../hydro/time/duration.ts';
import { declaredStep } from '../pi/steps.ts';
import type { InputFile } from '../reading.ts';
import { filled, type Element } from '../xml/elements.ts';
import { configurationOf, misread, NO_EFFECT, placeholderIn } from './configuration.ts';
import { required, rootOf, type Configuration, type Note } from './configuration.ts';
import { zoneName } from './zones.ts';

interface Reader {
  /** Besides those that every time step may have. */
  readonly attributes: readonly string[];
  /** The names that its children may have, and their attributes. */
  readonly parts: readonly string[];
  readonly partAttributes: readonly string[];
  read(step: Element, parts: readonly Element[]): object;
}

const seasonal = (field: string, part: string): Reader => ({
  attributes: [],
  parts: [part],
  partAttributes: ['value', 'start', 'end'],
  read: (_step, parts) => ({
    [field]: parts.map((each) => {
      const { start, end } = each.attributes;
      return { at: required(each, 'value').trim(), start: filled(start), end: filled(end) };
    }),
  }),
});

const READERS = new Map<string, Reader>(
  Object.entries({
    timeStep: {
      attributes: 'unit multiplier divider times minutes daysOfMonth monthDays'.split(' '),
      parts: [],
      partAttributes: [],
      read: plainStep,
    },
    weeklyTimeStep: {
      attributes: [],
      parts: WEEKDAYS,
      partAttributes: ['times'],
      read: weeklyStep,
    },
    monthlyTimeStep: seasonal('monthly', 'day'),
    yearlyTimeStep: seasonal('yearly', 'monthDay'),
  }),
);

/** Reads a Delft-FEWS TimeSteps.xml. A step that cannot be read in full is left out, and listed. */
export async function readTimeSteps(file: InputFile): Promise<Configuration> {
  const { children } = await rootOf(file, 'timeSteps', 'TimeSteps.xml');
  const isStep = ({ name, attributes }: Element): boolean =>
    READERS.has(name) || 'id' in attributes;
  const parts = {
    definitions: children.filter(isStep),
    others: children.filter((e) => !isStep(e)),
  };
  return configurationOf(file, parts, timeStepOf);
}

function timeStepOf(step: Element, note: Note): object | undefined {
  const { id, label, timeZone = 'GMT' } = step.attributes;
  const parts = step.children.filter(({ name }) => name !== 'description');
  const reader = READERS.get(step.name);
  const obstacle = reader ? obstacleIn(step, parts, reader) : step.name;
  if (!reader || obstacle !== undefined) {
    note(obstacle ?? step.name, 'It cannot be resolved here, so the time step is not stored.');
    return undefined;
  }
  const placeholder = placeholderIn([id, label]);
  if (placeholder !== undefined) note(placeholder, 'It is kept as it is written.');
  if (parts.length < step.children.length) note('description', NO_EFFECT);
  return { name: label, ...reader.read(step, parts), timeZone: zoneName(timeZone.trim()) };
}

/** The first thing that is not understood. It might move the steps, so none is passed over. */
function obstacleIn(step: Element, parts: readonly Element[], reader: Reader): string | undefined {
  const own = Object.entries(step.attributes).filter(([name]) => !['id', 'label'].includes(name));
  const inner = parts.flatMap(({ attributes }) => Object.entries(attributes));
  return (
    (step.attributes.unit === 'nonequidistant' ? 'nonequidistant' : undefined) ??
    parts.find(({ name }) => !reader.parts.includes(name))?.name ??
    own.find(([name]) => name !== 'timeZone' && !reader.attributes.includes(name))?.[0] ??
    inner.find(([name]) => !reader.partAttributes.includes(name))?.[0] ??
    placeholderIn([...own, ...inner].map(([, text]) => text))
  );
}

const listIn = (text: string | undefined): string[] | undefined => filled(text)?.split(/\s+/);

function plainStep(step: Element): object {
  const { unit, times, minutes, daysOfMonth, monthDays } = step.attributes;
  const numbers = (text?: string): unknown[] | undefined =>
    listIn(text)?.map((item) => (/^\d+$/.test(item) ? Number(item) : item));
  return {
    ...(unit === undefined ? undefined : evenStep(step)),
    times: listIn(times),
    minutes: numbers(minutes),
    daysOfMonth: numbers(daysOfMonth),
    monthDays: listIn(monthDays),
  };
}

function evenStep(step: Element): object {
  const duration = declaredStep(step);
  if (!duration) throw misread(step, 'Its unit, multiplier and divider make no whole step.');
  // FEWS counts weeks from Thursday 1 January 1970, and Forebay from the Monday after.
  const isWeeks = duration.months === 0 && usualLength(duration) % (7 * DAY) === 0;
  return { duration: formatDuration(duration), offset: isWeeks ? '-P4D' : undefined };
}

function weeklyStep(_step: Element, days: readonly Element[]): object {
  const marksOf = (day: Element): object[] =>
    (listIn(required(day, 'times')) ?? ['']).map((time) => ({ at: `${day.name} ${time}` }));
  return { weekly: days.flatMap(marksOf) };
}
