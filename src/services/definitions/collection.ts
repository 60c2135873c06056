import { quote } from '../../errors/faults.ts';
import { Conflict, Outdated, type NotFound } from '../../errors/refusals.ts';
import { notFound } from '../../errors/suggest.ts';
import {
  definitionsById,
  findDefinitions,
  isBuiltIn,
  putDefinition,
  retireDefinition,
  type Definition,
  type Kind,
} from '../../store/definitions.ts';
import type { Store } from '../../store/store.ts';
import type { View, Write } from '../../store/view.ts';

/** What sets one kind of definition apart from the others. */
export interface Rules<Body> {
  readonly kind: Kind<Body>;
  /** Refuses a body that does not fit what is stored, and makes the changes that go with it. */
  beforePut(write: Write, id: string, body: Body, previous: Body | undefined): Promise<void>;
  /** Names what still needs the definition. */
  usersOf(view: View, id: string): Promise<string[]>;
}

export interface Edit {
  readonly actor: string;
  /** Whether the version in force, or the lack of one, is what the sender expects. */
  readonly expects?: (version: number | undefined) => boolean;
}

export interface Collection<Body> {
  list(page: { after?: string; limit: number; asOf?: number }): Promise<Definition<Body>[]>;
  get(id: string, asOf?: number): Promise<Definition<Body>>;
  put(id: string, body: Body, edit: Edit): Promise<Definition<Body> & { isNew: boolean }>;
  remove(id: string, edit: Edit): Promise<void>;
}

export function collection<Body>(store: Store, rules: Rules<Body>): Collection<Body> {
  const { kind } = rules;

  function checkVersion(id: string, found: Definition<Body> | undefined, edit: Edit): void {
    if (!edit.expects || edit.expects(found?.version)) return;
    const state = found ? 'is not at the version that the request expects' : 'does not exist';
    throw new Outdated(`The ${kind} ${quote(id)} ${state}. Read it again first.`);
  }

  return {
    list: async ({ asOf, ...page }) => findDefinitions(await store.snapshot(asOf), kind, page),

    get: async (id, asOf) => requireDefinition(await store.snapshot(asOf), kind, id),

    async put(id, body, edit) {
      const intent = { actor: edit.actor, action: actionOf('put', kind), subject: id };
      const { result } = await store.writeDefinitions(intent, async (write) => {
        const previous = (await findDefinitions(write, kind, { ids: [id] })).at(0);
        checkVersion(id, previous, edit);
        await rules.beforePut(write, id, body, previous?.body);
        await putDefinition(write, kind, id, body);
        return { ...(await requireDefinition(write, kind, id)), isNew: !previous };
      });
      return result;
    },

    async remove(id, edit) {
      const intent = { actor: edit.actor, action: actionOf('delete', kind), subject: id };
      await store.writeDefinitions(intent, async (write) => {
        const found = await requireDefinition(write, kind, id);
        checkVersion(id, found, edit);
        refuseIfUsed(`The ${kind} ${quote(id)}`, await rules.usersOf(write, id));
        if (await isBuiltIn(write, kind, id))
          throw new Conflict(`The ${kind} ${quote(id)} is built in.`);
        await retireDefinition(write, kind, id);
      });
    },
  };
}

/** For the log, as in `put-time-step`. */
export function actionOf(verb: string, kind: string): string {
  return `${verb} ${kind}`.replaceAll(' ', '-');
}

const MOST_NAMED = 10;

export async function requireDefinition<Body>(
  view: View,
  kind: Kind<Body>,
  id: string,
): Promise<Definition<Body>> {
  const found = (await findDefinitions(view, kind, { ids: [id] })).at(0);
  if (!found) throw await unknownDefinition(view, kind, id);
  return found;
}

export async function unknownDefinition(view: View, kind: string, id: string): Promise<NotFound> {
  return notFound(kind, id, (await definitionsById(view, kind)).keys());
}

export function refuseIfUsed(subject: string, users: readonly string[]): void {
  if (users.length > 0) throw new Conflict(`${subject} is still used by ${listed(users)}.`);
}

/** The first few names, and a count of the rest. */
export function listed(names: readonly string[]): string {
  const rest = names.length - MOST_NAMED;
  return names.slice(0, MOST_NAMED).join(', ') + (rest > 0 ? ` and ${rest} more` : '');
}
