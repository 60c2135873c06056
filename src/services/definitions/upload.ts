import { isDeepStrictEqual } from 'node:util';
import type { z } from 'zod';
import { validate } from '../../errors/validate.ts';
import type { Configuration, Ignored } from '../../formats/fews-config/configuration.ts';
import { Id } from '../../hydro/series/identity.ts';
import { addDefinitions, definitionsById, putDefinition } from '../../store/definitions.ts';
import type { Kind } from '../../store/definitions.ts';
import type { Store } from '../../store/store.ts';
import type { View } from '../../store/view.ts';
import { actionOf } from './collection.ts';

export interface Sender {
  readonly actor: string;
  readonly dryRun?: boolean;
}

export interface UploadReport {
  readonly write: number | null;
  readonly created: string[];
  readonly replaced: string[];
  readonly unchanged: string[];
  readonly ignored: Ignored[];
}

interface Target<Body> {
  readonly kind: Kind<Body>;
  readonly schema: z.ZodType<Body>;
  /** Refuses bodies that do not fit each other, or what is stored. */
  check(view: View, bodies: ReadonlyMap<string, Body>): Promise<void>;
}

/** Stores the definitions of a configuration file in one write. Those that it does not name stay. */
export async function storeUpload<Body>(
  store: Store,
  target: Target<Body>,
  { fileName, drafts, ignored }: Configuration,
  { actor, dryRun }: Sender,
): Promise<UploadReport> {
  const { kind, schema } = target;
  const bodies = new Map<string, Body>();
  for (const [id, draft] of drafts) {
    // Through JSON, as if it had been sent with PUT: fields without a value are gone.
    const body: unknown = JSON.parse(JSON.stringify(draft));
    bodies.set(validate(Id, id, [id.slice(0, 80)]), validate(schema, body, [id]));
  }
  const intent = { actor, action: actionOf('post', `${kind}s`), file: fileName, dryRun };
  const { write, result } = await store.writeDefinitions(intent, async (view) => {
    await target.check(view, bodies);
    const stored = await definitionsById(view, kind, bodies.keys());
    const created = [...bodies].filter(([id]) => !stored.has(id));
    const [replaced, unchanged]: string[][] = [[], []];
    await addDefinitions(view, kind, new Map(created));
    for (const [id, body] of [...bodies].filter(([each]) => stored.has(each))) {
      const isSame = isDeepStrictEqual(stored.get(id), body);
      (isSame ? unchanged : replaced).push(id);
      if (!isSame) await putDefinition(view, kind, id, body);
    }
    return { created: created.map(([id]) => id), replaced, unchanged };
  });
  return { write, ...result, ignored };
}
