import { invalid, quote } from '../../errors/faults.ts';
import { Conflict } from '../../errors/refusals.ts';
import { readTimeSteps } from '../../formats/fews-config/time-steps.ts';
import type { InputFile } from '../../formats/reading.ts';
import { parseDuration } from '../../hydro/time/duration.ts';
import { steppingOf, unfitForBalance } from '../../hydro/time/stepping.ts';
import { TimeStep } from '../../hydro/time/time-step.ts';
import { findDefinitions } from '../../store/definitions.ts';
import type { Store } from '../../store/store.ts';
import type { View } from '../../store/view.ts';
import { collection, listed, type Collection } from '../definitions/collection.ts';
import { RESERVOIRS } from '../definitions/kinds.ts';
import { storeUpload, type Sender, type UploadReport } from '../definitions/upload.ts';
import { TIME_STEPS } from './resolve.ts';

export interface TimeSteps extends Collection<TimeStep> {
  /** Stores the time steps of a Delft-FEWS TimeSteps.xml, all or none. */
  upload(file: InputFile, sender: Sender): Promise<UploadReport>;
}

export function timeSteps(store: Store): TimeSteps {
  const target = { kind: TIME_STEPS, schema: TimeStep, check };
  return {
    ...collection(store, {
      kind: TIME_STEPS,
      beforePut: (write, id, step) => check(write, new Map([[id, step]])),
      usersOf,
    }),
    upload: async (file, sender) => storeUpload(store, target, await readTimeSteps(file), sender),
  };
}

async function check(view: View, steps: ReadonlyMap<string, TimeStep>): Promise<void> {
  for (const [id, step] of steps) {
    if (parseDuration(id)) {
      const message = `${quote(id)} is a duration, which \`step\` takes as it is. Use another id.`;
      throw invalid({ path: 'id', message });
    }
    const objection = unfitForBalance(steppingOf(id, step));
    const users = objection === undefined ? [] : await usersOf(view, id);
    if (users.length > 0) throw new Conflict(`${objection ?? ''} It is used by ${listed(users)}.`);
  }
}

async function usersOf(view: View, id: string): Promise<string[]> {
  const users = await findDefinitions(view, RESERVOIRS, { containing: { balance: { step: id } } });
  return users.map((reservoir) => `the reservoir ${quote(reservoir.id)}`);
}
