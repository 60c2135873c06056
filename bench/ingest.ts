import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { from as copyFrom } from 'pg-copy-streams';
import { csvOf, inputs, POINTS } from './data.ts';
import { comparison, expectSame, timed } from './measure.ts';
import { withServer } from './server.ts';

/** Leaves the levels at the location `gauge-0`, and in the table `points_0`, for the exports. */
export async function benchIngest(connection, sql) {
  const csv = csvOf('level', inputs.level);

  const ours = await withServer(connection, (server) =>
    timed((run) => server.send('POST', `/v1/observations?location=gauge-${run}`, csv)),
  );
  const theirs = await timed(async (run) => {
    await sql.query(`
      create table points_${run} (
        series int default 1, time timestamptz, value float8, flag smallint default 0,
        primary key (series, time))`);
    const copy = sql.query(
      copyFrom(`copy points_${run} (time, value) from stdin (format csv, header)`),
    );
    await pipeline(Readable.from([csv]), copy);
    return copy.rowCount;
  });

  expectSame('Ingest', [JSON.parse(Buffer.concat(ours.result)).series[0].added], [theirs.result]);
  await sql.query('vacuum analyze');
  const { rows } = await sql.query(`
    select pg_total_relation_size('forebay.blocks') / 3 as ours, pg_total_relation_size('points_0') as theirs`);
  const perPoint = (bytes) => (bytes / POINTS).toFixed(1);
  const disk = `${perPoint(rows[0].ours)} bytes a point on disk, against ${perPoint(rows[0].theirs)}`;
  comparison('CSV in', ours, '`COPY`, a row per point', theirs, disk);
}
