import { expect, test } from 'vitest';
import {
  inputsOf,
  outletIds,
  readingsKey,
  reservoirWarnings,
} from '../../../src/hydro/reservoir/inputs.ts';
import { Reservoir } from '../../../src/hydro/reservoir/schema.ts';

const storageCurves = [{ level: [100, 110], storage: [0, 1e6] }];
const gate = { id: 'gate', type: 'gated-spillway', elevation: 106, width: 4 };
const of = (...components: object[]) => Reservoir.parse({ storageCurves, components });

test('each bay has its own id and opening', () => {
  const reservoir = of({ id: 'level', type: 'pump' }, { ...gate, bays: ['1', '2'] });

  expect(outletIds(reservoir)).toEqual(['level', 'gate.1', 'gate.2']);
  expect(inputsOf(reservoir).map(({ path, selector }) => [path, selector])).toEqual([
    ['inputs.level', { parameter: 'level', qualifiers: [] }],
    ['components[0].input', { parameter: 'discharge', qualifiers: ['level'] }],
    ['components[1].input', { parameter: 'opening', qualifiers: ['gate.1'] }],
    ['inputs.tailwater', { parameter: 'tailwater', qualifiers: [] }],
    ['components[1].input', { parameter: 'opening', qualifiers: ['gate.2'] }],
  ]);
});

test.each([
  [{ input: { parameter: 'outflow' } }, { parameter: 'outflow', qualifiers: [] }],
  [{ input: { qualifiers: ['b', 'a'] } }, { parameter: 'discharge', qualifiers: ['a', 'b'] }],
  [{ input: { source: 'scada' } }, { parameter: 'discharge', qualifiers: ['p'], source: 'scada' }],
  [
    { input: { parameter: 'q', location: 'weir' }, bays: ['1'] },
    { location: 'weir', parameter: 'q', qualifiers: ['p.1'] },
  ],
])('%j selects %j', (fields, selector) => {
  expect(inputsOf(of({ id: 'p', type: 'pump', ...fields }))[1].selector).toEqual(selector);
});

test('a legacy law does not read the tailwater', () => {
  const needs = inputsOf(of({ ...gate, law: 'switch' }));
  expect(needs.map(({ selector }) => selector.parameter)).toEqual(['level', 'opening']);
});

test('without curves the rows are at the storage readings, and a level is only shown', () => {
  const reservoir = Reservoir.parse({});

  expect([readingsKey(reservoir), readingsKey(of())]).toEqual(['storage', 'level']);
  expect(inputsOf(reservoir)).toMatchObject([
    { key: 'storage', optional: false },
    { key: 'level', optional: true },
  ]);
});

test('only the laws that are physically wrong warn', () => {
  const linkedSpillway = { elevation: 109, width: 19 };
  const pipe = { type: 'circular-culvert', elevation: 101, diameter: 1 };
  const reservoir = of(
    { ...gate, id: 'a' },
    { ...gate, id: 'b', law: 'switch' },
    { ...gate, id: 'c', law: 'hydreservoir-v1' },
    { ...gate, id: 'd', law: 'hydreservoir-v2', linkedSpillway },
    { ...gate, id: 'e', law: 'hydreservoir-v2', linkedSpillway, type: 'box-culvert' },
    { ...pipe, id: 'f' },
    { ...pipe, id: 'g', law: 'hydreservoir-v1' },
    { ...pipe, id: 'h', law: 'hydreservoir-v2', linkedSpillway },
    { ...pipe, id: 'i', law: 'hydreservoir-v2-area', linkedSpillway },
  );
  const named = reservoirWarnings(reservoir).map((warning) => /"(.)"/.exec(warning)?.[1]);
  expect(named).toEqual(['d', 'e', 'g', 'h', 'i']);
});
