import { z } from 'zod';
import { defineComponent } from './define.ts';
import {
  gateBehaviour,
  gateFields,
  USUAL_CONTRACTION,
  USUAL_VELOCITY,
  type GateColumns,
} from './gate.ts';
import { legacyDischarge, legacyWarning, LINKED_FAULT } from './legacy.ts';
import { Coefficient, SQRT_2G, submergence, weirFlow } from './weir.ts';

const fields = {
  elevation: z.number().describe('Sill level, m'),
  width: z.number().positive().describe('Width of one bay, m'),
  law: z
    .enum(['continuous', 'switch', 'hydreservoir-v1', 'hydreservoir-v2'])
    .default('continuous')
    .describe('The formula. All but `continuous` are there to repeat old studies'),
  ...gateFields,
};

type Rectangle = z.output<z.ZodObject<typeof fields>>;

export const boxCulvert = defineComponent({
  type: 'box-culvert',
  description: 'A rectangular conduit with a gate at its inlet',
  fields,
  ...gateBehaviour,
  discharge,
  warning: ({ law }) => (law === 'hydreservoir-v2' ? legacyWarning(law, LINKED_FAULT) : undefined),
});

export const gatedSpillway = defineComponent({
  type: 'gated-spillway',
  description: 'A crest with a vertical lift gate',
  fields: {
    ...fields,
    contraction: Coefficient.optional().describe(
      'ε, the share of the opening that the jet fills. Default: 0.63, or 0.94 under `hydreservoir-v2`',
    ),
    velocity: Coefficient.optional().describe(
      "φ, the jet's speed as a share of the speed without friction. Default: 0.94, or 0.63 under `hydreservoir-v2`",
    ),
  },
  ...gateBehaviour,
  discharge(gate, columns) {
    const swapped = gate.law === 'hydreservoir-v2';
    const contraction = gate.contraction ?? (swapped ? USUAL_VELOCITY : USUAL_CONTRACTION);
    const velocity = gate.velocity ?? (swapped ? USUAL_CONTRACTION : USUAL_VELOCITY);
    return discharge({ ...gate, contraction, velocity }, columns);
  },
  warning: ({ law }) =>
    law === 'hydreservoir-v2'
      ? legacyWarning(law, `swaps the defaults of contraction and velocity, and ${LINKED_FAULT}`)
      : undefined,
});

function discharge(gate: Rectangle, columns: GateColumns): Float64Array {
  if (gate.law === 'continuous') return continuousDischarge(gate, columns);
  const { elevation, width, contraction, velocity, weirCoefficient, linkedSpillway } = gate;
  const area = (opening: number): number => contraction * velocity * width * opening;
  const weir = linkedSpillway ?? { elevation, width };
  return legacyDischarge(
    { sill: elevation, weir, weirCoefficient, area, jetShare: contraction },
    columns,
  );
}

/**
 * The orifice flow, kept between two bounds: a gate passes no more than the open weir, and no less
 * than when the water first touched its lip.
 */
function continuousDischarge(gate: Rectangle, columns: GateColumns): Float64Array {
  const { elevation, width, contraction, velocity, weirCoefficient } = gate;
  const { level, opening, tailwater } = columns;
  const flow = new Float64Array(level.length);
  for (let i = 0; i < flow.length; i++) {
    const head = level[i] - elevation;
    const lip = opening[i];
    const tail = tailwater ? tailwater[i] - elevation : -Infinity;
    if (Number.isNaN(head + lip + tail)) flow[i] = NaN;
    else if (head > 0 && lip > 0 && tail < head) {
      const open = weirFlow(weirCoefficient, width, head) * submergence(head, tail);
      const atLip = weirFlow(weirCoefficient, width, lip) * submergence(lip, tail);
      const jet = Math.min(contraction * lip, (2 / 3) * head);
      const orifice = velocity * width * jet * SQRT_2G * Math.sqrt(head - Math.max(jet, tail));
      flow[i] = head <= lip ? open : Math.min(open, Math.max(orifice, atLip));
    }
  }
  return flow;
}
