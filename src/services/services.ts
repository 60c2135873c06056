import type { InputFile } from '../formats/reading.ts';
import type { SeriesDocument } from '../formats/writing.ts';
import type { Reservoir } from '../hydro/reservoir/schema.ts';
import type { Store, Written } from '../store/store.ts';
import { latestWrites, type LoggedWrite } from '../store/writes.ts';
import { access, type Access } from './access.ts';
import { balances, type Balances } from './balances/balances.ts';
import { catalogue, type Catalogue } from './catalogue/catalogue.ts';
import { collection, type Collection } from './definitions/collection.ts';
import type { Location, Parameter } from './definitions/kinds.ts';
import { locationRules } from './definitions/locations.ts';
import { parameterRules } from './definitions/parameters.ts';
import { reservoirRules } from './definitions/reservoirs.ts';
import { filters, type Filters } from './filters/filters.ts';
import { filterTree, type FilterNode } from './filters/tree.ts';
import { ingest, type IngestOptions, type IngestReport } from './ingest/ingest.ts';
import { readMapped } from './mappings/outward.ts';
import { mappingRules } from './mappings/rules.ts';
import type { Mapping } from './mappings/schema.ts';
import type { ObservationQuery, TraceSelection } from './observations/query.ts';
import { readObservations } from './observations/read.ts';
import { removeObservations, type Removal } from './observations/remove.ts';
import { ratings, type Rating } from './ratings.ts';
import { timeSteps, type TimeSteps } from './time-steps/time-steps.ts';

/** All that a door can do. */
export interface Services {
  readonly access: Access;
  readonly locations: Collection<Location>;
  readonly parameters: Collection<Parameter>;
  readonly reservoirs: Collection<Reservoir>;
  readonly mappings: Collection<Mapping>;
  readonly timeSteps: TimeSteps;
  readonly filters: Filters;
  /** The filters that have series: those that are no other's child, or only `root`. */
  filterTree(asOf?: number, root?: string): Promise<FilterNode[]>;
  readonly catalogue: Catalogue;
  readonly balances: Balances;
  /** The flow of ungated outlets by level: of all reservoirs, or of those at `locations`. */
  ratings(locations?: readonly string[]): Promise<Rating[]>;
  readonly observations: {
    /** With a mapping's id, the query and the answer are in that mapping's terms. */
    read(query: ObservationQuery, mapping?: string): Promise<SeriesDocument>;
    ingest(
      files: readonly InputFile[],
      options: IngestOptions,
      actor: string,
    ): Promise<IngestReport>;
    remove(selection: TraceSelection, actor: string): Promise<Written<Removal[]>>;
  };
  /** The log, latest first. */
  writes(page: { asOf?: number; limit: number }): Promise<LoggedWrite[]>;
  /** Fails if the database does not answer. */
  ping(): Promise<unknown>;
}

export function createServices(store: Store, settings: { adminToken?: string }): Services {
  return {
    access: access(store, settings.adminToken),
    locations: collection(store, locationRules),
    parameters: collection(store, parameterRules),
    reservoirs: collection(store, reservoirRules),
    mappings: collection(store, mappingRules),
    timeSteps: timeSteps(store),
    filters: filters(store),
    filterTree: async (asOf, root) => filterTree(await store.snapshot(asOf), root),
    catalogue: catalogue(store),
    balances: balances(store),
    ratings: async (locations) => ratings(await store.snapshot(), locations),
    observations: {
      read: (query, mapping) =>
        mapping === undefined ? readObservations(store, query) : readMapped(store, mapping, query),
      ingest: (files, options, actor) => ingest(store, files, options, actor),
      remove: (selection, actor) => removeObservations(store, selection, actor),
    },
    writes: async ({ asOf, limit }) => latestWrites(await store.snapshot(asOf), limit),
    ping: () => store.snapshot(),
  };
}
