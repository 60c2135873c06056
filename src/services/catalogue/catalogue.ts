import { isDeepStrictEqual } from 'node:util';
import { invalid, quote } from '../../errors/faults.ts';
import { Conflict } from '../../errors/refusals.ts';
import { notFound } from '../../errors/suggest.ts';
import { sameUnit } from '../../formats/drafts.ts';
import { describeSeries, qualifierSet, seriesKey } from '../../hydro/series/identity.ts';
import type { Interpolation } from '../../hydro/series/identity.ts';
import { parseStep } from '../../hydro/time/duration.ts';
import { findDefinitions, putDefinition } from '../../store/definitions.ts';
import { findSeries, retireSeries, reviseSeries, type StoredSeries } from '../../store/series.ts';
import type { Store } from '../../store/store.ts';
import { findTraces, OBSERVED, type ForecastChoice } from '../../store/traces.ts';
import type { View } from '../../store/view.ts';
import { COMPUTED_PARAMETERS } from '../balances/outputs.ts';
import { refuseIfUsed, requireDefinition } from '../definitions/collection.ts';
import { LOCATIONS, PARAMETERS } from '../definitions/kinds.ts';
import { reservoirsReading, selects } from '../definitions/readers.ts';
import { ensembles, type Ensembles } from './ensembles.ts';
import { findEntries, type Entry, type Site } from './entries.ts';
import { findIssues, type Issue } from './issues.ts';
import { readOnly, refuseComputed } from './read-only.ts';
import { select, type Selection } from './selection.ts';
import { summarise, type Summary } from './summaries.ts';
import { THRESHOLDS, type Thresholds } from './thresholds.ts';

/** What to change about a series. `null` takes a source or a step away. */
export interface Correction {
  readonly location?: string;
  readonly parameter?: string;
  readonly qualifiers?: readonly string[];
  readonly source?: string | null;
  readonly interpolation?: Interpolation;
  readonly step?: string | null;
  readonly thresholds?: Thresholds;
}

export interface Catalogue {
  /** The locations, with or without series: all, or those of `ids` that exist. */
  sites(ids?: readonly string[]): Promise<Site[]>;
  /** The selected series, without looking at their points. */
  entries(selection: Selection): Promise<Entry[]>;
  /** The same with what each holds. `after` is the `seriesKey` of the last one already seen. */
  summaries(
    selection: Selection,
    page?: { after?: string; limit?: number; asOf?: number },
  ): Promise<Summary[]>;
  get(id: string, asOf?: number): Promise<Summary>;
  /** The forecasts of the selected series: all, unless some are chosen. */
  issues(selection: Selection, choice?: ForecastChoice): Promise<Issue[]>;
  ensembles(): Promise<Ensembles>;
  correct(id: string, correction: Correction, actor: string): Promise<void>;
  retire(id: string, actor: string): Promise<void>;
}

export function catalogue(store: Store): Catalogue {
  return {
    async sites(ids) {
      const locations = await findDefinitions(await store.snapshot(), LOCATIONS, { ids });
      return locations.map(({ id, body }) => ({ id, ...body }));
    },

    entries: async (selection) => select(await store.snapshot(), selection),

    async summaries(selection, { after = '', limit, asOf } = {}) {
      const snapshot = await store.snapshot(asOf);
      const entries = await select(snapshot, selection);
      return summarise(
        snapshot,
        entries.filter((entry) => seriesKey(entry) > after).slice(0, limit),
      );
    },

    async get(id, asOf) {
      const snapshot = await store.snapshot(asOf);
      const [summary] = await summarise(snapshot, [await entryById(snapshot, id)]);
      return summary;
    },

    async issues(selection, choice) {
      const snapshot = await store.snapshot();
      return findIssues(snapshot, await select(snapshot, selection), choice);
    },

    ensembles: async () => ensembles(await store.snapshot()),

    async correct(id, { thresholds, ...correction }, actor) {
      const intent = { actor, action: 'patch-series', subject: id };
      await store.writeDefinitions(intent, async (write) => {
        const entry = await entryById(write, id);
        if (thresholds) await putDefinition(write, THRESHOLDS, id, thresholds);
        if (Object.keys(correction).length === 0) return;
        const series = storedOf(entry);
        const revised = corrected(series, correction);
        if (isDeepStrictEqual(series, revised)) return;
        if (seriesKey(series) !== seriesKey(revised)) await checkIdentity(write, series, revised);
        await reviseSeries(write, revised);
      });
    },

    async retire(id, actor) {
      await store.writeDefinitions(
        { actor, action: 'delete-series', subject: id },
        async (write) => {
          const series = storedOf(await entryById(write, id));
          refuseIfUsed(`The series ${describeSeries(series)}`, await usersOf(write, series));
          await retireSeries(write, series.id);
        },
      );
    },
  };
}

/** The reservoirs that read this series, and have no other record to fall back on. */
async function usersOf(view: View, series: StoredSeries): Promise<string[]> {
  const alike = await findSeries(view, {
    locations: [series.location],
    parameters: [series.parameter],
  });
  const traces = await findTraces(
    view,
    alike.map(({ id }) => id),
    OBSERVED,
  );
  const recorded = alike.filter(({ id }) => traces.some(({ seriesId }) => seriesId === id));
  return reservoirsReading(view, (input) => {
    const hasAnother = recorded.some((other) => other.id !== series.id && selects(input, other));
    return selects(input, series) && !hasAnother;
  });
}

async function entryById(view: View, id: string): Promise<Entry> {
  const stored = (await findSeries(view, { ids: /^\d{1,15}$/.test(id) ? [Number(id)] : [] })).at(0);
  const filter = stored ? { locations: [stored.location] } : { parameters: COMPUTED_PARAMETERS };
  const entry = (await findEntries(view, filter)).find((candidate) => candidate.id === id);
  if (!entry) throw notFound('series', id);
  return entry;
}

function storedOf(entry: Entry): StoredSeries {
  if (entry.kind === 'computed') throw readOnly(entry);
  const { seriesId, location, parameter, qualifiers, source, interpolation, step } = entry;
  return { id: seriesId, location, parameter, qualifiers, source, interpolation, step };
}

function corrected(series: StoredSeries, correction: Omit<Correction, 'thresholds'>): StoredSeries {
  const { qualifiers, source, step, ...merged } = { ...series, ...correction };
  return {
    ...merged,
    qualifiers: qualifierSet(qualifiers),
    source: source ?? undefined,
    step: typeof step === 'string' ? parseStep(step) : (step ?? undefined),
  };
}

async function checkIdentity(
  view: View,
  series: StoredSeries,
  revised: StoredSeries,
): Promise<void> {
  await requireDefinition(view, LOCATIONS, revised.location);
  const { unit: from = '' } = (await requireDefinition(view, PARAMETERS, series.parameter)).body;
  const { unit: to = '' } = (await requireDefinition(view, PARAMETERS, revised.parameter)).body;
  if (from !== '' && !sameUnit(from, to)) {
    const message = `The values are in ${quote(from)}, which is not the unit of ${quote(revised.parameter)}. Download the series and upload it under that parameter instead.`;
    throw invalid({ path: 'parameter', message });
  }
  await refuseComputed(view, [revised]);
  if ((await findSeries(view, { keys: [revised] })).length > 0) {
    throw new Conflict(`There already is a series ${describeSeries(revised)}.`);
  }
}
