import { findDefinitions, putDefinition } from '../../store/definitions.ts';
import type { Store } from '../../store/store.ts';
import { latestWrites } from '../../store/writes.ts';
import { LOCATIONS, RESERVOIRS } from '../definitions/kinds.ts';
import { storeDrafts } from '../ingest/ingest.ts';
import { exampleRecord } from './record.ts';
import { EXAMPLE_ID, exampleLocation, exampleReservoir } from './reservoir.ts';

/** Loads the synthetic reservoir, as one write, if nothing has ever been written. */
export async function loadExample(store: Store, now: number): Promise<void> {
  if ((await latestWrites(await store.snapshot(), 1)).length > 0) return;
  const record = exampleRecord(now);
  const intent = { actor: 'forebay', action: 'load-example', subject: EXAMPLE_ID };
  await store.writeDefinitions(intent, async (write) => {
    const anotherProcessWasFirst = (await findDefinitions(write, LOCATIONS)).length > 0;
    if (anotherProcessWasFirst) return;
    await putDefinition(write, LOCATIONS, EXAMPLE_ID, exampleLocation);
    await putDefinition(write, RESERVOIRS, EXAMPLE_ID, exampleReservoir);
    await storeDrafts(write, record, { mayCreate: false, warn: () => undefined });
  });
}
