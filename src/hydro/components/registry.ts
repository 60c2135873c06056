import { z } from 'zod';
import { quote } from '../../errors/faults.ts';
import { circularCulvert } from './circular-culvert.ts';
import type { Behaviour } from './define.ts';
import { freeSpillway } from './free-spillway.ts';
import { measured, pump } from './measured.ts';
import { boxCulvert, gatedSpillway } from './rectangular.ts';

const componentTypes = [
  freeSpillway,
  gatedSpillway,
  boxCulvert,
  circularCulvert,
  pump,
  measured,
] as const;

const names = componentTypes.map(({ type }) => type);
const [first, ...others] = componentTypes.map(({ schema }) => schema);

export const Component = z.discriminatedUnion('type', [first, ...others], {
  error({ input }) {
    if (typeof input !== 'object' || input === null || Array.isArray(input)) return undefined;
    const type = 'type' in input ? input.type : undefined;
    const fault =
      typeof type === 'string' ? `${quote(type)} is not known.` : 'It must name a type.';
    return `${fault} Use one of: ${names.join(', ')}.`;
  },
});
export type Component = z.infer<typeof Component>;

export function behaviourOf({ type }: Component): Behaviour<Component> {
  // The union has matched the fields to the type, which the compiler cannot see from here.
  return componentTypes[names.indexOf(type)] as Behaviour<Component>;
}
