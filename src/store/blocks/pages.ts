import { sql } from 'drizzle-orm';
import type { Direction } from '../../hydro/series/source.ts';
import type { Window } from '../../hydro/time/window.ts';
import { given, rows, type Executor } from '../database.ts';
import type { TraceId } from '../traces.ts';

export interface PageRequest extends TraceId {
  readonly revision: number;
  readonly window: Window;
  readonly direction: Direction;
  /** The most current blocks to fetch. */
  readonly size: number;
}

export interface PageRow {
  /** Whether it holds points that were displaced after the revision asked for. */
  readonly displaced: boolean;
  readonly from: number;
  readonly to: number;
  readonly data: Buffer;
}

/** The next current blocks of a trace, in the request's direction, and the displaced ones among them. */
export type PageReader = (request: PageRequest) => Promise<PageRow[]>;

interface Waiting {
  readonly request: PageRequest;
  readonly resolve: (page: PageRow[]) => void;
  readonly reject: (error: unknown) => void;
}

const MOST_BLOCKS_AT_ONCE = 2048;

/** Requests that are made together go as one query, so a thousand series cost a few round trips. */
export function pageReader(db: Executor): PageReader {
  const waiting: Record<Direction, Waiting[]> = { forward: [], backward: [] };

  function send(direction: Direction): void {
    const batch = waiting[direction].splice(0);
    if (batch.length === 0) return;
    const requests = batch.map(({ request }) => request);
    const pages = fetchPages(db, requests, direction);
    batch.forEach(({ resolve, reject }, i) => {
      pages.then((all) => all[i]).then(resolve, reject);
    });
  }

  return (request) =>
    new Promise((resolve, reject) => {
      const { direction } = request;
      const queued = waiting[direction].push({ request, resolve, reject });
      if (queued === 1) setImmediate(send, direction);
      if (queued * request.size >= MOST_BLOCKS_AT_ONCE) send(direction);
    });
}

// One statement sees one state, so the current and the displaced blocks always fit together.
async function fetchPages(
  db: Executor,
  requests: readonly PageRequest[],
  direction: Direction,
): Promise<PageRow[][]> {
  const wanted = given(requests, {
    request: ['int', (_, index) => index],
    series_id: ['bigint', ({ seriesId }) => seriesId],
    trace_id: ['bigint', ({ traceId }) => traceId],
    revision: ['int', ({ revision }) => revision],
    since: ['bigint', ({ window }) => window.from],
    until: ['bigint', ({ window }) => window.to],
    size: ['int', ({ size }) => size],
  });
  const ofTrace = sql`series_id = given.series_id and trace_id = given.trace_id`;
  const isFull = sql`having count(*) = given.size`;
  const [order, withinPage] =
    direction === 'forward'
      ? [sql`asc`, sql`first_time <= all (select max(last_time) from page ${isFull})`]
      : [sql`desc`, sql`last_time >= all (select min(first_time) from page ${isFull})`];
  const found = await rows<PageRow & { request: number }>(
    db,
    sql`
      select request, displaced, first_time::float8 as from, last_time::float8 as to, data
      from ${wanted}, lateral (
        with page as (
          select first_time, last_time, data from forebay.blocks
          where ${ofTrace} and last_time >= since and first_time <= until and first_time >= coalesce(
            (select max(first_time) from forebay.blocks where ${ofTrace} and first_time <= since), since)
          order by first_time ${order} limit given.size
        )
        select false as displaced, * from page
        union all
        select true, first_time, last_time, data from forebay.replaced_blocks
        where ${ofTrace} and revision > given.revision
          and last_time >= since and first_time <= until and ${withinPage}
      ) found`,
  );
  // Sorting in SQL would copy every block once more.
  found.sort((a, b) => (direction === 'forward' ? a.from - b.from : b.from - a.from));
  const pages = requests.map((): PageRow[] => []);
  for (const row of found) pages[row.request].push(row);
  return pages;
}
