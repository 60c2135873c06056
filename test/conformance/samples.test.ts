import { basename } from 'node:path';
import { beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { query as sql } from '../support/database.ts';
import { sharedServer } from '../support/server.ts';
import { referenceBytes, referenceJson } from './reference.ts';
import { xsdErrors } from './xsd.ts';

const EXPORTS = [['json'], ['csv'], ['waterml2', 'ogc'], ['pi-xml', 'pi'], ['pi-json']] as const;
const EVERYTHING = { issuedAt: 'all' };

const server = sharedServer();

// Copying the rows of the new database back is many times as fast as making 300 of them.
let restore = 'set session_replication_role = replica;';
beforeAll(async () => {
  const tables = "select tablename as name from pg_tables where schemaname = 'forebay'";
  for (const { name } of await sql(server.connection, tables)) {
    await sql(server.connection, `create table public.${name} as table forebay.${name}`);
    restore += `delete from forebay.${name};
      insert into forebay.${name} overriding system value table public.${name};`;
  }
});

async function emptyDatabase() {
  await sql(server.connection, restore);
  expect(await server.read(EVERYTHING)).toEqual([]);
}
beforeEach(emptyDatabase);

function bodyOf(folder: string, { file, with: parts }) {
  if (!parts) return referenceBytes(folder, file);
  const form = new FormData();
  for (const name of [file, ...parts]) {
    form.append('file', new Blob([referenceBytes(folder, name)]), basename(name));
  }
  return form;
}

function summaryOf({ points, ...series }) {
  const present = points.filter(({ value }) => value !== null);
  const ends = [present.at(0), present.at(-1)];
  const [first, last] = ends.map((end) => (end ? { time: end.time, value: end.value } : null));
  const flags = {};
  for (const { flag } of present) if (flag !== 0) flags[flag] = (flags[flag] ?? 0) + 1;
  return {
    ...series,
    step: undefined,
    unit: series.unit ?? null,
    points: points.length,
    missing: points.length - present.length,
    first,
    last,
    sum: present.reduce((sum, { value }) => sum + value, 0),
    flags,
  };
}

const sumNear = (sum: number) => ({
  asymmetricMatch: (found: number) => Math.abs(found - sum) <= 1e-9 * Math.abs(sum),
  toString: () => `a sum of ${sum}`,
});

/** The WaterML cases state neither flags nor qualifiers. */
const SETS = [
  ['ogc/samples', { flags: expect.anything(), qualifiers: expect.anything() }],
  ['fews', { flags: {} }],
] as const;

describe.each(SETS)('%s', (folder, unstated) => {
  const cases = referenceJson(folder, 'expected.json');

  test.each(cases.filter(({ refusal }) => !refusal))(
    '$file is stored right with $options, and reads the same after export in every format',
    async (each) => {
      const expected = each.series
        .filter(({ points }) => points > 0)
        .map((series) => ({ ...unstated, ...series, sum: sumNear(series.sum) }));

      await server.upload(bodyOf(folder, each), each.options);

      const stored = await server.read(EVERYTHING);
      expect(stored).toHaveLength(expected.length);
      for (const series of expected) expect(stored.map(summaryOf)).toContainEqual(series);

      const exported = new Map<string, string>();
      for (const [format, schema] of EXPORTS) {
        const query = { ...EVERYTHING, format };
        const { text } = await server.send('GET', '/v1/observations', { query });
        if (schema) expect(xsdErrors(text, schema), format).toEqual([]);
        exported.set(format, text);
      }
      for (const [format, text] of exported) {
        await emptyDatabase();
        await server.upload(text);
        expect(await server.read(EVERYTHING), format).toEqual(stored);
      }
    },
  );

  test.each(cases.filter(({ refusal }) => refusal))(
    '$file is refused, and nothing is stored: $refusal',
    async (each) => {
      const request = { body: bodyOf(folder, each), query: each.options };
      const { status, body } = await server.send('POST', '/v1/observations', request);

      expect(status).toBe(400);
      expect(body.detail).toContain(each.refusal);
      for (const list of ['series', 'locations', 'writes']) {
        expect((await server.get(`/v1/${list}`)).items).toEqual([]);
      }
    },
  );
});
