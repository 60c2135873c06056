import { sql } from 'drizzle-orm';
import { drizzle } from 'drizzle-orm/node-postgres';
import type pg from 'pg';
import { pageReader } from './blocks/pages.ts';
import { createPool, inTransaction, LOCKS, migrateDatabase, rows } from './database.ts';
import type { Connection, Executor } from './database.ts';
import { writeClock } from './schema.ts';
import type { Snapshot, Write } from './view.ts';
import { logWrite, type WriteIntent } from './writes.ts';

export interface Written<Result> {
  /** Its id in the log; null if it changed nothing. */
  readonly write: number | null;
  readonly result: Result;
}

export interface Store {
  /** For what has no history. */
  readonly db: Executor;
  /** The database now, or as it stood at `asOf`. */
  snapshot(asOf?: number): Promise<Snapshot>;
  /** One transaction that changes points, and may add definitions. Many can run at once. */
  writePoints<Result>(intent: WriteIntent, work: Work<Result>): Promise<Written<Result>>;
  /** One transaction that changes definitions. It runs alone, so what it has checked stays true. */
  writeDefinitions<Result>(intent: WriteIntent, work: Work<Result>): Promise<Written<Result>>;
  close(): Promise<void>;
}

type Work<Result> = (write: Write) => Promise<Result>;

export async function openStore(connection: Connection): Promise<Store> {
  await migrateDatabase(connection);
  // Writers may queue for a lock. With a pool of their own, they never leave readers without one.
  const [readers, writers] = [createPool(connection), createPool({ ...connection, max: 5 })];
  const db = drizzle(readers);
  const readPage = pageReader(db);
  return {
    db,
    async snapshot(asOf = Infinity) {
      const at = sql<number>`(extract(epoch from ${writeClock.at}) * 1000)::float8`;
      const [clock] = await db.select({ at }).from(writeClock);
      return { db, at: Math.min(asOf, clock.at), readPage };
    },
    writePoints: (intent, work) => transact(writers, 'pg_advisory_xact_lock_shared', intent, work),
    writeDefinitions: (intent, work) => transact(writers, 'pg_advisory_xact_lock', intent, work),
    async close() {
      await Promise.all([readers.end(), writers.end()]);
    },
  };
}

function transact<Result>(
  pool: pg.Pool,
  lock: 'pg_advisory_xact_lock' | 'pg_advisory_xact_lock_shared',
  intent: WriteIntent,
  work: Work<Result>,
): Promise<Written<Result>> {
  const run = async (db: Executor): Promise<Written<Result>> => {
    const [{ id }] = await rows<{ id: number }>(
      db,
      sql`select nextval('forebay.write_ids')::float8 as id
          from ${sql.raw(lock)}(${LOCKS.space}, ${LOCKS.definitions})`,
    );
    let changes = 0;
    const noteChange = (): void => {
      changes++;
    };
    if (intent.dryRun) await db.execute(sql`savepoint dry_run`);
    const result = await work({ db, at: undefined, id, noteChange });
    if (intent.dryRun) await db.execute(sql`rollback to dry_run`);
    if (intent.dryRun || changes === 0) return { write: null, result };
    await logWrite(db, id, intent);
    return { write: id, result };
  };
  return inTransaction(pool, run);
}
