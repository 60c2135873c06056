import fc from 'fast-check';
import { expect, test } from 'vitest';
import { computeBalance, type BalanceOptions } from '../../../src/hydro/reservoir/balance.ts';
import { readingsKey } from '../../../src/hydro/reservoir/inputs.ts';
import { addTotals, type Balance } from '../../../src/hydro/reservoir/rows.ts';
import { Reservoir } from '../../../src/hydro/reservoir/schema.ts';
import { pointsIn, usablePoints } from '../../../src/hydro/series/points.ts';
import type { TimeSeries } from '../../../src/hydro/series/time-series.ts';
import { parseStep } from '../../../src/hydro/time/duration.ts';
import { calendarGrid, previousBoundary } from '../../../src/hydro/time/grid.ts';
import { ALL_TIME, type Window } from '../../../src/hydro/time/window.ts';
import { UTC } from '../../../src/hydro/time/zone.ts';
import { at, iso, series, withMargin, type Entry } from '../series/hourly.ts';

// Quarters of an hour, so that points, dates and boundaries often coincide.
const hour = fc.integer({ min: 0, max: 96 }).map((quarters) => quarters / 4);
const gridOf = (step: string) => calendarGrid(parseStep(step)!, UTC);
const method = fc.constantFrom('integral', 'endpoint');

/** A flawless record covers the whole day. A flawed one has holes, doubts and stray levels. */
function lake(flawed: boolean) {
  const entries = (min: number, max: number) => {
    const value = fc.integer({ min: min * 100, max: max * 100 }).map((n) => n / 100);
    const flag = flawed ? fc.constantFrom(0, 0, 0, 0, 0, 0, 3, 6, 9) : fc.constant(0);
    const inside = fc.uniqueArray(fc.tuple(hour, value, flag), {
      selector: ([time]) => time,
      size: 'medium',
      maxLength: 25,
    });
    return inside.map((points): Entry[] => {
      const sorted = points.toSorted(([a], [b]) => a - b);
      return flawed ? sorted : [[-12, min], ...sorted, [36, max]];
    });
  };
  const step = fc.constantFrom(undefined, flawed ? parseStep('PT2H') : undefined);
  const input = (kinds: TimeSeries['interpolation'][], min: number, max: number) =>
    fc
      .tuple(fc.constantFrom(...kinds), entries(min, max), step)
      .map(([kind, points, step]) => series(kind, points, { step }));
  const inputs = fc.record({
    level: input(['instant'], 100, flawed ? 111 : 110),
    storage: input(['instant'], 0, 1e5),
    tailwater: input(['instant', 'step'], 99, 104),
    'opening:gate': input(['step', 'instant'], 0, 3),
    'discharge:pump': input(['instant', 'step', 'mean', 'total'], -1, 9),
    'discharge:rain': input(['mean', 'total'], 0, 5),
  });
  const reservoir = fc.tuple(fc.boolean(), hour, hour, hour).map(([surveyed, a, b, c]) =>
    Reservoir.parse({
      maxGap: 'PT1H',
      bankStorage: 0.08,
      storageCurves: [
        { level: [100, 104, 110], storage: [0, 1e5, 5e5], ...(flawed && { validFrom: iso(a) }) },
        { level: [100, 107, 110], storage: [0, 2e5, 4e5], validFrom: iso(a + 0.25 + b / 4) },
      ].filter(() => surveyed),
      components: [
        { id: 'crest', type: 'free-spillway', elevation: 106, width: 9, role: 'loss' },
        { id: 'gate', type: 'gated-spillway', elevation: 102, width: 4, validFrom: iso(b) },
        { id: 'pump', type: 'pump', validTo: iso(c) },
        { id: 'rain', type: 'measured', role: 'gain' },
      ],
    }),
  );
  return fc.record({ reservoir, inputs: inputs.map((all) => new Map(Object.entries(all))) });
}

type Lake = ReturnType<typeof lake> extends fc.Arbitrary<infer Value> ? Value : never;

function run({ reservoir, inputs }: Lake, options: Partial<BalanceOptions>): Balance {
  const defaults = { window: ALL_TIME, method: 'integral', negatives: 'keep' } as const;
  return computeBalance(reservoir, inputs, { ...defaults, ...options });
}

/** The least of the record that the rows in `window` are promised to need. */
function excerpt({ reservoir, inputs }: Lake, window: Window, start: number): Lake {
  const key = readingsKey(reservoir);
  const { times } = usablePoints(inputs.get(key)!.points);
  const from = times.findLast((time) => time <= start) ?? start;
  const to = times.find((time) => time >= window.to) ?? window.to;
  const parts = [...inputs].map(([name, whole]): [string, TimeSeries] => [
    name,
    name === key
      ? { ...whole, points: pointsIn(whole.points, { from, to }) }
      : withMargin(whole, from, to),
  ]);
  return { reservoir, inputs: new Map(parts) };
}

function rowsOf({ components, reasonsAt, ...rest }: Balance): unknown[] {
  const columns = [
    ...Object.values(rest).filter((column) => !Array.isArray(column)),
    ...components.flatMap(({ flow, flags }) => [flow, flags]),
  ];
  return [...rest.times].map((_, row) => [...columns.map((each) => each[row]), reasonsAt(row)]);
}

test('rows computed piece by piece from excerpts equal those of the whole, bit for bit', () => {
  const step = fc.constantFrom(undefined, 'PT25M', 'PT1H', 'PT6H');
  const splits = fc.uniqueArray(hour, { minLength: 1, maxLength: 5 });
  const anyLake = fc.oneof(lake(true), lake(true), lake(false));
  fc.assert(
    fc.property(anyLake, method, step, splits, (whole, method, step, splits) => {
      const grid = step && gridOf(step);
      const starts = [-50, ...splits.toSorted((a, b) => a - b), 50].map(at);
      const pieces = starts.slice(1).flatMap((next, i) => {
        const window = { from: starts[i], to: next - 1 };
        const start = grid ? previousBoundary(grid, window.from) : window.from - 1;
        return rowsOf(run(excerpt(whole, window, start), { method, grid, window }));
      });
      expect(pieces).toEqual(rowsOf(run(whole, { method, grid })));
    }),
    { numRuns: 300 },
  );
});

test('a coarse step holds the volumes of the fine steps in it, and they add up', () => {
  const steps = fc.constantFrom(['PT5M', 'PT1H'], ['PT20M', 'PT4H'], ['PT1H', 'PT12H']);
  fc.assert(
    fc.property(lake(false), method, steps, hour, (whole, method, [fine, coarse], start) => {
      const grid = gridOf(coarse);
      const window = { from: previousBoundary(grid, at(start)) + 1, to: at(24) };
      const ofCoarse = addTotals(undefined, run(whole, { method, window, grid }));
      const ofFine = addTotals(undefined, run(whole, { method, window, grid: gridOf(fine) }));
      const { inflow, outflow, loss, gain, storageChange, rowsLeftOut } = ofCoarse;

      expect(rowsLeftOut).toBe(0);
      expect(inflow - outflow - loss + gain).toBeCloseTo(storageChange, 5);
      for (const term of ['inflow', 'outflow', 'loss', 'gain', 'storageChange'] as const) {
        expect(ofFine[term]).toBeCloseTo(ofCoarse[term], 5);
      }
    }),
  );
});

test('steps hold the same volume as the rows at the readings', () => {
  const step = fc.constantFrom('PT10M', 'PT45M', 'PT3H', 'PT12H');
  fc.assert(
    fc.property(lake(false), method, step, (whole, method, step) => {
      const atReadings = addTotals(undefined, run(whole, { method }));
      const atSteps = addTotals(undefined, run(whole, { method, grid: gridOf(step) }));
      expect(atSteps.inflow).toBeCloseTo(atReadings.inflow, 5);
      expect(atSteps.outflow).toBeCloseTo(atReadings.outflow, 5);
    }),
  );
});

test('every value agrees with its flag, and every flagged row has a reason', () => {
  const step = fc.constantFrom(undefined, 'PT1H');
  fc.assert(
    fc.property(lake(true), method, step, (whole, method, step) => {
      const rows = run(whole, { method, grid: step && gridOf(step) });
      for (const { flow, flags } of [
        { flow: rows.inflow, flags: rows.flags },
        { flow: rows.outflow, flags: rows.outflowFlags },
        { flow: rows.storage, flags: rows.storageFlags },
        ...rows.components,
      ]) {
        expect([...flags].map((flag) => flag === 9)).toEqual([...flow].map(Number.isNaN));
      }
      const explained = (row: number) =>
        rows.reasonsAt(row).some((reason) => !['negative', 'out-of-range'].includes(reason));
      expect([...rows.flags].map((_, row) => explained(row))).toEqual([...rows.flags].map(Boolean));
    }),
  );
});
