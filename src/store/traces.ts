import { sql, type SQL } from 'drizzle-orm';
import type { ForecastKey } from '../hydro/series/identity.ts';
import { ALL_TIME, type Window } from '../hydro/time/window.ts';
import { given, rows } from './database.ts';
import { among, isSeen, type View, type Write } from './view.ts';

export interface TraceId {
  readonly seriesId: number;
  readonly traceId: number;
}

/** A trace at one revision. Revision 0 is a trace that nothing has been written to. */
export interface StoredTrace extends TraceId, ForecastKey {
  readonly revision: number;
  readonly count: number;
  /** The points that are neither missing nor unreliable. */
  readonly usable: number;
  readonly extent: Window | undefined;
  readonly latest: { readonly value: number; readonly flag: number } | undefined;
}

/** The `newest` forecasts, or all, that were issued within any of some windows. */
export interface ForecastChoice {
  readonly issued: readonly Window[];
  readonly newest?: number;
  readonly ensembles?: readonly string[];
  readonly members?: readonly string[];
}

export interface TraceChoice {
  readonly observed: boolean;
  readonly forecasts?: ForecastChoice;
}

export const OBSERVED: TraceChoice = { observed: true };
export const LATEST: ForecastChoice = { issued: [ALL_TIME], newest: 1 };
export const RECORD_AND_LATEST: TraceChoice = { observed: true, forecasts: LATEST };
export const EVERY_TRACE: TraceChoice = { observed: true, forecasts: { issued: [ALL_TIME] } };

/** The chosen traces of these series, without those that have no points. */
export async function findTraces(
  view: View,
  seriesIds: readonly number[],
  { observed, forecasts }: TraceChoice,
): Promise<StoredTrace[]> {
  const live = sql`from forebay.traces t join ${revisionIn(view)} on r.count > 0
                   where t.series_id = given.id`;
  const parts: SQL[] = [];
  if (observed) parts.push(sql`select ${TRACE_COLUMNS} ${live} and t.issued_at is null`);
  if (forecasts) {
    const { issued, newest = null, ensembles, members } = forecasts;
    const periods = issued.map(({ from, to }) => sql`t.issued_at between ${from} and ${to}`);
    const wanted = sql`${live} and ${among(sql`t.ensemble`, ensembles)}
                               and ${among(sql`t.member`, members)}`;
    parts.push(sql`
      select ${TRACE_COLUMNS} ${wanted} and t.issued_at = any(array(
        select distinct t.issued_at ${wanted} and (${sql.join([sql`false`, ...periods], sql` or `)})
        order by t.issued_at desc limit ${newest}))`);
  }
  if (seriesIds.length === 0 || parts.length === 0) return [];
  const series = given(seriesIds, { id: ['bigint', (id) => id] });
  const query = sql`select found.* from ${series}, lateral (${sql.join(parts, sql` union all `)}) found`;
  return (await rows<TraceRow>(view.db, query)).map(toTrace);
}

/** Each member that has points in a forecast of these series, once. */
export async function findMembers(
  view: View,
  seriesIds: readonly number[],
): Promise<{ ensemble?: string; member: string }[]> {
  const found = await rows<{ ensemble: string | null; member: string }>(
    view.db,
    sql`
      select distinct t.ensemble, t.member from ${given(seriesIds, { id: ['bigint', (id) => id] })}
      join forebay.traces t on t.series_id = given.id and t.member is not null
      join ${revisionIn(view)} on r.count > 0`,
  );
  return found.map(({ ensemble, member }) => ({ ensemble: ensemble ?? undefined, member }));
}

/** The ids of those of the traces that a write changed within `period`. */
export async function tracesWrittenIn(
  view: View,
  traces: readonly TraceId[],
  period: Window,
): Promise<Set<number>> {
  const [from, to] = [period.from, period.to].map((time) => new Date(time).toISOString());
  const keys = given(traces, {
    series_id: ['bigint', ({ seriesId }) => seriesId],
    trace_id: ['bigint', ({ traceId }) => traceId],
  });
  const found = await rows<{ id: number }>(
    view.db,
    sql`
      select trace_id::float8 as id from ${keys} where exists (
        select from forebay.revisions r join forebay.writes w on w.id = r.write_id
        where (r.series_id, r.trace_id) = (given.series_id, given.trace_id)
          and w.at between ${from} and ${to} and ${isSeen(view, sql`r.write_id`)})`,
  );
  return new Set(found.map(({ id }) => id));
}

/** Makes the traces that are new, locks all until the commit, and returns them in the order given. */
export async function lockTraces(
  write: Write,
  wanted: readonly (ForecastKey & { readonly seriesId: number })[],
): Promise<StoredTrace[]> {
  const keys = given(wanted, {
    place: ['int', (_, index) => index],
    series_id: ['bigint', ({ seriesId }) => seriesId],
    issued_at: ['bigint', ({ issuedAt }) => issuedAt],
    ensemble: ['text', ({ ensemble }) => ensemble],
    member: ['text', ({ member }) => member],
  });
  // A conflict locks its row even though `where false` updates nothing. Every writer takes the
  // locks in the same order, so that two cannot wait for each other.
  await write.db.execute(sql`
    insert into forebay.traces (series_id, issued_at, ensemble, member)
    select series_id, issued_at, ensemble, member from ${keys} order by 1, 2, 3, 4
    on conflict on constraint traces_identity do update set member = excluded.member where false`);
  // "is not distinct from" cannot use an index, so the issue time is matched in two branches.
  const found = await rows<TraceRow>(
    write.db,
    sql`
      select ${TRACE_COLUMNS} from ${keys}
      join lateral (
        select * from forebay.traces
        where series_id = given.series_id and issued_at is null and given.issued_at is null
        union all
        select * from forebay.traces where series_id = given.series_id and issued_at = given.issued_at
      ) t on (t.ensemble, t.member) is not distinct from (given.ensemble, given.member)
      left join ${revisionIn(write)} on true
      order by place`,
  );
  return found.map(toTrace);
}

/** The last revision `r` of the trace `t` that the view sees. */
function revisionIn(view: View): SQL {
  return sql`lateral (
    select * from forebay.revisions
    where series_id = t.series_id and trace_id = t.id and ${isSeen(view, sql`write_id`)}
    order by revision desc limit 1
  ) r`;
}

const TRACE_COLUMNS = sql`
  t.series_id::float8, t.id::float8 as trace_id, t.issued_at::float8, t.ensemble, t.member,
  r.revision, r.count::float8, r.usable::float8,
  r.first_time::float8, r.last_time::float8, r.last_value, r.last_flag`;

interface TraceRow {
  series_id: number;
  trace_id: number;
  issued_at: number | null;
  ensemble: string | null;
  member: string | null;
  revision: number | null;
  count: number | null;
  usable: number | null;
  first_time: number;
  last_time: number;
  last_value: number | null;
  last_flag: number;
}

function toTrace(row: TraceRow): StoredTrace {
  const count = row.count ?? 0;
  return {
    seriesId: row.series_id,
    traceId: row.trace_id,
    issuedAt: row.issued_at ?? undefined,
    ensemble: row.ensemble ?? undefined,
    member: row.member ?? undefined,
    revision: row.revision ?? 0,
    count,
    usable: row.usable ?? 0,
    extent: count > 0 ? { from: row.first_time, to: row.last_time } : undefined,
    latest: count > 0 ? { value: row.last_value ?? NaN, flag: row.last_flag } : undefined,
  };
}
