import { describe, expect, test } from 'vitest';
import { TooLarge } from '../../../src/errors/refusals.ts';
import { computeBalance, type BalanceOptions } from '../../../src/hydro/reservoir/balance.ts';
import { addTotals, type Balance } from '../../../src/hydro/reservoir/rows.ts';
import { Reservoir } from '../../../src/hydro/reservoir/schema.ts';
import type { TimeSeries } from '../../../src/hydro/series/time-series.ts';
import { parseStep } from '../../../src/hydro/time/duration.ts';
import { calendarGrid } from '../../../src/hydro/time/grid.ts';
import { ALL_TIME } from '../../../src/hydro/time/window.ts';
import { parseZone, UTC } from '../../../src/hydro/time/zone.ts';
import { at, iso, series, type Entry } from '../series/hourly.ts';

// A metre holds 36,000 m3, so a rise of one metre in an hour is 10 m3/s.
const curve = { level: [100, 110], storage: [0, 360_000] };
const pump = { id: 'pump', type: 'pump' };
const gate = { id: 'gate', type: 'gated-spillway', elevation: 100, width: 4 };
const denver = parseZone('America/Denver');

function balance(
  fields: object,
  inputs: Record<string, TimeSeries>,
  options: Partial<BalanceOptions> = {},
): Balance {
  return computeBalance(
    Reservoir.parse({ storageCurves: [curve], ...fields }),
    new Map(Object.entries(inputs)),
    { window: ALL_TIME, method: 'integral', negatives: 'keep', ...options },
  );
}

const every = (step: string, zone = UTC) => ({ grid: calendarGrid(parseStep(step)!, zone) });
const hourly = (...values: number[]) => values.map((value, hour): Entry => [hour, value]);
const levels = (...values: number[]) => ({ level: series('instant', hourly(...values)) });
const still = (...hours: number[]) => ({
  level: series(
    'instant',
    hours.map((hour) => [hour, 102]),
  ),
});
const steady = (value: number) => series('step', [[-1000, value]]);
const reasons = (rows: Balance) => [...rows.times].map((_, row) => rows.reasonsAt(row).join());
const near = (...values: number[]) =>
  values.map((value) => (Number.isNaN(value) ? NaN : expect.closeTo(value, 5)));
const pumped = (flow: TimeSeries, hours: number[], options?: Partial<BalanceOptions>) =>
  balance({ components: [pump] }, { ...still(...hours), 'discharge:pump': flow }, options);

describe('the sum', () => {
  test('inflow is the storage change with its banks, plus outflow and loss, less gain', () => {
    const components = ['release', 'loss', 'gain'].map((role) => ({ ...pump, id: role, role }));
    const rows = balance(
      { bankStorage: 0.1, components },
      {
        ...levels(101, 102),
        'discharge:release': steady(5),
        'discharge:loss': steady(2),
        'discharge:gain': steady(3),
      },
    );

    expect([...rows.storage]).toEqual(near(36_000, 72_000));
    expect([...rows.storageChange]).toEqual(near(NaN, 39_600));
    expect([...rows.intervals]).toEqual([NaN, 3600]);
    expect([...rows.outflow, ...rows.loss, ...rows.gain]).toEqual([NaN, 5, NaN, 2, NaN, 3]);
    expect([...rows.inflow]).toEqual(near(NaN, 15));
    expect([...rows.flags]).toEqual([9, 0]);
    expect(reasons(rows)).toEqual(['first-row', '']);
  });

  test('a negative inflow is kept unless asked otherwise, and is not flagged', () => {
    const kept = balance({}, levels(102, 101));
    const clamped = balance({}, levels(102, 101), { negatives: 'zero' });

    expect([kept.inflow[1], kept.flags[1], reasons(kept)[1]]).toEqual([-10, 0, 'negative']);
    expect([...clamped.inflow, reasons(clamped)[1]]).toEqual([NaN, 0, 'clamped']);
  });

  test('totals leave out the rows without an inflow, and count them', () => {
    const inputs = { ...levels(101, 102, 111, 103, 104), 'discharge:pump': steady(1) };
    const part = (from: number, to: number) =>
      balance({ components: [pump] }, inputs, { window: { from: at(from), to: at(to) } });

    expect(addTotals(undefined, part(2, 3))).toMatchObject({ inflow: NaN, rowsLeftOut: 2 });
    const parts = [part(0, 0), part(1, 1), part(2, 3), part(4, 4), part(8, 9)];
    expect(parts.reduce(addTotals, undefined)).toEqual({
      inflow: expect.closeTo(79_200, 6),
      outflow: 7200,
      loss: 0,
      gain: 0,
      storageChange: expect.closeTo(72_000, 6),
      rowsLeftOut: 2,
    });
  });

  test('a number too large to hold is unknown, not infinite', () => {
    const storage = series('instant', hourly(-1e308, 1e308));
    const rows = balance({ storageCurves: [] }, { storage });
    expect([rows.storageChange[1], rows.inflow[1], rows.flags[1]]).toEqual([NaN, NaN, 9]);
    expect(reasons(rows)[1]).toBe('out-of-range');
  });
});

describe('storage', () => {
  test('missing and unreliable readings give no row', () => {
    const level = series('instant', [...hourly(101, NaN), [2, 109, 6], [3, 104]]);
    const rows = balance({}, { level });
    expect([...rows.times]).toEqual([at(0), at(3)]);
    expect([...rows.inflow]).toEqual(near(NaN, 10));
  });

  test('a level beyond the curve voids its row and the next, but not the outflow', () => {
    const inputs = { ...levels(109, 111, 110, 110), 'discharge:pump': steady(1) };
    const rows = balance({ components: [pump] }, inputs);

    expect([...rows.storage]).toEqual([324_000, NaN, 360_000, 360_000]);
    expect([...rows.storageFlags]).toEqual([0, 9, 0, 0]);
    expect([...rows.inflow]).toEqual([NaN, NaN, NaN, 1]);
    expect([...rows.outflow]).toEqual([NaN, 1, 1, 1]);
    expect(reasons(rows)).toEqual(['first-row', 'level-outside-curve', 'level-outside-curve', '']);
  });

  test.each([
    ['linear', [NaN, 0, 180_000, 216_000, NaN, NaN]],
    ['nearest', [NaN, 0, 0, 360_000, NaN, NaN]],
    ['exact', [NaN, 0, NaN, NaN, 360_000, NaN]],
  ])('the %s lookup never takes the end value beyond the table', (lookup, expected) => {
    const rows = balance({ lookup }, levels(99, 100, 105, 106, 110 + 1e-10, 111));
    expect([...rows.storage]).toEqual(near(...expected));
  });

  test('a level between the points of an exact table has a reason of its own', () => {
    expect(reasons(balance({ lookup: 'exact' }, levels(100, 105)))[1]).toBe('level-not-in-table');
  });

  test.each([1, 1.5])('a resurvey at hour %d creates no inflow', (hour) => {
    const storageCurves = [{ ...curve, storage: [0, 180_000], validFrom: iso(hour) }, curve];
    const rows = balance({ storageCurves }, levels(101, 102, 103));
    const coarse = balance({ storageCurves }, levels(101, 102, 103), every('PT2H'));

    expect([...rows.storage]).toEqual(near(36_000, 72_000, 54_000));
    expect([...rows.inflow]).toEqual(near(NaN, 10, 5));
    expect([...coarse.storageChange]).toEqual(near(NaN, 54_000));
  });

  test('there is no storage before the oldest curve, unless the record starts with it', () => {
    const from = (hour: number) =>
      balance({ storageCurves: [{ ...curve, validFrom: iso(hour) }] }, levels(101, 102, 103));

    expect(reasons(from(1))).toEqual(['first-row,no-curve', 'no-curve', '']);
    expect([...from(0).storage]).toEqual(near(36_000, 72_000, 108_000));
  });

  test('curves and levels may be in other units', () => {
    const storageCurves = [
      { level: [0, 10], storage: [0, 10], levelUnit: 'ft', storageUnit: 'acre-ft' },
    ];
    const level = series('instant', hourly(12), { unit: 'in' });
    const rows = balance({ storageCurves }, { level });
    expect([...rows.level, ...rows.storage]).toEqual(near(0.3048, 1233.481838));
  });

  test('without curves the rows follow the storage, and outlets read the level in between', () => {
    const rows = balance(
      { storageCurves: [], components: [gate] },
      {
        storage: series('instant', hourly(0, 3600, 7200)),
        ...still(-1, 1.5),
        'opening:gate': steady(1),
      },
    );
    expect([...rows.level]).toEqual([102, 102, NaN]);
    expect([...rows.inflow]).toEqual(near(NaN, 13.281126, NaN));
  });
});

describe('flows', () => {
  test('a gate opened at twenty past counts for two thirds of the hour, or all by endpoint', () => {
    const opening = series('step', [
      [-5, 0],
      [1 / 3, 1],
    ]);
    const inputs = { ...still(0, 1), 'opening:gate': opening };
    const by = (method: BalanceOptions['method']) => [
      ...balance({ components: [gate] }, inputs, { method }).outflow,
    ];
    expect(by('integral')).toEqual(near(NaN, (12.281126 * 2) / 3));
    expect(by('endpoint')).toEqual(near(0, 12.281126));
  });

  test.each([
    ['instant', [NaN, NaN, 3, NaN, NaN, 7, NaN], [NaN, 2, 4, NaN, 6, 8, NaN]],
    ['step', [NaN, NaN, 2, 4, NaN, 6, 8], [NaN, 2, 4, NaN, 6, 8, 8]],
    ['mean', [NaN, NaN, 4, NaN, 6, 8, NaN], [NaN, NaN, 4, NaN, 6, 8, NaN]],
  ] as const)('%s inputs are unknown where they say nothing', (kind, means, atEnds) => {
    const flow = series(kind, [
      [1, 2],
      [2, 4],
      [3, 99, 7],
      [4, 6],
      [5, 8],
    ]);
    const hours = [0, 1, 2, 3, 4, 5, 6];
    expect([...pumped(flow, hours).outflow]).toEqual(means);
    expect([...pumped(flow, hours, { method: 'endpoint' }).outflow]).toEqual(atEnds);
  });

  test('a missing input voids only what depends on it', () => {
    const components = [pump, { ...pump, id: 'leak', role: 'loss' }];
    const rows = balance({ components }, { ...still(0, 1), 'discharge:pump': steady(1) });

    expect([rows.outflow[1], rows.loss[1], rows.storageChange[1]]).toEqual([1, NaN, 0]);
    expect([rows.flags[1], rows.outflowFlags[1]]).toEqual([9, 0]);
    expect(rows.components.map(({ flags }) => flags[1])).toEqual([0, 9]);
    expect(reasons(rows)[1]).toBe('missing-input:leak');
  });

  test('a total is a rate over its own interval, which is one declared step at most', () => {
    const totals: Entry[] = [
      [1, 3.6],
      [3, 7.2],
      [3.5, 3.6],
    ];
    const flow = series('total', totals, { step: parseStep('PT1H'), unit: 'ML' });
    expect([...pumped(flow, [0, 1, 2, 3, 3.5]).outflow]).toEqual(near(NaN, 1, NaN, 2, 2));
  });

  test.each([
    ['25 hours in its own zone', 25, denver, 1],
    ['25 hours in a zone that is not stated', 25, undefined, 1],
    ['26 hours', 26, denver, NaN],
  ])('a daily mean after %s', (_, length, zone, expected) => {
    const end = (Date.parse('2024-11-04T07:00:00Z') - at(0)) / 3_600_000;
    const hours = [end - length, end];
    const means = hours.map((hour): Entry => [hour, 1]);
    const flow = series('mean', means, { step: parseStep('P1D'), zone });
    expect(pumped(flow, hours).outflow[1]).toBe(expected);
  });

  test('an outlet needs no input while it is not in force', () => {
    const components = [{ ...pump, validFrom: iso(1.5), validTo: iso(3) }];
    const flow = series('step', [
      [1.5, 4],
      [3, NaN],
    ]);
    const inputs = { ...still(0, 1, 2, 3, 4), 'discharge:pump': flow };
    expect([...balance({ components }, inputs).outflow]).toEqual([NaN, 0, 2, 4, 0]);
    const atEnds = balance({ components }, inputs, { method: 'endpoint' });
    expect([...atEnds.outflow]).toEqual([0, 0, 4, 0, 0]);
  });

  test('no tailwater series means free flow, but an empty one means no answer', () => {
    const under = (tailwater?: TimeSeries) => {
      const inputs = { ...still(0, 1), 'opening:gate': steady(1), ...(tailwater && { tailwater }) };
      return balance({ components: [gate] }, inputs).outflow[1];
    };
    const flows = [under(), under(steady(101.4)), under(series('instant', []))];
    expect(flows).toEqual(near(12.281126, 8.127435, NaN));
  });
});

describe('steps', () => {
  test('a boundary divides the trapezoid, and the formula is not evaluated there', () => {
    const crest = { id: 'crest', type: 'free-spillway', elevation: 100, width: 10 };
    const rows = balance({ components: [crest] }, levels(100, 104), every('PT30M'));
    const peak = 0.36 * 10 * Math.sqrt(19.62) * 8;

    expect([...rows.level]).toEqual([100, 102, 104]);
    expect([...rows.outflow]).toEqual(near(NaN, peak / 4, (3 * peak) / 4));
  });

  test('a step that the record covers in part has no flows, and one beyond it no row', () => {
    const rows = pumped(steady(1), [0.5, 2.5], every('PT1H'));

    expect([...rows.times]).toEqual([at(1), at(2)]);
    expect([...rows.intervals, ...rows.storage]).toEqual([3600, 3600, 72_000, 72_000]);
    expect([...rows.outflow, ...rows.storageChange]).toEqual([NaN, 1, NaN, 0]);
    expect(reasons(rows)).toEqual(['partial-step', '']);
  });

  test('the day on which summer time starts has 23 hours', () => {
    const rows = pumped(steady(1), [199, 275], every('P1D', denver));
    expect([...rows.intervals]).toEqual([NaN, 86_400, 82_800, 86_400]);
  });

  test('far too many steps are refused at once', () => {
    expect(() => balance({}, still(0, 1000), every('PT0.001S'))).toThrow(TooLarge);
  });
});

describe('doubt', () => {
  test('a doubtful reading taints both of its intervals, but no measured flow', () => {
    const level = series('instant', [[-1, 102], ...hourly(102), [1, 102, 3], [2, 102], [3, 102]]);
    const rows = balance({ components: [pump] }, { level, 'discharge:pump': steady(1) });

    expect([...rows.flags]).toEqual([9, 0, 3, 3, 0]);
    expect([...rows.storageFlags]).toEqual([0, 0, 3, 0, 0]);
    expect([...rows.outflowFlags]).toEqual([9, 0, 0, 0, 0]);
    expect(reasons(rows)[2]).toBe('doubtful-input');
  });

  test('readings further apart than maxGap are a gap', () => {
    expect(reasons(balance({}, still(0, 48, 97)))).toEqual(['first-row', '', 'gap']);
    expect([...balance({ maxGap: 'P3D' }, still(0, 48, 97)).flags]).toEqual([9, 0, 0]);
  });

  test.each([
    ['instant', [9, 3, 3, 3]],
    ['step', [9, 0, 0, 0]],
    ['mean', [9, 0, 0, 3]],
  ] as const)('%s inputs 3, 4 and 7 days apart give the flags %j', (kind, flags) => {
    const hours = [0, 72, 168, 336];
    const flow = series(
      kind,
      hours.map((hour) => [hour, 1]),
    );
    expect([...pumped(flow, hours).outflowFlags]).toEqual(flags);
  });

  test('suspect data is warned of', () => {
    const { warnings } = balance(
      { components: [gate], inputs: { tailwater: { location: 'river' } } },
      { level: series('mean', hourly(102, 102)), 'opening:gate': steady(101) },
    );
    expect(warnings).toEqual([
      expect.stringContaining('holds means'),
      expect.stringContaining('"gate" has an opening far above'),
    ]);
    const sound = { ...still(0, 1), 'opening:gate': steady(10) };
    expect(balance({ components: [gate] }, sound).warnings).toEqual([]);
  });
});

test.each([
  ['discharge:pump', series('instant', [], { unit: 'm' }), 'components[0].input', '"m"'],
  ['discharge:pump', series('max', []), 'components[0].input', '"max"'],
  ['discharge:pump', series('total', [], { unit: 'm3/s' }), 'components[0].input', 'totals'],
  ['discharge:pump', series('mean', [], { unit: 'm3' }), 'components[0].input', '"total"'],
  ['level', series('total', []), 'inputs.level', '"total"'],
])('a series that cannot serve as %s is refused without any points', (key, input, path, cause) => {
  expect(() => balance({ components: [pump] }, { [key]: input })).toThrow(
    expect.objectContaining({ faults: [{ path, message: expect.stringContaining(cause) }] }),
  );
});
