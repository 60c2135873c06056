import { fileURLToPath } from 'node:url';
import { sql, type SQL } from 'drizzle-orm';
import { drizzle, type NodePgDatabase } from 'drizzle-orm/node-postgres';
import { migrate } from 'drizzle-orm/node-postgres/migrator';
import pg from 'pg';
import { StartError } from './start-error.ts';

/** The pool, or one transaction. */
export type Executor = Omit<NodePgDatabase, '$client'>;

export type Connection = pg.PoolConfig;

/** The first key of Forebay's advisory locks ("Fbay"), and the second key of each. */
export const LOCKS = { space: 0x46626179, migration: 1, definitions: 2 } as const;

const MIGRATIONS = fileURLToPath(new URL('../../migrations', import.meta.url));
const OLDEST_SERVER = 15;
const CONNECT_TIMEOUT = 10_000;

// Compiling costs more than any query here takes, and floats must come back with all their digits.
const SESSION_SETTINGS = 'set jit = off; set extra_float_digits = 1';

export function createPool(connection: Connection): pg.Pool {
  const pool = new pg.Pool({
    application_name: 'forebay',
    ...connection,
    // eslint-disable-next-line @typescript-eslint/no-misused-promises -- the pool does await it
    onConnect: (client) => client.query(SESSION_SETTINGS),
  });
  // A broken connection fails its query, if it has one. Unheard, it would also end the process.
  pool.on('error', () => undefined);
  pool.on('connect', (client) => client.on('error', () => undefined));
  return pool;
}

/** One transaction at read committed, so that a statement after a lock sees its last holder's work. */
export async function inTransaction<Result>(
  pool: pg.Pool,
  work: (db: Executor) => Promise<Result>,
): Promise<Result> {
  const client = await pool.connect();
  // Code that also serves reads sends queries side by side, and a connection takes one at a time.
  let turn: Promise<unknown> = Promise.resolve();
  const query = (config: pg.QueryConfig, values?: unknown[]): Promise<unknown> => {
    const result = turn.then(() => client.query(config, values));
    turn = result.catch(() => undefined);
    return result;
  };
  try {
    const db = drizzle({ client: { query } as unknown as pg.PoolClient });
    return await db.transaction(work, { isolationLevel: 'read committed' });
  } finally {
    client.release();
  }
}

/** Brings the database up to this release. Several processes may do so at once. */
export async function migrateDatabase(connection: Connection): Promise<void> {
  const client = new pg.Client({ connectionTimeoutMillis: CONNECT_TIMEOUT, ...connection });
  client.on('error', () => undefined);
  await client.connect().catch((cause: unknown) => {
    throw new StartError(`PostgreSQL cannot be reached: ${reasonOf(cause)}`, { cause });
  });
  try {
    const db = drizzle(client);
    await checkServer(db);
    await db.execute(sql`select pg_advisory_lock(${LOCKS.space}, ${LOCKS.migration})`);
    await migrate(db, { migrationsFolder: MIGRATIONS, migrationsSchema: 'forebay_migrations' });
  } catch (cause) {
    if (cause instanceof StartError) throw cause;
    throw new StartError(`The database could not be migrated: ${reasonOf(cause)}`, { cause });
  } finally {
    await client.end();
  }
}

async function checkServer(db: Executor): Promise<void> {
  const [{ major, encoding }] = await rows<{ major: number; encoding: string }>(
    db,
    sql`select current_setting('server_version_num')::int / 10000 as major,
               current_setting('server_encoding') as encoding`,
  );
  if (major < OLDEST_SERVER) {
    throw new StartError(
      `Forebay needs PostgreSQL ${OLDEST_SERVER} or later, and this is ${major}.`,
    );
  }
  if (encoding !== 'UTF8') {
    throw new StartError(`Forebay needs a database in UTF8, and this one is in ${encoding}.`);
  }
}

function reasonOf(error: unknown): string {
  if (error instanceof AggregateError) return reasonOf(error.errors[0]);
  if (!(error instanceof Error)) return String(error);
  return error.cause ? reasonOf(error.cause) : error.message;
}

/** Runs a query that the builder cannot express. Cast a bigint to float8 to get it as a number. */
export async function rows<Row>(db: Executor, query: SQL): Promise<Row[]> {
  return (await db.execute(query)).rows as Row[];
}

type Column<Item> = readonly [type: string, valueOf: (item: Item, index: number) => unknown];

/** Items as the table `given`, sent as an array per column, so that any number is one statement. */
export function given<Item>(items: readonly Item[], columns: Record<string, Column<Item>>): SQL {
  const arrays = Object.values(columns).map(([type, valueOf]) => {
    const values = items.map((item, index) => valueOf(item, index) ?? null);
    return sql`${sql.param(values)}::${sql.raw(type)}[]`;
  });
  const names = sql.raw(Object.keys(columns).join(', '));
  return sql`unnest(${sql.join(arrays, sql`, `)}) as given(${names})`;
}
