import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { behaviourOf, Component } from '../../../src/hydro/components/registry.ts';

/** The flow of a component whose sill is at 0. */
function flow(fields: object, head: number, opening = NaN, tail?: number): number {
  const component = Component.parse({ id: 'outlet', elevation: 0, ...fields });
  const columns = {
    level: Float64Array.of(head),
    opening: Float64Array.of(opening),
    ...(tail !== undefined && { tailwater: Float64Array.of(tail) }),
  };
  const setting = { times: Float64Array.of(0), curves: [] };
  return behaviourOf(component).discharge(component, columns, setting)[0];
}

const gate = { type: 'gated-spillway', width: 4 };
const box = { type: 'box-culvert', width: 4 };
const pipe = { type: 'circular-culvert', diameter: 1 };
const linkedSpillway = { elevation: 0.5, width: 10 };

test('a spillway is dry below its crest and unknown without a level', () => {
  const crest = { type: 'free-spillway', width: 10 };
  // 0.36 × 10 × 4.42945 × 4^1.5
  expect([-1, 0, 4, NaN].map((head) => flow(crest, head))).toEqual([
    0,
    0,
    expect.closeTo(127.568, 3),
    NaN,
  ]);
});

describe('the continuous law', () => {
  test.each([
    ['a weir', gate, 0.5, 1, undefined, 2.255106],
    ['a weir at the lip', gate, 1, 1, undefined, 6.378404],
    ['a shallow orifice', gate, 1.2, 1, undefined, 7.921644],
    ['a deep orifice', box, 2, 1, undefined, 12.281126],
    ['a drowned orifice', gate, 2, 1, 1.4, 8.127435],
    ['a drowned weir', gate, 2, 3, 1.8, 13.339863],
    ['its lower bound', { ...gate, weirCoefficient: 0.49 }, 1.2, 1, undefined, 8.681716],
    ['a half-full pipe', pipe, 0.5, 1, undefined, 0.387606],
    ['a pipe full to the crown', pipe, 1, 1, undefined, 1.330437],
    ['a pipe under pressure', pipe, 3, 1, undefined, 3.25745],
    ['a pipe opened past its crown', pipe, 3, 7, undefined, 3.25745],
    ['a pipe a quarter open', pipe, 3, 0.25, undefined, 0.680253],
    ['a drowned pipe', pipe, 3, 1, 2, 2.060192],
  ])('gives the worked flow of %s', (_, fields, head, opening, tail, expected) => {
    expect(flow(fields, head, opening, tail)).toBeCloseTo(expected, 6);
  });

  test.each([gate, pipe])('gives exactly 0 for a dry, shut or backed-up $type', (fields) => {
    expect([
      flow(fields, 0, 1),
      flow(fields, -1, 1),
      flow(fields, 2, 0),
      flow(fields, 2, -1),
      flow(fields, 2, 1, 2),
      flow(fields, 2, 1, 3),
    ]).toEqual([0, 0, 0, 0, 0, 0]);
  });

  test.each([gate, pipe])('is unknown for a $type that lacks any input, even if dry', (fields) => {
    const flows = [flow(fields, NaN, 0), flow(fields, -1, NaN), flow(fields, 2, 0, NaN)];
    expect(flows).toEqual([NaN, NaN, NaN]);
  });

  const within = (min: number, max: number) => fc.double({ min, max, noNaN: true });
  // Doubles crowd around 0, which tries the hairline cases. Millimetres try the ordinary ones.
  const length = (min: number, max: number) =>
    fc.oneof(
      within(min, max),
      fc.integer({ min: min * 1000, max: max * 1000 }).map((mm) => mm / 1000),
    );
  const outlet = fc
    .tuple(
      fc.constantFrom(gate, box, pipe, { ...pipe, diameter: 3 }),
      fc.record({
        contraction: within(0.3, 1),
        velocity: within(0.3, 1),
        weirCoefficient: within(0.2, 1),
      }),
    )
    .map(([shape, coefficients]) => ({ ...shape, ...coefficients }));
  const state = [outlet, length(-1, 6), length(-1, 4), length(-2, 6)] as const;

  test('is finite, never negative, rises with head and opening, and falls with tailwater', () => {
    fc.assert(
      fc.property(...state, length(0, 1), (fields, head, opening, tail, more) => {
        const here = flow(fields, head, opening, tail);
        expect(here).toBeGreaterThanOrEqual(0);
        expect(here).toBeLessThan(Infinity);
        expect(flow(fields, head + more, opening, tail)).toBeGreaterThanOrEqual(here - 1e-9);
        expect(flow(fields, head, opening + more, tail)).toBeGreaterThanOrEqual(here - 1e-9);
        expect(flow(fields, head, opening, tail + more)).toBeLessThanOrEqual(here + 1e-9);
      }),
      { numRuns: 2000 },
    );
  });

  test('does not jump where the water meets the lip, or at H = 1.5a', () => {
    fc.assert(
      fc.property(...state, fc.constantFrom(1, 1.5), (fields, _, opening, tail, ratio) => {
        const [below, above] = [-1e-12, 1e-12].map((nudge) =>
          flow(fields, ratio * opening + nudge, opening, tail),
        );
        expect(above).toBeCloseTo(below, 3);
      }),
      { numRuns: 500 },
    );
  });
});

describe('the legacy laws', () => {
  test.each(['switch', 'hydreservoir-v1'])('%s is a weir up to H = 1.5a, then drops', (law) => {
    const flows = [-1, 1, 1.5, 1.5 + 1e-12, 2].map((head) => flow({ ...gate, law }, head, 1));
    const expected = [0, 6.378404, 11.717876, 9.786728, 12.281126];
    expect(flows).toEqual(expected.map((value) => expect.closeTo(value, 6)));
  });

  test('the switch has no tolerance: 107.2 − 106 is above 1.5 × 0.8 in floating point', () => {
    const orifice = 0.63 * 0.94 * 4 * 0.8 * Math.sqrt(19.62 * (1.2 - 0.63 * 0.8));
    expect(flow({ ...gate, law: 'switch', elevation: 106 }, 107.2, 0.8)).toBeCloseTo(orifice, 9);
  });

  test('hydreservoir-v2 swaps the default coefficients of a gate, but not of a box', () => {
    const v2 = { law: 'hydreservoir-v2', linkedSpillway };
    const stated = { contraction: 0.63, velocity: 0.94 };
    expect(flow({ ...gate, ...v2 }, 2, 1)).toBeCloseTo(10.802663, 6);
    expect(flow({ ...gate, ...v2, ...stated }, 2, 1)).toBeCloseTo(12.281126, 6);
    expect(flow({ ...box, ...v2 }, 2, 1)).toBeCloseTo(12.281126, 6);
  });

  test("hydreservoir-v2 gives the linked spillway's flow at low head, and none below the sill", () => {
    const v2 = { ...box, law: 'hydreservoir-v2', linkedSpillway };
    // 0.36 × 10 × 4.42945 × 1^1.5
    expect(flow(v2, 1.5, 1)).toBeCloseTo(15.946, 3);
    expect(flow(v2, 0.4, 1)).toBe(0);
    expect(flow({ ...v2, elevation: 2 }, 1.5, 1)).toBe(0);
  });

  test.each([
    [{ law: 'hydreservoir-v1' }, [5.472, 5.37, 5.266]],
    [{ law: 'hydreservoir-v2', linkedSpillway }, [2.736, 2.685, 2.633]],
    [{ law: 'hydreservoir-v2-area', linkedSpillway }, [0, 0.087, 0.597]],
    [{ law: 'continuous' }, [0, 1.69, 3.336]],
  ])('a pipe under %o has its known flows when shut, half open and open', (law, expected) => {
    const flows = [0, 0.4, 0.8].map((a) => flow({ ...pipe, diameter: 0.8, ...law }, 6.8, a));
    expect(flows).toEqual(expected.map((value) => expect.closeTo(value, 3)));
  });

  test('a negative opening counts as shut, and a missing one as unknown', () => {
    const legacy = { ...gate, law: 'switch' };
    expect([flow(legacy, 2, -1), flow(legacy, -1, NaN)]).toEqual([0, NaN]);
  });
});
