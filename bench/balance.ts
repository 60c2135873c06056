import { computeBalance } from '../dist/hydro/reservoir/balance.js';
import { Reservoir } from '../dist/hydro/reservoir/schema.js';
import { ALL_TIME } from '../dist/hydro/time/window.js';
import { csvOf, inputs, reservoir } from './data.ts';
import { comparison, expectSame, timed } from './measure.ts';
import { withServer } from './server.ts';

const G = 9.81;
const weir = (width, head) => (head > 0 ? 0.36 * width * Math.sqrt(2 * G) * head ** 1.5 : 0);

function flowOf({ id, type, elevation, width }, row) {
  if (type === 'pump' || type === 'measured') return row[id];
  const head = row.level - elevation;
  if (type === 'free-spillway' || head <= 1.5 * row[id]) return weir(width, head);
  return 0.63 * 0.94 * width * row[id] * Math.sqrt(2 * G * (head - 0.63 * row[id]));
}

function storageAt(height) {
  const [{ level, storage }] = reservoir.storageCurves;
  const i = level.findIndex((point) => point > height);
  return (
    storage[i - 1] +
    ((storage[i] - storage[i - 1]) * (height - level[i - 1])) / (level[i] - level[i - 1])
  );
}

/** The balance as one would first write it. It needs all inputs on one clock, and knows no flags. */
function plainBalance(readings) {
  let previous;
  return readings.map((reading) => {
    const now = { time: reading.time, storage: storageAt(reading.level), flows: {} };
    const row = {
      time: now.time,
      level: reading.level,
      storage: now.storage,
      outflow: 0,
      components: {},
    };
    for (const component of reservoir.components) {
      const { id } = component;
      now.flows[id] = flowOf(component, reading);
      row.components[id] = previous ? (previous.flows[id] + now.flows[id]) / 2 : NaN;
      row.outflow += row.components[id];
    }
    row.inflow = previous
      ? (now.storage - previous.storage) / ((now.time - previous.time) / 1000) + row.outflow
      : NaN;
    previous = now;
    return row;
  });
}

const nameOf = (header) => header.split('@').at(-1);
const columns = Object.entries(inputs);

export async function benchBalance(connection, sql) {
  const readings = Array.from(inputs.level.times, (time, i) => ({
    time: new Date(time),
    ...Object.fromEntries(columns.map(([header, { values }]) => [nameOf(header), values[i]])),
  }));
  const series = new Map(
    columns.map(([header, points]) => [
      header.replace('@', ':'),
      { points, interpolation: 'instant' },
    ]),
  );
  const options = { window: ALL_TIME, method: 'integral', negatives: 'keep' };

  const kernel = await timed(
    () => computeBalance(Reservoir.parse(reservoir), series, options).inflow,
  );
  const loop = await timed(() => plainBalance(readings).map(({ inflow }) => inflow));

  expectSame('Balance', kernel.result, loop.result, 1e-9);
  comparison('Balance in memory, 5 outlets', kernel, 'A per-row loop over objects', loop);
  await benchServed(connection, sql, readings);
}

async function benchServed(connection, sql, readings) {
  const ours = await withServer(connection, async (server) => {
    await server.send('PUT', '/v1/reservoirs/dam', JSON.stringify(reservoir));
    for (const [header, points] of columns) {
      await server.send(
        'POST',
        '/v1/observations?location=dam&interpolation=instant',
        csvOf(header, points),
      );
    }
    return timed(() => server.send('GET', '/v1/observations?parameter=balance.inflow'));
  });

  const names = columns.map(([header]) => nameOf(header));
  await sql.query(
    `create table readings as select to_timestamp(ms / 1000) as time, ${names}
     from unnest($1::float8[], ${names.map((_, i) => `$${i + 2}::float8[]`)}) as given(ms, ${names})`,
    [
      readings.map(({ time }) => time.getTime()),
      ...names.map((name) => readings.map((reading) => reading[name])),
    ],
  );
  await sql.query('alter table readings add primary key (time)');
  const theirs = await timed(async () => {
    const { rows } = await sql.query('select * from readings order by time');
    return JSON.stringify({
      points: plainBalance(rows).map(({ time, inflow }) => ({ time, value: inflow })),
    });
  });

  const valuesOf = ({ points }) => points.map(({ value }) => value ?? NaN);
  const served = JSON.parse(Buffer.concat(ours.result)).series[0];
  expectSame('Served balance', valuesOf(served), valuesOf(JSON.parse(theirs.result)), 1e-9);
  comparison(
    '`balance.inflow` out as JSON',
    ours,
    'Rows of one wide table through that loop',
    theirs,
  );
}
