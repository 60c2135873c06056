import { mkdtemp, rm } from 'node:fs/promises';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import pg from 'pg';
import { startEmbedded } from '../src/store/embedded/embedded.ts';
import { benchBalance } from './balance.ts';
import { POINTS } from './data.ts';
import { benchExport } from './export.ts';
import { benchIngest } from './ingest.ts';

const folder = await mkdtemp(join(tmpdir(), 'forebay-bench-'));
const database = await startEmbedded(folder);
const sql = new pg.Client(database.connection);
try {
  await sql.connect();
  console.log(`${POINTS} synthetic points, median of 3 runs.`);
  console.log(
    `${availableParallelism()} cores of ${cpus()[0].model}, Node ${process.versions.node}.\n`,
  );
  console.log('| Work | Forebay | Baseline | Its time | Ratio | |\n|---|---|---|---|---|---|');
  for (const bench of [benchIngest, benchExport, benchBalance])
    await bench(database.connection, sql);
} finally {
  await sql.end();
  await database.stop();
  await rm(folder, { recursive: true });
}
