import { sql } from 'drizzle-orm';
import {
  bigint,
  boolean,
  check,
  customType,
  doublePrecision,
  index,
  integer,
  json,
  pgSchema,
  primaryKey,
  smallint,
  text,
  timestamp,
  unique,
  uniqueIndex,
} from 'drizzle-orm/pg-core';
import type { Interpolation } from '../hydro/series/identity.ts';

/*
 * Only `blocks` is ever overwritten, and what it loses goes to `replaced_blocks`. Every other row
 * names the write that made it, so the database can be read as it stood after any write.
 *
 * Times of points are milliseconds since 1970. Tables of points are keyed by series first, so that
 * they can be sharded by it.
 */

/** A schema of its own lets Forebay share a database. */
export const forebay = pgSchema('forebay');

const bytea = customType<{ data: Buffer }>({ dataType: () => 'bytea' });
const AS_NUMBER = { mode: 'number' } as const;
const MOMENT = { withTimezone: true, precision: 3 } as const;

export const writeIds = forebay.sequence('write_ids');
export const seriesIds = forebay.sequence('series_ids');

/** The log. An id is drawn when a write starts; `at` is unique and rises in commit order. */
export const writes = forebay.table('writes', {
  id: bigint(AS_NUMBER).primaryKey(),
  at: timestamp(MOMENT).notNull().unique(),
  actor: text().notNull(),
  action: text().notNull(),
  subject: text(),
  file: text(),
});

/** One row: the `at` of the last write. Its row lock is what puts commits in order. */
export const writeClock = forebay.table(
  'write_clock',
  { one: boolean().primaryKey().default(true), at: timestamp(MOMENT).notNull() },
  (table) => [check('write_clock_has_one_row', sql`${table.one}`)],
);

/** `createdBy` is 0 for what is built in. The current version is not superseded. */
const versioned = {
  createdBy: bigint('created_by', AS_NUMBER).notNull(),
  supersededBy: bigint('superseded_by', AS_NUMBER),
};

/** Every version of every location, parameter and reservoir, as the API's JSON, in its own order. */
export const definitions = forebay.table(
  'definitions',
  { kind: text().notNull(), id: text().notNull(), body: json().notNull(), ...versioned },
  (table) => [
    primaryKey({ columns: [table.kind, table.id, table.createdBy] }),
    uniqueIndex('definitions_current')
      .on(table.kind, table.id)
      .where(sql`${table.supersededBy} is null`),
  ],
);

/** Every version of every series' identity and settings. */
export const series = forebay.table(
  'series',
  {
    id: bigint(AS_NUMBER).notNull(),
    location: text().notNull(),
    parameter: text().notNull(),
    qualifiers: text().array().notNull(),
    source: text(),
    /** A hash of the four above, which together may be too long for an index. */
    identity: bytea().notNull(),
    interpolation: text().$type<Interpolation>().notNull(),
    step: text(),
    ...versioned,
  },
  (table) => [
    primaryKey({ columns: [table.id, table.createdBy] }),
    uniqueIndex('series_current')
      .on(table.identity)
      .where(sql`${table.supersededBy} is null`),
    index('series_by_location').on(table.location, table.parameter),
    index('series_by_parameter').on(table.parameter),
  ],
);

/** A series' observed record, or one member of one forecast. Writers lock this row. */
export const traces = forebay.table(
  'traces',
  {
    seriesId: bigint('series_id', AS_NUMBER).notNull(),
    id: bigint(AS_NUMBER).generatedByDefaultAsIdentity(),
    issuedAt: bigint('issued_at', AS_NUMBER),
    ensemble: text(),
    member: text(),
  },
  (table) => [
    primaryKey({ columns: [table.seriesId, table.id] }),
    unique('traces_identity')
      .on(table.seriesId, table.issuedAt, table.ensemble, table.member)
      .nullsNotDistinct(),
  ],
);

const ofTrace = {
  seriesId: bigint('series_id', AS_NUMBER).notNull(),
  traceId: bigint('trace_id', AS_NUMBER).notNull(),
};

/** What a write did to a trace, and the trace after it. Points name their write by `revision`. */
export const revisions = forebay.table(
  'revisions',
  {
    ...ofTrace,
    writeId: bigint('write_id', AS_NUMBER).notNull(),
    changedFrom: bigint('changed_from', AS_NUMBER).notNull(),
    changedTo: bigint('changed_to', AS_NUMBER).notNull(),
    count: bigint(AS_NUMBER).notNull(),
    usable: bigint(AS_NUMBER).notNull(),
    firstTime: bigint('first_time', AS_NUMBER),
    lastTime: bigint('last_time', AS_NUMBER),
    lastValue: doublePrecision('last_value'),
    revision: integer().notNull(),
    added: integer().notNull(),
    replaced: integer().notNull(),
    removed: integer().notNull(),
    lastFlag: smallint('last_flag'),
  },
  (table) => [
    primaryKey({ columns: [table.seriesId, table.traceId, table.revision] }),
    index('revisions_by_write').on(table.writeId),
  ],
);

const blockColumns = {
  ...ofTrace,
  firstTime: bigint('first_time', AS_NUMBER).notNull(),
  lastTime: bigint('last_time', AS_NUMBER).notNull(),
};

/** The current points. The blocks of a trace do not overlap. See blocks/codec.ts for `data`. */
export const blocks = forebay.table(
  'blocks',
  {
    ...blockColumns,
    minimum: doublePrecision(),
    maximum: doublePrecision(),
    count: integer().notNull(),
    data: bytea().notNull(),
  },
  (table) => [primaryKey({ columns: [table.seriesId, table.traceId, table.firstTime] })],
);

/** The points that a revision replaced or removed. */
export const replacedBlocks = forebay.table(
  'replaced_blocks',
  { ...blockColumns, revision: integer().notNull(), data: bytea().notNull() },
  (table) => [
    primaryKey({
      name: 'replaced_blocks_pk',
      columns: [table.seriesId, table.traceId, table.revision, table.firstTime],
    }),
  ],
);

export const tokens = forebay.table('tokens', {
  id: text().primaryKey(),
  hash: bytea().notNull().unique(),
  createdAt: timestamp('created_at', MOMENT).notNull().defaultNow(),
});
