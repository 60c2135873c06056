import type { Services } from '../../services/services.ts';
import { takeJson } from '../bodies.ts';
import type { App, HttpSettings } from '../types.ts';
import { balanceRoutes } from './balance.ts';
import { configurationRoutes } from './configuration.ts';
import { definitionRoutes } from './definitions.ts';
import { filterTreeRoute } from './filter-tree.ts';
import { observationRoutes } from './observations.ts';
import { seriesRoutes } from './series.ts';
import { uploadRoute } from './upload.ts';
import { writeRoutes } from './writes.ts';

export function restDoor(services: Services, settings: HttpSettings): (app: App) => Promise<void> {
  return async (app) => {
    // An upload is a file, so it has a scope of its own, without the JSON parser.
    await app.register((scope: App) => uploadRoute(scope, services, settings));
    await app.register((scope: App) => configurationRoutes(scope, services));
    takeJson(app);
    observationRoutes(app, services);
    balanceRoutes(app, services, settings);
    definitionRoutes(app, services);
    filterTreeRoute(app, services);
    seriesRoutes(app, services);
    writeRoutes(app, services);
  };
}
