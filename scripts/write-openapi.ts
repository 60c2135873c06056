import { writeFile } from 'node:fs/promises';
import { buildApp } from '../src/http/app.ts';
import { createServices } from '../src/services/services.ts';
import type { Store } from '../src/store/store.ts';

// Describing the routes calls none of them, so no database is needed.
const services = createServices({} as Store, {});
const app = await buildApp(services, { host: '127.0.0.1', uploadLimit: 1 });
await app.ready();
const target = new URL('../openapi/openapi.json', import.meta.url);
await writeFile(target, `${JSON.stringify(app.swagger(), null, 2)}\n`);
await app.close();
