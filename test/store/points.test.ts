import fc from 'fast-check';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { concatPoints, pointsOf } from '../../src/hydro/series/points.ts';
import { allPoints } from '../../src/hydro/series/source.ts';
import { ALL_TIME } from '../../src/hydro/time/window.ts';
import { traceSource } from '../../src/store/blocks/read.ts';
import { deletePoints, storePoints } from '../../src/store/blocks/write.ts';
import { openStore } from '../../src/store/store.ts';
import { findTraces, OBSERVED } from '../../src/store/traces.ts';
import { newDatabase, query } from '../support/database.ts';
import { anyPoints, columnsOf, objectsOf } from './arbitraries.ts';

let store;
let connection;
let lastSeries = 0;

beforeAll(async () => {
  connection = await newDatabase();
  store = await openStore(connection);
});
afterAll(() => store.close());

const intent = { actor: 'test', action: 'test' };
const put = (seriesId, points) =>
  store.writePoints(intent, (write) => storePoints(write, [{ seriesId, points }]));
const remove = (seriesId, window) =>
  store.writePoints(intent, (write) => deletePoints(write, [{ seriesId, window }]));

async function open(seriesId, asOf) {
  const snapshot = await store.snapshot(asOf);
  const [trace] = await findTraces(snapshot, [seriesId], OBSERVED);
  return { trace, source: trace ? traceSource(snapshot, trace) : async function* () {} };
}

test('any series survives the store bit for bit, also when read through SQL', async () => {
  await fc.assert(
    fc.asyncProperty(anyPoints, async (points) => {
      const id = ++lastSeries;
      const { write } = await put(id, columnsOf(points));

      const { source } = await open(id);
      expect(objectsOf(await allPoints(source, ALL_TIME))).toEqual(points);

      const rows = await query(
        connection,
        `select (extract(epoch from time) * 1000)::float8 as time, value, flag, flag_source, comment,
                write_id::int from forebay.points($1)`,
        [id],
      );
      expect(rows).toEqual(
        points.map(({ time, value, flag, flagSource = null, comment = null }) => {
          const known = Number.isNaN(value) ? null : value;
          return { time, value: known, flag, flag_source: flagSource, comment, write_id: write };
        }),
      );
    }),
    { numRuns: 60 },
  );
});

// Runs are long enough to span several blocks and pages, and few values make many repeats.
const anyEdit = fc.record({
  start: fc.integer({ min: -3000, max: 3000 }),
  length: fc.oneof(fc.integer({ min: 1, max: 4 }), fc.integer({ min: 1, max: 5000 })),
  stride: fc.constantFrom(1, 1, 2, 7),
  value: fc.constantFrom(1, 2.5, Math.PI, NaN),
  flag: fc.constantFrom(0, 0, 6),
  removes: fc.constantFrom(false, false, true),
});

async function applyEdit(id, model, { start, length, stride, value, flag, removes }) {
  const counts = { added: 0, replaced: 0, removed: 0 };
  if (removes) {
    for (let time = start; time <= start + length; time++) if (model.delete(time)) counts.removed++;
    return [counts, await remove(id, { from: start, to: start + length })];
  }
  const points = Array.from({ length }, (_, i) => ({ time: start + i * stride, value, flag }));
  for (const point of points) {
    const old = model.get(point.time);
    if (!old) counts.added++;
    else if (!Object.is(old.value, value) || old.flag !== flag) counts.replaced++;
    model.set(point.time, point);
  }
  return [counts, await put(id, columnsOf(points))];
}

const asText = (points) => points.map(({ time, value, flag }) => `${time} ${value} ${flag}`).join();

async function expectState({ trace, source }, points, window) {
  const wanted = asText(points.filter(({ time }) => time >= window.from && time <= window.to));
  const backward = [];
  for await (const block of source(window, 'backward')) backward.unshift(block);

  expect(asText(objectsOf(await allPoints(source, ALL_TIME)))).toBe(asText(points));
  expect(asText(objectsOf(await allPoints(source, window)))).toBe(wanted);
  expect(asText(objectsOf(concatPoints(backward)))).toBe(wanted);
  if (points.length === 0) return expect(trace).toBeUndefined();
  const { time, value, flag } = points.at(-1);
  expect(trace).toMatchObject({
    count: points.length,
    usable: points.filter((point) => point.flag < 6 && !Number.isNaN(point.value)).length,
    extent: { from: points[0].time, to: time },
    latest: { value, flag },
  });
}

test('any order of overlapping writes and deletions equals a map, now and as of each', async () => {
  const edits = fc.array(anyEdit, { minLength: 2, maxLength: 8 });
  const windows = fc
    .tuple(fc.integer({ min: -4000, max: 6000 }), fc.nat(6000))
    .map(([from, length]) => ({ from, to: from + length }));
  await fc.assert(
    fc.asyncProperty(edits, windows, async (sequence, window) => {
      const id = ++lastSeries;
      const model = new Map();
      const history = [];
      for (const edit of sequence) {
        const [counts, { write, result }] = await applyEdit(id, model, edit);
        expect(result).toEqual([counts]);
        expect(write === null).toBe(counts.added + counts.replaced + counts.removed === 0);
        const points = [...model.values()].sort((a, b) => a.time - b.time);
        history.push({ at: (await store.snapshot()).at, points });
      }
      for (const { at, points } of history) await expectState(await open(id, at), points, window);
    }),
    { numRuns: 40 },
  );
});

const ramp = (count, value, first = 0) =>
  pointsOf(
    Array.from({ length: count }, (_, i) => first + i),
    new Array(count).fill(value),
  );

test('a reader keeps seeing its snapshot while the series is rewritten under it', async () => {
  const id = ++lastSeries;
  await put(id, ramp(40_000, 1));
  const { source } = await open(id);

  const blocks = [];
  for await (const block of source(ALL_TIME, 'forward')) {
    if (blocks.push(block) === 1) await put(id, ramp(50_000, 2, -5000));
    if (blocks.length === 3) await remove(id, { from: 15_000, to: 35_000 });
  }

  expect(concatPoints(blocks)).toEqual(ramp(40_000, 1));
});

test('concurrent writes to shared series lose nothing, in whatever order they name them', async () => {
  const ids = [++lastSeries, ++lastSeries, ++lastSeries];
  const other = await openStore(connection);
  const writes = Array.from({ length: 60 }, (_, i) =>
    (i % 2 ? store : other).writePoints(intent, (write) => {
      const order = i % 3 ? ids : ids.toReversed();
      const points = pointsOf([i, 1000 + i], [i, i]);
      return storePoints(
        write,
        order.map((seriesId) => ({ seriesId, points })),
      );
    }),
  );
  await Promise.all(writes);
  await other.close();

  for (const id of ids) {
    const { values } = await allPoints((await open(id)).source, ALL_TIME);
    expect([...values]).toEqual([...writes.keys(), ...writes.keys()]);
  }
});

test('a write that commits late is not part of an earlier moment', async () => {
  const [slow, quick] = [++lastSeries, ++lastSeries];
  let moment;

  await store.writePoints(intent, async (write) => {
    await storePoints(write, [{ seriesId: slow, points: ramp(1, 1) }]);
    await put(quick, ramp(1, 1));
    moment = (await store.snapshot()).at;
  });

  expect((await open(quick, moment)).trace).toBeDefined();
  expect((await open(slow, moment)).trace).toBeUndefined();
  expect((await open(slow)).trace).toBeDefined();
});

test('points written one by one, forward or backward, still fill blocks', async () => {
  const id = ++lastSeries;
  await put(id, ramp(1024, 1));
  for (let i = 1; i <= 20; i++) await put(id, ramp(1, 1, -i));
  for (let i = 0; i < 20; i++) await put(id, ramp(1, 1, 1024 + i));

  const blocks = await query(connection, 'select 1 from forebay.blocks where series_id = $1', [id]);

  expect(blocks).toHaveLength(2);
});
