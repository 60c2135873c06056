import { z } from 'zod';
import { quote } from '../../errors/faults.ts';
import { checkedText } from '../../errors/validate.ts';
import { periodOf } from '../components/define.ts';
import { Component } from '../components/registry.ts';
import { Selector } from '../components/sources.ts';
import { isId, Text } from '../series/identity.ts';
import { OffsetText, StepText, TimeZoneText } from '../time/schemas.ts';
import { A_STEP_OR_ID, parseStepOrId } from '../time/time-step.ts';
import { Lookup, StorageCurve } from './curves.ts';
import { outletsOf } from './outlets.ts';

const MOST_CURVES = 200;
const MOST_OUTLETS = 500;

export const Method = z.enum(['integral', 'endpoint']);
export type Method = z.infer<typeof Method>;

export const Negatives = z.enum(['keep', 'zero']);
export type Negatives = z.infer<typeof Negatives>;

const Inputs = z.strictObject({
  level: Selector.optional().describe('The water level. Default: `level`'),
  storage: Selector.optional().describe('The storage, if there are no curves. Default: `storage`'),
  tailwater: Selector.optional().describe(
    'The level below the outlets. Default: `tailwater`, and free flow if there is no such series',
  ),
});

const BalanceSettings = z.strictObject({
  step: checkedText(parseStepOrId, A_STEP_OR_ID)
    .optional()
    .describe(
      'A value at each step: a duration, or the id of a time step. Default: one at each reading',
    ),
  offset: OffsetText.optional().describe('Shifts the steps: PT9H ends each day at 09:00'),
  method: Method.default('integral').describe(
    'Whether flows are means over each interval, or those at its end',
  ),
  negatives: Negatives.default('keep').describe('Whether a negative inflow is kept or set to 0'),
});

const Fields = z.strictObject({
  name: Text.optional().describe('The name to show'),
  timeZone: TimeZoneText.optional().describe('The zone whose calendar days and months follow'),
  storageCurves: z
    .array(StorageCurve)
    .max(MOST_CURVES)
    .default([])
    .describe('Storage by level, a curve per survey. Without any, the `storage` series is read'),
  lookup: Lookup.default('linear').describe('How a level between two points of a curve is read'),
  bankStorage: z
    .number()
    .min(0)
    .max(1)
    .default(0)
    .describe('The share of each storage change that the banks take up on top of it'),
  levelAccuracy: z
    .number()
    .nonnegative()
    .optional()
    .describe("The level gauge's noise, as one standard deviation, m"),
  maxGap: StepText.default('P2D').describe('Interpolating across more than this is doubtful'),
  inputs: Inputs.default({}).describe('The series to read, where they are not the usual ones'),
  components: z
    .array(Component)
    .max(MOST_OUTLETS)
    .default([])
    .describe('The outlets, losses and gains'),
  balance: BalanceSettings.prefault({}).describe('Shapes the computed `balance.*` series'),
});

export const Reservoir = Fields.superRefine((reservoir, context) => {
  const refuse: Refuse = (path, message) => {
    context.addIssue({ code: 'custom', path, message });
  };
  checkCurveDates(reservoir, refuse);
  checkIds(reservoir, refuse);
  checkNothingIsIgnored(reservoir, refuse);
});
export type Reservoir = z.infer<typeof Fields>;

type Refuse = (path: PropertyKey[], message: string) => void;

function checkCurveDates({ storageCurves }: Reservoir, refuse: Refuse): void {
  const starts = storageCurves.map((curve) => periodOf(curve).from);
  for (const [index, { validFrom }] of storageCurves.slice(0, MOST_CURVES).entries()) {
    const first = starts.indexOf(starts[index]);
    if (first === index) continue;
    const fault =
      validFrom === undefined ? 'has no validFrom either' : `starts at ${validFrom} too`;
    refuse(
      ['storageCurves', index, 'validFrom'],
      `storageCurves[${first}] ${fault}. Give each curve a time of its own.`,
    );
  }
}

function checkIds({ components }: Reservoir, refuse: Refuse): void {
  const count = components.reduce((sum, { bays }) => sum + (bays?.length ?? 1), 0);
  if (count > MOST_OUTLETS) {
    refuse(['components'], `With their bays there are ${count}. The most is ${MOST_OUTLETS}.`);
    return;
  }
  const owners = new Map<string, number>();
  const claim = (id: string, index: number, ...field: PropertyKey[]): boolean => {
    const owner = owners.get(id);
    if (owner === undefined) owners.set(id, index);
    else {
      const message = `${quote(id)} is repeated: components[${owner}] already has this id.`;
      refuse(['components', index, ...field], message);
    }
    return owner === undefined;
  };
  const unique = components.map(({ id }, index) => claim(id, index, 'id'));
  for (const { id, component, index, bay } of outletsOf(components)) {
    if (bay === undefined || !unique[index] || !isId(component.id)) continue;
    if (isId(id)) claim(id, index, 'bays', bay);
    else {
      const message = `The bay's id, ${quote(id)}, must be a valid id of at most 256 characters.`;
      refuse(['components', index, 'bays', bay], message);
    }
  }
}

function checkNothingIsIgnored(reservoir: Reservoir, refuse: Refuse): void {
  if (reservoir.inputs.storage && reservoir.storageCurves.length > 0) {
    refuse(['inputs', 'storage'], 'Storage is read from storageCurves. Remove them, or this.');
  }
  if (reservoir.balance.offset !== undefined && reservoir.balance.step === undefined) {
    refuse(['balance', 'offset'], 'An offset shifts steps. Give a step too, or remove it.');
  }
}
