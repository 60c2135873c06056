import { expect, test } from 'vitest';
import { seriesCompleter, type StatedSeries } from '../../src/formats/drafts.ts';
import { parseStep } from '../../src/hydro/time/duration.ts';
import { contextOf, type Given } from './reading.ts';

const LEVEL = { location: 'alder', parameter: 'level' };

function complete(given: Given, ...stated: Partial<StatedSeries>[]) {
  const { context, warnings } = contextOf(given);
  const completer = seriesCompleter(context);
  return { heads: stated.map((one) => completer({ ...one, origin: { line: 7 } })), warnings };
}

test('options fill in what the file leaves out', () => {
  const same = { ...LEVEL, source: 's', unit: 'ft', step: parseStep('PT1H'), issuedAt: 5 };

  const { heads, warnings } = complete({ ...same, qualifier: ['b', 'a', 'b'] }, {});

  expect(heads[0]).toMatchObject({ ...same, qualifiers: ['a', 'b'] });
  expect(warnings).toEqual([]);
});

test.each<[string, Given, Partial<StatedSeries>]>([
  ['location', { location: 'birch' }, {}],
  ['parameter', { parameter: 'storage' }, {}],
  ['qualifier', { qualifier: ['a'] }, { qualifiers: ['b'] }],
  ['source', { source: 'a' }, { source: 'b' }],
  ['unit', { unit: 'ft' }, { unit: 'm' }],
  ['interpolation', { interpolation: 'mean' }, { interpolation: 'step' }],
  ['step', { step: parseStep('P1D') }, { step: parseStep('PT1H') }],
  ['issuedAt', { issuedAt: 1000 }, { issuedAt: 2000 }],
])('the file wins over the option %s, with one warning', (option, given, own) => {
  const stated = { ...LEVEL, ...own };

  const { heads, warnings } = complete(given, stated, stated);

  expect(heads[0]).toMatchObject(stated);
  expect(warnings).toEqual([expect.stringContaining(`The option ${option} was not used`)]);
});

test('another spelling of the same unit is no contradiction', () => {
  expect(complete({ unit: 'cfs' }, { ...LEVEL, unit: 'ft3/s' }).warnings).toEqual([]);
});

test('an option picks among interpolations that the format cannot tell apart', () => {
  const stated = { ...LEVEL, interpolation: 'instant', orInterpolation: ['step'] } as const;

  const { heads, warnings } = complete({ interpolation: 'step' }, stated);

  expect([heads[0].interpolation, warnings]).toEqual(['step', []]);
});

test('issuedAt=none makes one member the observed record, and refuses two', () => {
  const member = (name: string) => ({ ...LEVEL, issuedAt: 1, ensemble: 'e', member: name });

  const [head] = complete({ issuedAt: 'none' }, member('1')).heads;

  expect([head.issuedAt, head.ensemble, head.member]).toEqual([undefined, undefined, undefined]);
  expect(() => complete({ issuedAt: 'none' }, member('1'), member('2'))).toThrow(/several members/);
});

test('an id that only looks like another is kept, with a warning', () => {
  const { heads, warnings } = complete({}, { location: 'alder', parameter: 'LEVEL' });

  expect(heads[0].parameter).toBe('LEVEL');
  expect(warnings).toEqual([expect.stringContaining('"LEVEL" is not the same as "level"')]);
});

test.each([
  [/Line 7: .*option location/, { parameter: 'level' }],
  [/option parameter/, { location: 'alder' }],
  [/qualifier "a\\tb"/, { ...LEVEL, qualifiers: ['a\tb'] }],
  [/1 to 256/, { ...LEVEL, location: 'x'.repeat(257) }],
  [/needs issuedAt/, { ...LEVEL, member: '1' }],
  [/needs a member/, { ...LEVEL, issuedAt: 1, ensemble: 'e' }],
])('an incomplete series is refused with %s', (message, stated) => {
  expect(() => complete({}, stated)).toThrow(message);
});
