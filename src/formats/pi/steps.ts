import { quote } from '../../errors/faults.ts';
import { choices } from '../../errors/suggest.ts';
import {
  addMonths,
  DAY,
  HOUR,
  MAX_TIME,
  MINUTE,
  monthIndex,
  SECOND,
} from '../../hydro/time/calendar.ts';
import { usualLength, type Duration } from '../../hydro/time/duration.ts';
import { clockAt, type Zone } from '../../hydro/time/zone.ts';
import { fault, filled, type Element } from '../xml/elements.ts';
import { stepOfLength } from './vocabulary.ts';

const UNITS = new Map<string, { months: number } | { length: number }>([
  ['second', { length: SECOND }],
  ['minute', { length: MINUTE }],
  ['hour', { length: HOUR }],
  ['day', { length: DAY }],
  ['week', { length: 7 * DAY }],
  ['month', { months: 1 }],
  ['year', { months: 12 }],
]);

/** The step that a `timeStep` declares. Times of the day and minutes of the hour declare none. */
export function declaredStep(timeStep: Element | undefined): Duration | undefined {
  const name = filled(timeStep?.attributes.unit);
  if (!timeStep || name === undefined || name === 'nonequidistant') return undefined;
  const unit = UNITS.get(name);
  if (!unit) {
    const known = [...UNITS.keys(), 'nonequidistant'];
    throw fault(timeStep, `${quote(name)} is not a unit of a time step.${choices(name, known)}`);
  }
  const [multiplier, divider] = [count(timeStep, 'multiplier'), count(timeStep, 'divider')];
  const size = (('months' in unit ? unit.months : unit.length) * multiplier) / divider;
  const step = 'months' in unit ? { months: size, days: 0, milliseconds: 0 } : stepOfLength(size);
  return Number.isInteger(size) && usualLength(step) <= MAX_TIME ? step : undefined;
}

function count(timeStep: Element, name: string): number {
  const text = filled(timeStep.attributes[name]) ?? '1';
  if (/^\d+$/.test(text) && Number(text) > 0) return Number(text);
  throw fault(timeStep, `The ${name} ${quote(text)} must be a whole number from 1 up.`);
}

/** Makes the test of whether a time is a whole number of steps from `start`. */
export function onGrid(step: Duration, start: number, zone: Zone): (time: number) => boolean {
  const startClock = clockAt(start, zone);
  if (step.months > 0) {
    return (time) => {
      const clock = clockAt(time, zone);
      const months = monthIndex(clock) - monthIndex(startClock);
      return months % step.months === 0 && addMonths(startClock, months) === clock;
    };
  }
  const length = usualLength(step);
  return (time) =>
    (time - start) % length === 0 ||
    (step.days > 0 && (clockAt(time, zone) - startClock) % length === 0);
}
