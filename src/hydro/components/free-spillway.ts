import { z } from 'zod';
import { defineComponent } from './define.ts';
import { WeirCoefficient, weirFlow } from './weir.ts';

export const freeSpillway = defineComponent({
  type: 'free-spillway',
  description: 'An overflow crest without gates',
  fields: {
    elevation: z.number().describe('Crest level, m'),
    width: z.number().positive().describe('Crest length, m'),
    weirCoefficient: WeirCoefficient,
  },
  reads: () => ({ level: 'level' }),
  discharge({ elevation, width, weirCoefficient }, { level }) {
    const flow = new Float64Array(level.length);
    for (let i = 0; i < flow.length; i++) {
      flow[i] = weirFlow(weirCoefficient, width, level[i] - elevation);
    }
    return flow;
  },
});
