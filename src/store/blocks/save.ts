import { sql } from 'drizzle-orm';
import { given } from '../database.ts';
import type { StoredTrace } from '../traces.ts';
import type { Write } from '../view.ts';
import type { Block } from './block.ts';
import { encodeBlock } from './codec.ts';
import type { Revision } from './revise.ts';

interface OfTrace {
  readonly trace: StoredTrace;
}

interface BlockRow extends OfTrace {
  readonly block: Block;
}

// It bounds the size of a statement, and how long encoding keeps other requests waiting.
const BLOCKS_PER_STATEMENT = 500;

const TRACE = {
  series_id: ['bigint', ({ trace }: OfTrace) => trace.seriesId],
  trace_id: ['bigint', ({ trace }: OfTrace) => trace.traceId],
} as const;

const BLOCK = {
  ...TRACE,
  first_time: ['bigint', ({ block }: BlockRow) => block.times[0]],
  last_time: ['bigint', ({ block }: BlockRow) => block.times.at(-1)],
  data: ['bytea', ({ block }: BlockRow) => encodeBlock(block)],
} as const;

export async function saveRevisions(write: Write, revisions: readonly Revision[]): Promise<void> {
  if (revisions.length === 0) return;
  const edits = revisions.flatMap(({ trace, edits }) => edits.map((edit) => ({ trace, ...edit })));
  const gone = edits.flatMap(({ trace, before, after }) =>
    before && before.firstTime !== after.at(0)?.times[0] ? { trace, ...before } : [],
  );
  const current = edits.flatMap(({ trace, after }) => after.map((block) => ({ trace, block })));
  const displaced = edits.flatMap(({ trace, leaving }) =>
    leaving.times.length > 0 ? { trace, block: leaving } : [],
  );
  if (gone.length > 0) await deleteBlocks(write, gone);
  for (const batch of batches(current)) await putBlocks(write, batch);
  for (const batch of batches(displaced)) await keepDisplaced(write, batch);
  await logRevisions(write, revisions);
  write.noteChange();
}

function* batches(blocks: readonly BlockRow[]): Generator<BlockRow[]> {
  for (let i = 0; i < blocks.length; i += BLOCKS_PER_STATEMENT) {
    yield blocks.slice(i, i + BLOCKS_PER_STATEMENT);
  }
}

async function deleteBlocks(
  { db }: Write,
  blocks: readonly (OfTrace & { readonly firstTime: number })[],
): Promise<void> {
  const keys = given(blocks, { ...TRACE, first_time: ['bigint', ({ firstTime }) => firstTime] });
  await db.execute(sql`
    delete from forebay.blocks where (series_id, trace_id, first_time) in (select * from ${keys})`);
}

async function putBlocks({ db }: Write, blocks: readonly BlockRow[]): Promise<void> {
  const ranges = blocks.map(({ block }) => rangeOf(block.values));
  const table = given(blocks, {
    ...BLOCK,
    count: ['int', ({ block }) => block.times.length],
    minimum: ['float8', (_, i) => ranges[i]?.minimum],
    maximum: ['float8', (_, i) => ranges[i]?.maximum],
  });
  await db.execute(sql`
    insert into forebay.blocks (series_id, trace_id, first_time, last_time, data, count, minimum, maximum)
    select * from ${table}
    on conflict (series_id, trace_id, first_time) do update
    set (last_time, data, count, minimum, maximum) =
        (excluded.last_time, excluded.data, excluded.count, excluded.minimum, excluded.maximum)`);
}

function rangeOf(values: Float64Array): { minimum: number; maximum: number } | undefined {
  let [minimum, maximum] = [Infinity, -Infinity];
  for (let i = 0; i < values.length; i++) {
    if (values[i] < minimum) minimum = values[i];
    if (values[i] > maximum) maximum = values[i];
  }
  return minimum <= maximum ? { minimum, maximum } : undefined;
}

async function keepDisplaced({ db }: Write, blocks: readonly BlockRow[]): Promise<void> {
  const table = given(blocks, { ...BLOCK, revision: ['int', ({ trace }) => trace.revision] });
  await db.execute(sql`
    insert into forebay.replaced_blocks (series_id, trace_id, first_time, last_time, data, revision)
    select * from ${table}`);
}

async function logRevisions(write: Write, revisions: readonly Revision[]): Promise<void> {
  const table = given(revisions, {
    ...TRACE,
    revision: ['int', ({ trace }) => trace.revision],
    changed_from: ['bigint', ({ changed }) => changed.from],
    changed_to: ['bigint', ({ changed }) => changed.to],
    added: ['int', ({ added }) => added],
    replaced: ['int', ({ replaced }) => replaced],
    removed: ['int', ({ removed }) => removed],
    count: ['bigint', ({ trace }) => trace.count],
    usable: ['bigint', ({ trace }) => trace.usable],
    first_time: ['bigint', ({ trace }) => trace.extent?.from],
    last_time: ['bigint', ({ trace }) => trace.extent?.to],
    last_value: ['float8', ({ trace }) => trace.latest?.value],
    last_flag: ['smallint', ({ trace }) => trace.latest?.flag],
  });
  await write.db.execute(sql`
    insert into forebay.revisions (write_id, series_id, trace_id, revision, changed_from, changed_to,
      added, replaced, removed, count, usable, first_time, last_time, last_value, last_flag)
    select ${write.id}, * from ${table}`);
}
