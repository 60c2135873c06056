import { quote } from '../../errors/faults.ts';
import { choices } from '../../errors/suggest.ts';
import { parseDuration, usualLength } from '../../hydro/time/duration.ts';
import type { Element } from '../xml/elements.ts';
import { misread, placeholderIn, required, type Note } from './configuration.ts';

const UNITS = new Map(
  Object.entries({ second: 'PT#S', minute: 'PT#M', hour: 'PT#H', day: 'P#D', week: 'P#W' }),
);

interface Bound {
  readonly text: string;
  readonly length: number;
}

/** The shortest period that holds all of these `relativeViewPeriod`s, as durations from now. */
export function viewPeriodOf(periods: readonly Element[], note: Note): object | undefined {
  const known = periods.filter(({ attributes }) => {
    const placeholder = placeholderIn(Object.values(attributes));
    if (placeholder !== undefined) note(placeholder, 'The view period that uses it is left out.');
    return placeholder === undefined;
  });
  const [starts, ends] = ['start', 'end'].map((name) =>
    known.flatMap((period) => boundOf(period, name) ?? []).sort((a, b) => a.length - b.length),
  );
  return known.length > 0 ? { from: starts.at(0)?.text, to: ends.at(-1)?.text } : undefined;
}

function boundOf(period: Element, name: string): Bound | undefined {
  const unit = required(period, 'unit');
  const form = UNITS.get(unit);
  if (form === undefined) {
    throw misread(period, `${quote(unit)} is not a unit.${choices(unit, [...UNITS.keys()])}`);
  }
  const count = period.attributes[name]?.trim();
  if (count === undefined) return undefined;
  const text = (Number(count) < 0 ? '-' : '') + form.replace('#', String(Math.abs(Number(count))));
  const duration = /^[-+]?\d+$/.test(count) ? parseDuration(text) : undefined;
  if (duration) return { text, length: usualLength(duration) };
  throw misread(period, `The ${name} ${quote(count)} must be a whole number, within 9999 years.`);
}
