import type { InputFile, ReadOptions, SeriesDraft } from '../../formats/reading.ts';
import { isId, seriesKey, type SeriesKey } from '../../hydro/series/identity.ts';
import type { ChangeCounts } from '../../store/blocks/revise.ts';
import { storePoints } from '../../store/blocks/write.ts';
import type { SeriesSettings } from '../../store/series.ts';
import type { Store } from '../../store/store.ts';
import type { View, Write } from '../../store/view.ts';
import { refuseComputed } from '../catalogue/read-only.ts';
import { requireDefinition } from '../definitions/collection.ts';
import { LOCATIONS, PARAMETERS } from '../definitions/kinds.ts';
import { mapInward, mappedContext } from '../mappings/inward.ts';
import { withDefaults } from '../mappings/options.ts';
import { MAPPINGS } from '../mappings/rules.ts';
import { checkAgainstStored, inStoredUnits } from './conform.ts';
import { readContext } from './context.ts';
import { aboveDatum } from './datum.ts';
import { readFiles } from './files.ts';
import { namesakeWarnings } from './namesakes.ts';
import {
  describeLocation,
  describeParameter,
  ensureDefinitions,
  ensureSeries,
} from './register.ts';
import { separateVariants } from './variants.ts';
import { checkWithinFilter } from './within-filter.ts';

export interface IngestOptions extends ReadOptions {
  /** Whether unknown locations and parameters are made. They are unless this is false. */
  readonly create?: boolean;
  /** Subtracts each location's elevation from the values of parameters that use a datum. */
  readonly convertDatum?: boolean;
  /** The id of a stored mapping, which gives defaults and translates ids, units and flags. */
  readonly mapping?: string;
  /** The id of a filter that every series must be in. */
  readonly filter?: string;
  readonly dryRun?: boolean;
  /** For a door that has its own way to name series. It may refuse one. */
  readonly identify?: (draft: SeriesDraft) => SeriesKey;
}

export interface Stored {
  /** Each trace as it was stored: in its parameter's unit, and under its final qualifiers. */
  readonly series: readonly (SeriesDraft & SeriesSettings & ChangeCounts)[];
  readonly created: { locations: string[]; parameters: string[]; series: number };
}

export interface IngestReport extends Stored {
  /** Null if nothing changed. */
  readonly write: number | null;
  readonly warnings: readonly string[];
}

const MOST_WARNINGS = 100;

/** Stores all of the files, or nothing. They are read first, so that the transaction is short. */
export async function ingest(
  store: Store,
  files: readonly InputFile[],
  requested: IngestOptions,
  actor: string,
): Promise<IngestReport> {
  const warnings = new Set<string>();
  const warn = (message: string): void => {
    if (warnings.size < MOST_WARNINGS) warnings.add(message);
    else warnings.add('There are more warnings, which are left out.');
  };
  const { read, options } = await readUpload(await store.snapshot(), files, requested, warn);
  const drafts = read.map((draft) => ({ ...draft, ...options.identify?.(draft) }));
  if (drafts.length === 0) warn('There are no points in the file, so nothing was stored.');
  const file = files.flatMap(({ name = '' }) => (isId(name) ? name : [])).join(', ') || undefined;
  const intent = { actor, action: 'post-observations', file, dryRun: options.dryRun };
  const { write, result } = await store.writePoints(intent, async (transaction) => {
    const { create: mayCreate = true, convertDatum, filter } = options;
    const stored = await storeDrafts(transaction, drafts, { mayCreate, convertDatum, warn });
    if (filter !== undefined) await checkWithinFilter(transaction, filter, stored.series);
    return stored;
  });
  return { write, ...result, warnings: [...warnings] };
}

/** The files' series under Forebay's ids, and the options with a mapping's defaults among them. */
async function readUpload(
  view: View,
  files: readonly InputFile[],
  requested: IngestOptions,
  warn: (message: string) => void,
): Promise<{ read: SeriesDraft[]; options: IngestOptions }> {
  const context = await readContext(view, requested, warn);
  if (requested.mapping === undefined) {
    return { read: await readFiles(files, context), options: requested };
  }
  const { body: mapping } = await requireDefinition(view, MAPPINGS, requested.mapping);
  const options = await withDefaults(requested, mapping, files);
  const external = await readFiles(files, mappedContext({ ...context, options }, mapping));
  return { read: mapInward(external, mapping, warn), options };
}

interface Storing {
  readonly mayCreate: boolean;
  readonly convertDatum?: boolean;
  readonly warn: (message: string) => void;
}

export async function storeDrafts(
  write: Write,
  read: readonly SeriesDraft[],
  { mayCreate, convertDatum, warn }: Storing,
): Promise<Stored> {
  const named = separateVariants(read, warn);
  await refuseComputed(write, named);
  const locations = await ensureDefinitions(
    write,
    named,
    {
      kind: LOCATIONS,
      idOf: (draft) => draft.location,
      describe: (own) => describeLocation(own, warn),
    },
    mayCreate,
  );
  const parameters = await ensureDefinitions(
    write,
    named,
    { kind: PARAMETERS, idOf: (draft) => draft.parameter, describe: describeParameter },
    mayCreate,
  );
  const converted = inStoredUnits(named, parameters.bodies, warn);
  const drafts = convertDatum
    ? aboveDatum(converted, locations.bodies, parameters.bodies)
    : converted;
  const { series, created } = await ensureSeries(write, drafts, parameters.bodies);
  const observed = new Set(drafts.filter(({ issuedAt }) => issuedAt === undefined).map(seriesKey));
  const newRecords = created.filter((key) => observed.has(seriesKey(key)));
  for (const warning of await namesakeWarnings(write, newRecords)) warn(warning);
  const traces = drafts.map((draft) => {
    const stored = series.get(seriesKey(draft));
    if (!stored) throw new Error('A series that was just made is not there.');
    checkAgainstStored(draft, stored, warn);
    return {
      ...draft,
      interpolation: stored.interpolation,
      step: stored.step,
      seriesId: stored.id,
    };
  });
  const counts = await storePoints(write, traces);
  return {
    series: traces.map((trace, i) => ({ ...trace, ...counts[i] })),
    created: {
      locations: locations.created,
      parameters: parameters.created,
      series: created.length,
    },
  };
}
