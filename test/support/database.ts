import { randomUUID } from 'node:crypto';
import pg from 'pg';
import { inject } from 'vitest';

export async function query(connection, text, values = []) {
  const client = new pg.Client(connection);
  await client.connect();
  try {
    return (await client.query(text, values)).rows;
  } finally {
    await client.end();
  }
}

/** The connection settings of a new, empty database. */
export async function newDatabase(server = inject('postgres')) {
  const database = `test_${randomUUID().replaceAll('-', '')}`;
  await query(server, `create database ${database}`);
  return { ...server, database };
}
