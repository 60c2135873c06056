import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { request } from 'node:http';

const TOKEN = 'a-token-for-the-benchmark';

/** The built server in a process of its own, on the benchmark's database. */
async function startServer({ user, password, host, port, database }) {
  const DATABASE_URL = `postgres://${user}:${password}@${encodeURIComponent(host)}:${port}/${database}`;
  const env = { DATABASE_URL, FOREBAY_PORT: '0', FOREBAY_ADMIN_TOKEN: TOKEN };
  const child = spawn(process.execPath, ['dist/cli/main.js', 'serve'], {
    env,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const [greeting] = await Promise.race([once(child.stdout, 'data'), once(child, 'exit')]);
  if (child.exitCode !== null) throw new Error('The server did not start.');
  const url = /listening on (\S+)/.exec(greeting)[1];

  /** The body of the answer, in the chunks in which it came. */
  async function send(method, path, body) {
    const outgoing = request(url + path, { method, headers: { authorization: `Bearer ${TOKEN}` } });
    const [response] = await once(outgoing.end(body), 'response');
    const chunks = await response.toArray();
    if (response.statusCode >= 300) throw new Error(`${method} ${path}: ${Buffer.concat(chunks)}`);
    return chunks;
  }

  /** Resident memory in MB, now (`VmRSS`) or at its peak (`VmHWM`). Only Linux tells. */
  function memory(figure) {
    if (process.platform !== 'linux') return NaN;
    const status = readFileSync(`/proc/${child.pid}/status`, 'utf8');
    return Number(new RegExp(`${figure}:\\s*(\\d+)`).exec(status)[1]) / 1024;
  }

  async function stop() {
    child.kill();
    await once(child, 'exit');
  }
  return { send, memory, stop };
}

export async function withServer(connection, work) {
  const server = await startServer(connection);
  try {
    return await work(server);
  } finally {
    await server.stop();
  }
}
