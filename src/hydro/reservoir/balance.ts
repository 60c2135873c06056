import type { Role } from '../components/define.ts';
import { allDoubts, flagsOf, forEachSet, type Samples } from '../series/doubts.ts';
import { cutAt, doubtsOver, meansOver } from '../series/profile.ts';
import { profileOf, samplesAt, type Signal } from '../series/signal.ts';
import type { TimeSeries } from '../series/time-series.ts';
import type { Grid } from '../time/grid.ts';
import type { Window } from '../time/window.ts';
import { curvesOf } from './curves.ts';
import { flowsOver, type OutletFlow } from './flows.ts';
import { outletIds } from './inputs.ts';
import { reasonsAt, type Evidence } from './reasons.ts';
import type { Balance } from './rows.ts';
import type { Method, Negatives, Reservoir } from './schema.ts';
import { signalsOf, type Signals } from './signals.ts';
import { storageOver } from './storage.ts';
import { intervalsOf, timelineOf, type Timeline } from './timeline.ts';

export interface BalanceOptions {
  /** The rows are those that end in it. They do not otherwise depend on it. */
  readonly window: Window;
  /** Without one there is a row at each usable reading. */
  readonly grid?: Grid;
  readonly method: Method;
  readonly negatives: Negatives;
}

/**
 * inflow = storageChange / interval + outflow + loss − gain, from series under the keys that
 * `inputsOf` gives. Part of a record is enough: the usable readings that enclose the rows'
 * intervals, and of each other input the points in their span, two before it and one after.
 */
export function computeBalance(
  reservoir: Reservoir,
  inputs: ReadonlyMap<string, TimeSeries>,
  options: BalanceOptions,
): Balance {
  const signals = signalsOf(reservoir, inputs);
  const timeline = timelineOf(signals.readings.times, options.window, options.grid);
  if (timeline) return balanceOver(reservoir, signals, timeline, options);
  return noRows(outletIds(reservoir), signals.warnings);
}

function balanceOver(
  reservoir: Reservoir,
  signals: Signals,
  timeline: Timeline,
  { method, negatives }: BalanceOptions,
): Balance {
  const { edges, readings, opening } = timeline;
  const curves = curvesOf(reservoir.storageCurves);
  const inputs = signals.within({ from: readings[0], to: readings[readings.length - 1] });
  const { storage, change, faults } = storageOver(reservoir, curves, signals.readings, timeline);
  const flows = flowsOver(reservoir, curves, inputs, timeline, method);
  const opensWithFlows = method === 'endpoint' && opening === 'first-row';
  const [outflow, loss, gain] = (['release', 'loss', 'gain'] as const).map((role) =>
    sumOf(flows, role, edges.length, opensWithFlows),
  );

  const intervals = intervalsOf(timeline);
  const inflow = inflowOf(change, intervals, outflow.values, loss.values, gain.values);
  const ofReadings = { doubts: doubtsOver(profileOf(signals.readings, readings), edges) };
  const doubts = allDoubts([ofReadings, outflow, loss, gain], edges.length);
  const flags = flagsOf({ values: inflow, doubts });
  for (const column of [change, loss.values, gain.values]) dropOverflow(column, flags);
  const evidence: Evidence = {
    opening,
    opensWithFlows,
    negatives,
    inflow,
    doubts,
    storageFaults: faults,
    flows,
    lacksTailwater: gapsIn(inputs.get('tailwater'), edges),
  };

  const read = samplesAt(signals.readings, edges);
  const gauge = inputs.get('level') ?? signals.readings;
  const level = gauge === signals.readings ? read : samplesAt(gauge, edges);
  const firstRow = opening === 'lead-in' ? 1 : 0;
  const rows = (column: Float64Array): Float64Array => column.subarray(firstRow);
  const rowFlags = (samples: Samples): Uint8Array => flagsOf(samples, flags).subarray(firstRow);
  return {
    flags: flags.subarray(firstRow),
    outflowFlags: rowFlags(outflow),
    storageFlags: rowFlags({ values: storage, doubts: read.doubts }),
    times: rows(edges),
    intervals: rows(intervals),
    level: rows(level.values),
    storage: rows(storage),
    storageChange: rows(change),
    inflow: rows(negatives === 'zero' ? inflow.map((flow) => Math.max(flow, 0)) : inflow),
    outflow: rows(outflow.values),
    loss: rows(loss.values),
    gain: rows(gain.values),
    components: flows.map((flow) => ({
      id: flow.id,
      flow: rows(flow.values),
      flags: rowFlags(flow),
    })),
    reasonsAt: (row) => reasonsAt(evidence, row + firstRow),
    warnings: [...signals.warnings, ...flows.flatMap(({ warning }) => warning ?? [])],
  };
}

/** Whether a signal is missing in the interval that ends at an edge. Few balances ever ask. */
function gapsIn(signal: Signal | undefined, edges: Float64Array): (edge: number) => boolean {
  if (!signal) return () => false;
  let means: Float64Array | undefined;
  return (edge) => {
    means ??= meansOver(profileOf(signal, cutAt(edges, [signal.times])), edges).values;
    return Number.isNaN(means[edge]);
  };
}

/** A role that no outlet has sums to 0, but not where there are no flows at all. */
function sumOf(
  flows: readonly OutletFlow[],
  role: Role,
  length: number,
  opensWithFlows: boolean,
): Samples {
  const parts = flows.filter((flow) => flow.role === role);
  const values = parts.at(0)?.values.slice() ?? new Float64Array(length);
  for (const part of parts.slice(1)) addTo(values, part.values);
  if (!opensWithFlows) values[0] = NaN;
  return { values, doubts: allDoubts(parts, length) };
}

function addTo(sums: Float64Array, values: Float64Array): void {
  for (let i = 0; i < sums.length; i++) sums[i] += values[i];
}

function inflowOf(
  change: Float64Array,
  intervals: Float64Array,
  outflow: Float64Array,
  loss: Float64Array,
  gain: Float64Array,
): Float64Array {
  const inflow = new Float64Array(change.length);
  for (let i = 0; i < inflow.length; i++) {
    inflow[i] = change[i] / intervals[i] + outflow[i] + loss[i] - gain[i];
  }
  return inflow;
}

function dropOverflow(column: Float64Array, rowFlags: Uint8Array): void {
  forEachSet(rowFlags, (i) => {
    if (!Number.isFinite(column[i])) column[i] = NaN;
  });
}

function noRows(ids: readonly string[], warnings: readonly string[]): Balance {
  const none = new Float64Array(0);
  const flags = new Uint8Array(0);
  return {
    times: none,
    intervals: none,
    level: none,
    storage: none,
    storageChange: none,
    inflow: none,
    outflow: none,
    loss: none,
    gain: none,
    flags,
    outflowFlags: flags,
    storageFlags: flags,
    components: ids.map((id) => ({ id, flow: none, flags })),
    reasonsAt: () => [],
    warnings,
  };
}
