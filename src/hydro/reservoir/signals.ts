import { FaultList, quote } from '../../errors/faults.ts';
import { indexFrom, NO_POINTS, slicePoints, usablePoints } from '../series/points.ts';
import { asRate, signalOf, type Signal } from '../series/signal.ts';
import type { TimeSeries } from '../series/time-series.ts';
import { parseStep, usualLength } from '../time/duration.ts';
import type { Window } from '../time/window.ts';
import { converter, type Converter } from '../units/convert.ts';
import { inputsOf, readingsKey, type InputNeed } from './inputs.ts';
import type { Reservoir } from './schema.ts';

/** A reservoir's inputs, checked, as signals in the units that the formulas want. */
export interface Signals {
  /** The usable readings, with straight lines between them. */
  readonly readings: Signal;
  /** Every input by its key, as far as `span` needs it. A tailwater that is neither named nor there is left out. */
  within(span: Window): ReadonlyMap<string, Signal>;
  readonly warnings: readonly string[];
}

interface Input {
  readonly series: TimeSeries;
  readonly convert: Converter;
}

const NO_SERIES: TimeSeries = { points: NO_POINTS, interpolation: 'instant' };
const ABSENT: Input = { series: NO_SERIES, convert: (values) => values };

/** Refuses a series whose unit or interpolation cannot serve, even if it has no points. */
export function signalsOf(reservoir: Reservoir, given: ReadonlyMap<string, TimeSeries>): Signals {
  const inputs = checkedInputs(reservoir, given);
  const gap = parseStep(reservoir.maxGap);
  const maxGap = gap ? usualLength(gap) : 0;
  const key = readingsKey(reservoir);
  const { series, convert } = inputs.get(key) ?? ABSENT;
  const usable: TimeSeries = { points: usablePoints(series.points), interpolation: 'instant' };
  const readings = inSi({ series: usable, convert }, maxGap);
  inputs.delete(key);
  return {
    readings,
    within(span) {
      const signals = new Map<string, Signal>([[key, readings]]);
      for (const [name, input] of inputs) signals.set(name, inSi(around(input, span), maxGap));
      return signals;
    },
    warnings: warningsAbout(reservoir, given),
  };
}

function checkedInputs(
  reservoir: Reservoir,
  given: ReadonlyMap<string, TimeSeries>,
): Map<string, Input> {
  const faults = new FaultList();
  const inputs = new Map<string, Input>();
  for (const need of inputsOf(reservoir)) {
    if (need.key === 'tailwater' && need.optional && !given.has(need.key)) continue;
    const series = given.get(need.key) ?? NO_SERIES;
    const verdict = converterFor(need, series);
    if (typeof verdict !== 'string') inputs.set(need.key, { series, convert: verdict });
    else {
      const name = quote([need.selector.parameter, ...need.selector.qualifiers].join('@'));
      faults.add({ path: need.path, message: `The series ${name} ${verdict}` });
    }
  }
  faults.throwIfAny();
  return inputs;
}

/** The conversion that a series needs, or why it cannot serve. */
function converterFor({ quantity }: InputNeed, series: TimeSeries): Converter | string {
  const { interpolation } = series;
  const target = interpolation === 'total' ? quantity.totalUnit : quantity.unit;
  if (target === undefined || interpolation === 'min' || interpolation === 'max') {
    const allowed = quantity.totalUnit ? 'instant, step, mean or total' : 'instant, step or mean';
    return `has the interpolation "${interpolation}", but this input needs ${allowed}.`;
  }
  const unit = series.unit ?? target;
  const convert = converter(unit, target);
  if (convert) return convert;
  const fault = `is in ${quote(unit)}, which cannot be converted to ${target}.`;
  if (interpolation === 'total') return `holds totals, and ${fault} A rate is a "mean".`;
  const isAmount = quantity.totalUnit && converter(unit, quantity.totalUnit);
  return isAmount ? `${fault} If these are amounts per interval, make it a "total".` : fault;
}

/** The second point before the span tells whether the interval after the first one is a gap. */
function around({ series, convert }: Input, { from, to }: Window): Input {
  const { times } = series.points;
  const start = Math.max(indexFrom(times, from) - 2, 0);
  const points = slicePoints(series.points, start, indexFrom(times, to) + 1);
  return { series: { ...series, points }, convert };
}

function inSi({ series, convert }: Input, maxGap: number): Signal {
  const points = { ...series.points, values: convert(series.points.values) };
  const signal = signalOf({ ...series, points }, maxGap);
  return series.interpolation === 'total' ? asRate(signal) : signal;
}

function warningsAbout(reservoir: Reservoir, given: ReadonlyMap<string, TimeSeries>): string[] {
  const readings = readingsKey(reservoir);
  if (given.get(readings)?.interpolation !== 'mean') return [];
  return [
    `The ${readings} series holds means, which are taken as readings at the ends of their intervals. Storage changes therefore come half an interval late.`,
  ];
}
