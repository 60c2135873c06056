import type { AddressInfo } from 'node:net';
import { isOpenLocally } from '../http/access.ts';
import { buildApp } from '../http/app.ts';
import type { App } from '../http/types.ts';
import { loadExample } from '../services/example/load.ts';
import { EXAMPLE_ID } from '../services/example/reservoir.ts';
import { createServices, type Services } from '../services/services.ts';
import { StartError } from '../store/start-error.ts';
import { withStore } from './database.ts';
import type { Settings } from './settings.ts';
import { ensureToken } from './token.ts';

const GRACE_PERIOD = 30_000;

/** Serves until SIGTERM or SIGINT, then finishes the open requests and stops the database. */
export async function serve(settings: Settings, { example = false }): Promise<void> {
  // The handlers stay, since Ctrl-C under npm arrives twice.
  const signalled = new Promise<undefined>((resolve) => {
    const stop = (): void => {
      resolve(undefined);
    };
    process.on('SIGTERM', stop).on('SIGINT', stop);
  });
  await withStore(settings, 'owner', async (store, server) => {
    const services = createServices(store, settings);
    if (example) await loadExample(store, Date.now());
    const token = await ensureToken(services.access, settings);
    const app = await buildApp(services, settings, { level: 'warn', stream: process.stderr });
    const address = await listen(app, settings);
    console.log(await greeting(services, settings, address, token));

    const lost = await Promise.race([signalled, server.lost ?? signalled]);
    await drain(app);
    console.log('Forebay has stopped listening.');
    if (lost !== undefined) throw new StartError(`The embedded PostgreSQL has stopped:\n${lost}`);
  });
}

async function listen(app: App, { host, port }: Settings): Promise<string> {
  try {
    await app.listen({ host, port });
  } catch (cause) {
    const reason = cause instanceof Error ? cause.message : String(cause);
    const message = `Cannot listen on ${host}:${port} (${reason}). Set FOREBAY_PORT or FOREBAY_HOST.`;
    throw new StartError(message, { cause });
  }
  const name = { '0.0.0.0': '127.0.0.1', '::': '::1' }[host] ?? host;
  const { port: bound } = app.server.address() as AddressInfo;
  return `http://${name.includes(':') ? `[${name}]` : name}:${bound}`;
}

async function greeting(
  services: Services,
  settings: Settings,
  address: string,
  token: string,
): Promise<string> {
  const base = settings.publicUrl ?? address;
  const path = await requestToTry(services);
  const header = isOpenLocally(settings) ? '' : '-H "Authorization: Bearer $TOKEN" ';
  return [
    `Forebay is listening on ${address}`,
    `  API docs  ${base}/docs`,
    `  Token     ${token}`,
    `  Try       curl ${header}'${base}${path}'`,
  ].join('\n');
}

/** The example's last week, which ends when the example was loaded. */
async function requestToTry({ reservoirs }: Services): Promise<string> {
  const hasExample = await reservoirs.get(EXAMPLE_ID).then(Boolean, () => false);
  if (!hasExample) return '/v1/series';
  return `/v1/observations?location=${EXAMPLE_ID}&parameter=balance.inflow&step=P1D&last=7`;
}

async function drain(app: App): Promise<void> {
  // A kept-alive connection whose request ends now would otherwise stay open until it times out.
  const sweep = setInterval(() => {
    app.server.closeIdleConnections();
  }, 50);
  const deadline = setTimeout(() => {
    app.server.closeAllConnections();
  }, GRACE_PERIOD);
  await app.close();
  clearInterval(sweep);
  clearTimeout(deadline);
}
