import { expect, test } from 'vitest';
import { z } from 'zod';
import { validate } from '../../../src/errors/validate.ts';
import { Reservoir } from '../../../src/hydro/reservoir/schema.ts';

const curve = { level: [100, 105, 110], storage: [0, 2e6, 5.5e6] };
const gate = { id: 'gate', type: 'gated-spillway', elevation: 106, width: 4 };
const pipe = { id: 'pipe', type: 'circular-culvert', elevation: 101, diameter: 1 };
const link = { elevation: 109, width: 19 };
const withCurve = (fields: object) => ({ storageCurves: [{ ...curve, ...fields }] });
const withGate = (fields: object) => ({ components: [{ ...gate, ...fields }] });

test('defaults are filled in, and the result is JSON that parses to itself', () => {
  const reservoir = validate(Reservoir, { ...withCurve({}), components: [gate, pipe] });

  expect(reservoir).toMatchObject({
    lookup: 'linear',
    bankStorage: 0,
    maxGap: 'P2D',
    storageCurves: [{ levelUnit: 'm', storageUnit: 'm3' }],
    components: [{ role: 'release', law: 'continuous' }, { contraction: 0.63 }],
    balance: { method: 'integral', negatives: 'keep' },
  });
  expect(validate(Reservoir, JSON.parse(JSON.stringify(reservoir)))).toStrictEqual(reservoir);
});

test.each(['input', 'output'] as const)('every field of the %s schema is described', (io) => {
  const described = new Map<string, boolean>();
  JSON.stringify(z.toJSONSchema(Reservoir, { io }), (key, value) => {
    if (key !== 'properties') return value;
    for (const [name, field] of Object.entries<object>(value)) {
      described.set(name, described.get(name) !== false && 'description' in field);
    }
    return value;
  });
  expect(described.has('linkedSpillway')).toBe(true);
  expect([...described].filter(([, has]) => !has)).toEqual([]);
});

test.each([
  [withCurve({ storage: [0, 7, 6] }), 'storageCurves[0].storage[2]', '7 at level 105 to 6'],
  [withCurve({ level: [100, 105, 105] }), 'storageCurves[0].level[2]', '105 follows 105'],
  [withCurve({ storage: [0, 1] }), 'storageCurves[0].storage', '2 values, but level has 3'],
  [withCurve({ area: [1] }), 'storageCurves[0].area', 'level has 3'],
  [withCurve({ level: [1], storage: [1] }), 'storageCurves[0].level', '2'],
  [withCurve({ levelUnit: 'm3' }), 'storageCurves[0].levelUnit', '"m3" is not a unit of length'],
  [withCurve({ storageUnit: 'cfs' }), 'storageCurves[0].storageUnit', 'volume'],
  [withCurve({ areaUnit: 'ft' }), 'storageCurves[0].areaUnit', 'area'],
  [{ storageCurves: [curve, curve] }, 'storageCurves[1].validFrom', 'no validFrom either'],
  [
    {
      storageCurves: [
        { ...curve, validFrom: '2020-01-01T00:00:00Z' },
        { ...curve, validFrom: '2020-01-01T01:00:00+01:00' },
      ],
    },
    'storageCurves[1].validFrom',
    'storageCurves[0] starts at',
  ],
  [{ components: [gate, gate] }, 'components[1].id', '"gate" is repeated'],
  [withGate({ bays: ['1', '1'] }), 'components[0].bays[1]', '"gate.1" is repeated'],
  [
    {
      components: [
        { ...gate, bays: ['1'] },
        { ...pipe, id: 'gate.1' },
      ],
    },
    'components[0].bays[0]',
    'components[1] already',
  ],
  [withGate({ bays: ['x'.repeat(255)] }), 'components[0].bays[0]', '256'],
  [withGate({ width: -4 }), 'components[0].width', 'above 0, but is -4'],
  [withGate({ weirCoefficient: 1.7 }), 'components[0].weirCoefficient', 'at most 1, but is 1.7'],
  [withGate({ contraction: 0 }), 'components[0].contraction', 'above 0'],
  [
    withGate({ validFrom: '2020-01-01T00:00:00Z', validTo: '2020-01-01T00:00:00Z' }),
    'components[0].validTo',
    'after validFrom',
  ],
  [withGate({ law: 'hydreservoir-v2-area' }), 'components[0].law', 'not allowed'],
  [{ components: [{ ...pipe, law: 'switch' }] }, 'components[0].law', '"switch" is not allowed'],
  [withGate({ law: 'hydreservoir-v2' }), 'components[0].linkedSpillway', 'needs it'],
  [withGate({ linkedSpillway: link }), 'components[0].linkedSpillway', 'would ignore'],
  [withGate({ type: 'sluice' }), 'components[0].type', '"sluice" is not known. Use one of: free-'],
  [withGate({ type: undefined }), 'components[0].type', 'pump, measured'],
  [{ components: [null] }, 'components[0]', 'object'],
  [withGate({ widht: 4 }), 'components[0].widht', 'Did you mean "width"'],
  [{ ...withCurve({}), inputs: { storage: {} } }, 'inputs.storage', 'storageCurves'],
  [{ balance: { offset: 'PT9H' } }, 'balance.offset', 'step'],
  [{ maxGap: '2 days' }, 'maxGap', '"2 days"'],
])('fault %#: the refusal names its place and cause', (definition, path, cause) => {
  expect(() => validate(Reservoir, definition)).toThrow(
    expect.objectContaining({ faults: [{ path, message: expect.stringContaining(cause) }] }),
  );
});
