import { quote } from '../../errors/faults.ts';
import { periodOf, type Role } from '../components/define.ts';
import { behaviourOf } from '../components/registry.ts';
import { allDoubts, type Samples } from '../series/doubts.ts';
import { indexFrom } from '../series/points.ts';
import { cutAt, meansOver, type Profile } from '../series/profile.ts';
import { profileOf, samplesAt, type Signal } from '../series/signal.ts';
import type { Curve } from './curves.ts';
import { outletInputs } from './inputs.ts';
import { outletsOf, type Outlet } from './outlets.ts';
import type { Method, Reservoir } from './schema.ts';
import type { Timeline } from './timeline.ts';

/** An outlet's flow over the interval that ends at each edge. */
export interface OutletFlow extends Samples {
  readonly id: string;
  readonly role: Role;
  readonly warning: string | undefined;
}

/** An outlet with its inputs, by the names that its type gives them. */
interface Wired extends Outlet {
  readonly inputs: readonly (readonly [name: string, signal: Signal])[];
  readonly curves: readonly Curve[];
}

export function flowsOver(
  reservoir: Reservoir,
  curves: readonly Curve[],
  signals: ReadonlyMap<string, Signal>,
  timeline: Timeline,
  method: Method,
): OutletFlow[] {
  const outlets = outletsOf(reservoir.components).map((outlet): Wired => {
    const inputs = [...outletInputs(reservoir, outlet)].flatMap(([name, { key }]) => {
      const signal = signals.get(key);
      return signal ? [[name, signal] as const] : [];
    });
    return { ...outlet, inputs, curves };
  });
  const flowOf = method === 'integral' ? integrator(outlets, timeline) : endpointer(timeline);
  return outlets.map((outlet) => ({
    id: outlet.id,
    role: outlet.component.role,
    ...flowOf(outlet),
    warning: inspect(outlet),
  }));
}

/** Cuts time wherever anything changes, and takes each flow as linear between the cuts. */
function integrator(outlets: readonly Wired[], timeline: Timeline): (outlet: Wired) => Samples {
  const signals = outlets.flatMap(({ inputs }) => inputs.map(([, signal]) => signal));
  const cuts = cutAt(timeline.readings, [
    ...new Set(signals.map(({ times }) => times)),
    ...outlets.map(({ component }) => Float64Array.from(Object.values(periodOf(component)))),
  ]);
  const profile = sharing(signals, (signal) => profileOf(signal, cuts));
  return (outlet) => {
    const inputs = outlet.inputs.map(([, signal]) => profile(signal));
    const { before, after } = aroundCuts(outlet, inputs, cuts);
    const { from, until } = periodOf(outlet.component);
    const [first, last] = [indexFrom(cuts, from), indexFrom(cuts, until)];
    // The pieces that end at these cuts. Nothing ends at the very first, so it is left as it is.
    const ends = [first === 0 ? 0 : first + 1, last + 1] as const;
    const flow: Profile = {
      cuts,
      before: only(before, ...ends),
      after: only(after, first, last),
      doubts: only(allDoubts(inputs, cuts.length), ...ends),
    };
    return meansOver(flow, timeline.edges);
  };
}

/** The flow just before and just after each cut. The two differ only where an input jumps. */
function aroundCuts(
  outlet: Wired,
  inputs: readonly Profile[],
  cuts: Float64Array,
): Pick<Profile, 'before' | 'after'> {
  const before = discharge(
    outlet,
    inputs.map((input) => input.before),
    cuts,
  );
  const jumps = inputs.reduce<number[]>((all, input) => all.concat(jumpsOf(input)), []);
  if (jumps.length === 0) return { before, after: before };
  const atJumps = (column: Float64Array): Float64Array => {
    const picked = new Float64Array(jumps.length);
    for (let i = 0; i < jumps.length; i++) picked[i] = column[jumps[i]];
    return picked;
  };
  const changed = discharge(
    outlet,
    inputs.map((input) => atJumps(input.after)),
    atJumps(cuts),
  );
  const after = before.slice();
  for (let i = 0; i < jumps.length; i++) after[jumps[i]] = changed[i];
  return { before, after };
}

function jumpsOf({ before, after }: Profile): number[] {
  const jumps: number[] = [];
  if (before === after) return jumps;
  for (let i = 0; i < before.length; i++) if (before[i] !== after[i]) jumps.push(i);
  return jumps;
}

/** Evaluates each flow at the readings, and lets it stand for the interval that ends there. */
function endpointer({ readings, edges, opening }: Timeline): (outlet: Wired) => Samples {
  return (outlet) => {
    const inputs = outlet.inputs.map(([, signal]) => samplesAt(signal, readings));
    const columns = inputs.map(({ values }) => values);
    const { from, until } = periodOf(outlet.component);
    const [first, end] = [indexFrom(readings, from), indexFrom(readings, until)];
    const values = only(discharge(outlet, columns, readings), first, end);
    const doubts = only(allDoubts(inputs, readings.length), first, end);
    const flow = { cuts: readings, before: values, after: values.subarray(1), doubts };
    const means = meansOver(flow, edges);
    if (opening === 'first-row') [means.values[0], means.doubts[0]] = [values[0], doubts[0]];
    return means;
  };
}

/** Remembers the result for the signals that are listed more than once, such as the level. */
function sharing(
  signals: readonly Signal[],
  compute: (signal: Signal) => Profile,
): (signal: Signal) => Profile {
  const repeated = new Set(signals.filter((signal, i) => signals.indexOf(signal) !== i));
  const shared = new Map([...repeated].map((signal) => [signal, compute(signal)]));
  return (signal) => shared.get(signal) ?? compute(signal);
}

function discharge(outlet: Wired, columns: Float64Array[], times: Float64Array): Float64Array {
  const { component, curves } = outlet;
  return behaviourOf(component).discharge(component, named(outlet, columns), { times, curves });
}

function inspect(outlet: Wired): string | undefined {
  const { id, component, curves, inputs } = outlet;
  const columns = inputs.map(([, signal]) => signal.values);
  const warning = behaviourOf(component).inspect?.(component, named(outlet, columns), curves);
  return warning && `Component ${quote(id)} ${warning}`;
}

function named({ inputs }: Wired, columns: Float64Array[]): Record<string, Float64Array> {
  return Object.fromEntries(inputs.map(([name], i) => [name, columns[i]]));
}

/** The column with 0 outside the indexes from `start` up to `end`. It may be shared, so is copied. */
function only<Column extends Float64Array | Uint8Array>(
  column: Column,
  start: number,
  end: number,
): Column {
  if (start <= 0 && end >= column.length) return column;
  return column.slice().fill(0, 0, start).fill(0, end) as Column;
}
