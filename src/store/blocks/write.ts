import { setImmediate as nextTurn } from 'node:timers/promises';
import { sql } from 'drizzle-orm';
import type { ForecastKey } from '../../hydro/series/identity.ts';
import { extentOf, type Points } from '../../hydro/series/points.ts';
import type { Window } from '../../hydro/time/window.ts';
import { given, rows } from '../database.ts';
import { lockTraces, type StoredTrace } from '../traces.ts';
import type { Write } from '../view.ts';
import { insertPoints, removePoints, type BlockEdit, type StoredBlock } from './edit.ts';
import { revise, type ChangeCounts, type Revision } from './revise.ts';
import { saveRevisions } from './save.ts';

/** A trace that may not exist yet. No two changes in one call may name the same. */
type Target = ForecastKey & { readonly seriesId: number };

interface Change {
  readonly target: Target;
  readonly window: Window;
  edit(stored: readonly StoredBlock[], revision: number): BlockEdit[];
}

/** Stores points, in place of any at the same times. Each trace must get at least one. */
export function storePoints(
  write: Write,
  traces: readonly (Target & { readonly points: Points })[],
): Promise<ChangeCounts[]> {
  const changes = traces.map((target): Change => {
    const window = extentOf(target.points);
    if (!window) throw new Error('There are no points to store.');
    return { target, window, edit: (stored, next) => insertPoints(stored, target.points, next) };
  });
  return applyChanges(write, changes);
}

export function deletePoints(
  write: Write,
  traces: readonly (Target & { readonly window: Window })[],
): Promise<ChangeCounts[]> {
  const changes = traces.map((target): Change => {
    const { window } = target;
    return { target, window, edit: (stored) => removePoints(stored, window) };
  });
  return applyChanges(write, changes);
}

const NO_CHANGE: ChangeCounts = { added: 0, replaced: 0, removed: 0 };
const TRACES_PER_TURN = 500;

// A few set-based statements, however many traces there are.
async function applyChanges(write: Write, changes: readonly Change[]): Promise<ChangeCounts[]> {
  if (changes.length === 0) return [];
  const targets = changes.map(({ target }) => target);
  const traces = await lockTraces(write, targets);
  const stored = await blocksAround(write, traces, changes);
  const revisions: (Revision | undefined)[] = [];
  for (const [i, trace] of traces.entries()) {
    revisions.push(revise(trace, stored[i], changes[i].edit(stored[i], trace.revision + 1)));
    if ((i + 1) % TRACES_PER_TURN === 0) await nextTurn();
  }
  await saveRevisions(
    write,
    revisions.filter((revision) => revision !== undefined),
  );
  return revisions.map((revision) => {
    const { added, replaced, removed } = revision ?? NO_CHANGE;
    return { added, replaced, removed };
  });
}

/** For each change, the blocks in its window with one more on either side. */
async function blocksAround(
  write: Write,
  traces: readonly StoredTrace[],
  changes: readonly Change[],
): Promise<StoredBlock[][]> {
  const runs = traces.map((): StoredBlock[] => []);
  if (traces.every(({ count }) => count === 0)) return runs;
  const wanted = given(traces, {
    place: ['int', (_, index) => index],
    series_id: ['bigint', ({ seriesId }) => seriesId],
    trace_id: ['bigint', ({ traceId }) => traceId],
    since: ['bigint', (_, index) => changes[index].window.from],
    until: ['bigint', (_, index) => changes[index].window.to],
  });
  const ofTrace = sql`forebay.blocks where series_id = given.series_id and trace_id = given.trace_id`;
  const found = await rows<StoredBlock & { place: number }>(
    write.db,
    sql`
      select place, first_time::float8 as "firstTime", data from ${wanted}, lateral (
        select first_time, data from ${ofTrace}
          and first_time >= coalesce((select max(first_time) from ${ofTrace} and first_time < since), since)
          and first_time <= coalesce((select min(first_time) from ${ofTrace} and first_time > until), until)
        order by first_time
      ) run`,
  );
  for (const row of found.sort((a, b) => a.firstTime - b.firstTime)) runs[row.place].push(row);
  return runs;
}
