import { sql, type Column, type SQL } from 'drizzle-orm';
import type { PageReader } from './blocks/pages.ts';
import type { Executor } from './database.ts';

/** The database as one reader sees it. Services hand it to the store's functions, unopened. */
export interface View {
  readonly db: Executor;
  /** Later writes are not seen. Undefined inside a write, which sees the present. */
  readonly at: number | undefined;
}

/**
 * The database as it stood at one moment. It holds no connection: whatever is written later is
 * undone on reading, from the history. So a reader may be as slow as it likes.
 */
export interface Snapshot extends View {
  readonly at: number;
  readonly readPage: PageReader;
}

/** A write under way. */
export interface Write extends View {
  readonly id: number;
  /** A write that changes nothing is not logged. */
  noteChange(): void;
}

/** Whether the write with this id is part of the view. */
export function isSeen({ at }: View, writeId: Column | SQL): SQL {
  if (at === undefined) return sql`true`;
  const moment = new Date(at).toISOString();
  // What is built in has no row in the log.
  return sql`coalesce((select at <= ${moment} from forebay.writes where id = ${writeId}), true)`;
}

/** Whether a version of a definition or a series is the one in force. */
export function inForce(view: View, table: { createdBy: Column; supersededBy: Column }): SQL {
  const { createdBy, supersededBy } = table;
  return sql`${isSeen(view, createdBy)} and (${supersededBy} is null or not ${isSeen(view, supersededBy)})`;
}

/** Any of `values`, or anything at all if they are undefined. */
export function among(column: Column | SQL, values: readonly unknown[] | undefined): SQL {
  return values ? sql`${column} = any(${sql.param(values)})` : sql`true`;
}
