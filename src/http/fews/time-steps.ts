import { z } from 'zod';
import { invalid, quote } from '../../errors/faults.ts';
import { formatDuration, parseStep, sameStep } from '../../hydro/time/duration.ts';
import { steppingOf } from '../../hydro/time/stepping.ts';
import type { Entry } from '../../services/catalogue/entries.ts';
import type { Services } from '../../services/services.ts';
import { everyOne, findIn } from './lists.ts';
import { onlyJson } from './query.ts';
import { defineRoute, JSON_TYPE, sendJson } from './route.ts';

const NO_STEP = 'nonequidistant';

export const timeSteps = defineRoute({
  path: 'timesteps',
  operationId: 'getFewsTimeSteps',
  summary: 'the stored time steps, and the durations that series declare',
  query: z.object(onlyJson),
  mediaTypes: [JSON_TYPE],

  async answer(_query, { services, reply }) {
    const stored = await everyOne(services.timeSteps);
    const entries = await services.catalogue.entries({});
    const declared = new Set(entries.flatMap(({ step }) => (step ? formatDuration(step) : [])));
    const named = stored.map(({ id, body }) => ({ id, label: body.name ?? id }));
    const others = [...declared].sort().map((id) => ({ id, label: id }));
    return sendJson(reply, { timeSteps: [...named, ...others] });
  },
});

/** The test of whether a series has the time step with this id. */
export async function hasTimeStep(
  services: Services,
  id: string,
): Promise<(entry: Entry) => boolean> {
  const stored = await findIn(services.timeSteps, id);
  const duration = stored ? steppingOf(id, stored).duration : parseStep(id);
  if (duration) return ({ step }) => step !== undefined && sameStep(step, duration);
  if (stored) return (entry) => entry.kind === 'computed' && entry.reservoir.balance.step === id;
  if (id === NO_STEP) return ({ step }) => step === undefined;
  throw invalid({
    path: 'timeStepId',
    message: `There is no time step ${quote(id)}. Use the id of a stored one, a duration such as PT1H, or ${NO_STEP}.`,
  });
}
