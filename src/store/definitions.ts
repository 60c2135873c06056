import { and, eq, isNull, sql } from 'drizzle-orm';
import { MIN_TIME } from '../hydro/time/calendar.ts';
import { given, rows } from './database.ts';
import { definitions } from './schema.ts';
import { among, inForce, type View, type Write } from './view.ts';

/** The name of a kind of definition, typed by what its bodies hold. */
export type Kind<Body> = string & { readonly body?: Body };

export interface Definition<Body> {
  readonly id: string;
  readonly body: Body;
  /** The write that made this version. */
  readonly version: number;
}

export interface DefinitionFilter {
  readonly ids?: readonly string[];
  /** Only those whose body contains this JSON. */
  readonly containing?: object;
  readonly after?: string;
  readonly limit?: number;
}

/** In the order of their ids. */
export async function findDefinitions<Body>(
  view: View,
  kind: Kind<Body>,
  { ids, containing, after, limit = Number.MAX_SAFE_INTEGER }: DefinitionFilter = {},
): Promise<Definition<Body>[]> {
  if (ids?.length === 0) return [];
  const { id, body, createdBy } = definitions;
  const inByteOrder = sql`${id} collate "C"`;
  const found = await view.db
    .select({ id, body, version: createdBy })
    .from(definitions)
    .where(
      and(
        eq(definitions.kind, kind),
        among(id, ids),
        containing && sql`${body}::jsonb @> ${JSON.stringify(containing)}`,
        after === undefined ? undefined : sql`${inByteOrder} > ${after}`,
        inForce(view, definitions),
      ),
    )
    .orderBy(inByteOrder)
    .limit(limit);
  return found as Definition<Body>[];
}

/** The bodies by id, of all definitions of a kind or of those named. */
export async function definitionsById<Body>(
  view: View,
  kind: Kind<Body>,
  ids?: Iterable<string>,
): Promise<Map<string, Body>> {
  const found = await findDefinitions(view, kind, { ids: ids && [...new Set(ids)] });
  return new Map(found.map(({ id, body }) => [id, body]));
}

/** Whether it was there before the first write, whatever has been done to it since. */
export async function isBuiltIn({ db }: View, kind: string, id: string): Promise<boolean> {
  return (await findDefinitions({ db, at: MIN_TIME }, kind, { ids: [id] })).length > 0;
}

/** Adds those that do not exist, even if another write is adding them too, and returns their ids. */
export async function addDefinitions<Body>(
  write: Write,
  kind: Kind<Body>,
  bodies: ReadonlyMap<string, Body>,
): Promise<string[]> {
  if (bodies.size === 0) return [];
  const additions = given([...bodies], {
    id: ['text', ([id]) => id],
    body: ['json', ([, body]) => JSON.stringify(body)],
  });
  // Every writer inserts in the same order, so that two cannot wait for each other.
  const added = await rows<{ id: string }>(
    write.db,
    sql`insert into forebay.definitions (kind, id, body, created_by)
        select ${kind}, id, body, ${write.id} from ${additions} order by id
        on conflict do nothing returning id`,
  );
  if (added.length > 0) write.noteChange();
  return added.map(({ id }) => id);
}

/** Makes `body` the current version, unless it already is. */
export async function putDefinition<Body>(
  write: Write,
  kind: Kind<Body>,
  id: string,
  body: Body,
): Promise<void> {
  await write.db
    .update(definitions)
    .set({ supersededBy: write.id })
    .where(and(current(kind, id), sql`${definitions.body}::jsonb <> ${JSON.stringify(body)}`));
  await addDefinitions(write, kind, new Map([[id, body]]));
}

export async function retireDefinition(write: Write, kind: string, id: string): Promise<void> {
  await write.db.update(definitions).set({ supersededBy: write.id }).where(current(kind, id));
  write.noteChange();
}

function current(kind: string, id: string): ReturnType<typeof and> {
  return and(eq(definitions.kind, kind), eq(definitions.id, id), isNull(definitions.supersededBy));
}
