import { z } from 'zod';
import type { Curve } from '../reservoir/curves.ts';
import type { Columns, Refuse } from './define.ts';
import { LENGTH, Selector, type OwnSeries } from './sources.ts';
import { Coefficient, WeirCoefficient } from './weir.ts';

// What every outlet with a gate has in common, whatever its shape.

export const USUAL_CONTRACTION = 0.63;
export const USUAL_VELOCITY = 0.94;

export const gateFields = {
  contraction: Coefficient.default(USUAL_CONTRACTION).describe(
    'ε, the share of the opening that the jet fills',
  ),
  velocity: Coefficient.default(USUAL_VELOCITY).describe(
    "φ, the jet's speed as a share of the speed without friction",
  ),
  weirCoefficient: WeirCoefficient,
  linkedSpillway: z
    .strictObject({
      elevation: z.number().describe('Crest level, m'),
      width: z.number().positive().describe('Crest length, m'),
    })
    .optional()
    .describe('The spillway whose flow the `hydreservoir-v2` laws give at low head'),
  input: Selector.optional().describe(
    "The height of the gate's lip above the sill. Default: `opening` with the component's id as its qualifier",
  ),
};

interface Gate extends Pick<z.output<z.ZodObject<typeof gateFields>>, 'linkedSpillway' | 'input'> {
  readonly elevation: number;
  readonly law: string;
}

type GateSources = Readonly<
  Record<'level', 'level'> &
    Record<'opening', OwnSeries> &
    Record<'tailwater', 'tailwater' | undefined>
>;

export type GateColumns = Columns<GateSources>;

export const gateBehaviour = {
  reads: ({ law, input }: Gate): GateSources => ({
    level: 'level',
    opening: { field: 'input', selector: input, usualParameter: 'opening', quantity: LENGTH },
    tailwater: law === 'continuous' ? 'tailwater' : undefined,
  }),

  check({ law, linkedSpillway }: Gate, refuse: Refuse): void {
    const linked = law.startsWith('hydreservoir-v2');
    if (linked && !linkedSpillway) {
      refuse('linkedSpillway', `The law "${law}" needs it, as {elevation, width}.`);
    } else if (!linked && linkedSpillway) {
      refuse('linkedSpillway', `The law "${law}" would ignore it. Remove it, or change the law.`);
    }
  },

  inspect(
    { elevation }: Gate,
    { opening }: GateColumns,
    curves: readonly Curve[],
  ): string | undefined {
    if (curves.length === 0) return undefined;
    const top = Math.max(...curves.map(({ level }) => level[level.length - 1]));
    const plausible = 2 * Math.max(top - elevation, 1);
    for (let i = 0; i < opening.length; i++) {
      if (opening[i] > plausible) return IMPLAUSIBLE_OPENING;
    }
    return undefined;
  },
};

const IMPLAUSIBLE_OPENING =
  'has an opening far above any head that the storage curve allows. ' +
  "An opening is the height of the gate's lip above the sill, not its elevation or a percentage.";
