import fc from 'fast-check';
import { expect, test } from 'vitest';
import { converter, outputConverter } from '../../../src/hydro/units/convert.ts';

const convert = (value, from, to) => converter(from, to)?.(Float64Array.of(value))[0];

const FOOT = 0.3048;
const ACRE_FOOT = 43_560 * FOOT ** 3;
const GALLON = 231 * 0.0254 ** 3;

test.for([
  ['m', 1, ['masl', 'm a.s.l.', 'mAHD', 'mNAP', 'm NHN', 'm + MSL', 'Meters', 'M']],
  ['m', FOOT, ['ft', 'FT', 'feet', 'Foot']],
  ['m', 0.001, ['mm', 'MM']],
  ['m', 1e-4, ['0.1 mm']],
  ['m2', 43_560 * FOOT ** 2, ['acre', 'ac', 'acres']],
  ['m2', 1e6, ['km2', 'km²', 'km^2']],
  ['m3', 1e3, ['ML', 'Ml', 'dam3', '1000 m3', '10³ m³', 'TCM']],
  ['m3', 1e6, ['hm3', 'hm³', 'Mm3', 'MCM', 'GL', '10^6 m3', 'million m3', 'Mio m3', 'triệu m3']],
  ['m3', 1e-9, ['mm3']],
  ['m3', 1e-6, ['mL']],
  ['m3', ACRE_FOOT, ['acre-ft', 'acre-feet', 'ac-ft', 'af', 'AF', 'Acre Feet']],
  ['m3', 1000 * ACRE_FOOT, ['TAF', 'kaf', '1000 acre-ft']],
  ['m3', 86_400 * FOOT ** 3, ['cfs-day', 'sfd', 'dsf']],
  ['m3', 1e9 * FOOT ** 3, ['TMC', 'tmcft']],
  ['m3/s', 1, ['m³/s', 'm^3/s', 'm**3/s', 'm3 s-1', 'm3.s-1', 'CMS', 'cumecs', 'M3/S', 'm3/sec']],
  [
    'm3/s',
    FOOT ** 3,
    ['cfs', 'CFS', 'ft3/s', 'ft^3/s', 'cusec', '[ft_i]3/s', 'cubic feet per second'],
  ],
  ['m3/s', 0.001, ['L/s', 'l/s', 'lps']],
  ['m3/s', 1 / 86.4, ['ML/d', 'Ml/day', 'MLD']],
  ['m3/s', ACRE_FOOT / 86_400, ['acre-ft/d', 'AF/day']],
  ['m3/s', (1e6 * GALLON) / 86_400, ['MGD', 'mgd', 'Mgal/d']],
  ['m3/s', GALLON / 60, ['gpm', 'gal/min']],
  ['MW', 1e-3, ['kW', 'KW']],
])('to %s the factor is %d for %j', ([unit, factor, spellings]) => {
  for (const spelling of spellings)
    expect(convert(1, spelling, unit) / factor, spelling).toBeCloseTo(1, 13);
});

test.for([
  ['cfs', 'm'],
  ['acre-ft', 'm3/s'],
  ['psi', 'm'],
  ['degC', 'degF'],
  ['hm3/month', 'm3/s'],
  ['mw', 'MW'],
  ['ml/d', 'm3/s'],
  ['MM3', 'm3'],
  ['mg/l', 'm3'],
  ['0 m', 'm'],
])('%s is not converted to %s', ([from, to]) => {
  expect(converter(from, to)).toBeUndefined();
});

test('an unknown unit converts to itself, and missing stays missing', () => {
  expect(convert(0.1 + 0.2, 'psi', 'psi')).toBe(0.1 + 0.2);
  expect(convert(NaN, 'ft', 'm')).toBeNaN();
});

test('754 ft is stored as 229.8192 m, without noise', () => {
  expect(convert(754, 'ft', 'm')).toBe(229.8192);
});

test.for([
  ['ft', 'm', 100],
  ['cfs', 'm3/s', 1],
  ['acre-ft', 'm3', 10],
  ['ML/d', 'm3/s', 100],
])('a value in %s comes back from %s as it was typed', ([unit, stored, scale]) => {
  const typed = fc.integer({ min: -100_000, max: 3_000_000 }).map((whole) => whole / scale);
  const back = outputConverter(stored, unit);
  const returns = (value) => back(Float64Array.of(convert(value, unit, stored)))[0] === value;
  fc.assert(fc.property(typed, returns), { numRuns: 2000 });
});
