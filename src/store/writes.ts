import { sql } from 'drizzle-orm';
import { rows, type Executor } from './database.ts';
import type { Snapshot } from './view.ts';

/** Who does what, for the log. */
export interface WriteIntent {
  readonly actor: string;
  readonly action: string;
  /** The id of the definition or series concerned. */
  readonly subject?: string;
  readonly file?: string;
  /** Does all the work, and then takes it back. */
  readonly dryRun?: boolean;
}

export interface LoggedWrite {
  readonly id: number;
  readonly at: number;
  readonly actor: string;
  readonly action: string;
  readonly subject: string | null;
  readonly file: string | null;
  readonly added: number;
  readonly replaced: number;
  readonly removed: number;
}

/**
 * The last statement of a write. The clock's row stays locked until the commit, so writes are
 * stamped in the order in which they become visible, and one time names one state of the database.
 */
export async function logWrite(db: Executor, id: number, intent: WriteIntent): Promise<void> {
  const { actor, action, subject = null, file = null } = intent;
  await db.execute(sql`
    with clock as (
      update forebay.write_clock
      set at = greatest(date_trunc('milliseconds', clock_timestamp()), at + interval '1 ms')
      returning at
    )
    insert into forebay.writes (id, at, actor, action, subject, file)
    select ${id}, at, ${actor}, ${action}, ${subject}, ${file} from clock`);
}

/** The latest first. */
export function latestWrites({ db, at }: Snapshot, limit: number): Promise<LoggedWrite[]> {
  return rows(
    db,
    sql`
      select id::float8, (extract(epoch from w.at) * 1000)::float8 as at,
             actor, action, subject, file, points.*
      from forebay.writes w, lateral (
        select coalesce(sum(added), 0)::float8 as added,
               coalesce(sum(replaced), 0)::float8 as replaced,
               coalesce(sum(removed), 0)::float8 as removed
        from forebay.revisions where write_id = w.id
      ) points
      where w.at <= ${new Date(at).toISOString()}
      order by w.at desc limit ${limit}`,
  );
}
