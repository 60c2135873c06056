import { z } from 'zod';
import { defineComponent } from './define.ts';
import { gateBehaviour, gateFields, type GateColumns } from './gate.ts';
import { legacyDischarge, legacyWarning, LINKED_FAULT, type LegacyLaw } from './legacy.ts';
import { CRITICAL, SQRT_2G, submergence } from './weir.ts';

const fields = {
  elevation: z.number().describe('Invert level, m'),
  diameter: z.number().positive().describe('Inner diameter, m'),
  law: z
    .enum(['continuous', 'hydreservoir-v1', 'hydreservoir-v2', 'hydreservoir-v2-area'])
    .default('continuous')
    .describe('The formula. All but `continuous` are there to repeat old studies'),
  ...gateFields,
};

type Pipe = z.output<z.ZodObject<typeof fields>>;

const LENGTH_FOR_AREA = 'takes a length for an area, so that the culvert flows most when closed';
const FAULTS = {
  'hydreservoir-v1': LENGTH_FOR_AREA,
  'hydreservoir-v2': `${LENGTH_FOR_AREA}, and ${LINKED_FAULT}`,
  'hydreservoir-v2-area': `finds only 17% of the area when fully open, and ${LINKED_FAULT}`,
};

export const circularCulvert = defineComponent({
  type: 'circular-culvert',
  description: 'A pipe whose inlet is closed from above by a flat gate',
  fields,
  ...gateBehaviour,
  discharge: (pipe, columns) =>
    pipe.law === 'continuous'
      ? continuousDischarge(pipe, columns)
      : legacyDischarge(legacyLaw(pipe), columns),
  warning: ({ law }) => (law === 'continuous' ? undefined : legacyWarning(law, FAULTS[law])),
});

function legacyLaw(pipe: Pipe): LegacyLaw {
  const { elevation, diameter, contraction, velocity, weirCoefficient, linkedSpillway } = pipe;
  const radius = diameter / 2;
  const weir = linkedSpillway ?? { elevation, width: diameter };
  const lowHead = { sill: elevation, weir, weirCoefficient };
  if (pipe.law === 'hydreservoir-v2-area') {
    const area = (opening: number): number =>
      (contraction * velocity * radius ** 2 * (opening / radius - Math.sin(opening / radius))) / 2;
    return { ...lowHead, area, jetShare: 0 };
  }
  const length = pipe.law === 'hydreservoir-v1' ? diameter : radius;
  return { ...lowHead, area: () => contraction * velocity * length, jetShare: contraction };
}

/** The orifice flow, kept between the open pipe's and that with the water at the gate's lip. */
function continuousDischarge(pipe: Pipe, { level, opening, tailwater }: GateColumns): Float64Array {
  const { elevation, diameter, contraction, velocity } = pipe;
  const flow = new Float64Array(level.length);
  // A gate seldom moves, and its geometry is the costly part.
  let gap = gapBelow(pipe, 0);
  for (let i = 0; i < flow.length; i++) {
    const head = level[i] - elevation;
    const lip = Math.min(opening[i], diameter);
    const tail = tailwater ? tailwater[i] - elevation : -Infinity;
    if (Number.isNaN(head + lip + tail)) flow[i] = NaN;
    else if (head > 0 && lip > 0 && tail < head) {
      if (lip !== gap.lip) gap = gapBelow(pipe, lip);
      if (gap.area === 0) continue;
      const open = freeFlow(pipe, head) * submergence(head, tail);
      const atLip = gap.freeFlow * submergence(lip, tail);
      const speed = velocity * SQRT_2G * Math.sqrt(head - Math.max(gap.centroid, tail));
      const orifice = contraction * gap.area * speed;
      flow[i] = head <= lip ? open : Math.min(open, Math.max(orifice, atLip));
    }
  }
  return flow;
}

interface Gap {
  readonly lip: number;
  readonly area: number;
  readonly centroid: number;
  readonly freeFlow: number;
}

function gapBelow(pipe: Pipe, lip: number): Gap {
  const { diameter } = pipe;
  const area = areaBelow(diameter, lip);
  const halfChord = Math.sqrt(lip * (diameter - lip));
  const centroid = diameter / 2 - ((2 / 3) * halfChord * halfChord * halfChord) / area;
  // Rounding can put the centroid of a hairline gap outside it.
  const within = Math.min(Math.max(centroid, 0), lip);
  return { lip, area, centroid: within, freeFlow: freeFlow(pipe, lip) };
}

/** Critical flow, at a depth of two thirds of the head or the full bore. */
function freeFlow({ diameter, weirCoefficient }: Pipe, head: number): number {
  const depth = Math.min((2 / 3) * head, diameter);
  const speed = SQRT_2G * Math.sqrt(head - depth);
  return CRITICAL * weirCoefficient * areaBelow(diameter, depth) * speed;
}

/** A = D²·(θ − sin θ)/8, where θ = 2·acos(1 − 2y/D) = 4·asin(√(y/D)). */
function areaBelow(diameter: number, height: number): number {
  if (height >= diameter) return (Math.PI / 4) * diameter * diameter;
  const filled = height / diameter;
  const angle = 4 * Math.asin(Math.sqrt(filled));
  const sine = 4 * Math.sqrt(filled * (1 - filled)) * (1 - 2 * filled);
  return (diameter * diameter * Math.max(angle - sine, 0)) / 8;
}
