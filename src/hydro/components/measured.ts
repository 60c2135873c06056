import { defineComponent } from './define.ts';
import { FLOW, Selector } from './sources.ts';

export const measured = defineComponent({
  type: 'measured',
  description: 'Any flow that is known as a series. It keeps its sign',
  fields: {
    input: Selector.optional().describe(
      "The flow, as a rate or as totals of volume. Default: `discharge` with the component's id as its qualifier",
    ),
  },
  reads: ({ input }) => ({
    discharge: { field: 'input', selector: input, usualParameter: 'discharge', quantity: FLOW },
  }),
  discharge: (_, { discharge }) => discharge,
});

export const pump = defineComponent({
  ...measured,
  type: 'pump',
  description: 'A pump whose flow is known as a series',
});
