import { invalid } from '../../errors/faults.ts';
import { InvalidInput } from '../../errors/refusals.ts';
import { moduleInstanceId } from '../../formats/pi/header.ts';
import { NO_MODULE } from '../../formats/pi/vocabulary.ts';
import type { Entry } from '../../services/catalogue/entries.ts';
import type { Selection } from '../../services/catalogue/selection.ts';
import type { Services } from '../../services/services.ts';
import { storedFilter } from './filters.ts';
import type { SeriesQuery } from './series-query.ts';
import { hasTimeStep } from './time-steps.ts';

export const NO_SERIES = 'No timeSeries found.';

const NO_QUALIFIER = 'none';

export function noSeries(cause: string): Error {
  return new InvalidInput(`${NO_SERIES} ${cause}`);
}

export async function selectionOf(services: Services, query: SeriesQuery): Promise<Selection> {
  const { timeStepId, timeSeriesType } = query;
  const { where: byQualifiers, qualifiers } = await qualifierChoice(services, query);
  const { where: bySource, sources } = await sourceChoice(services, query);
  if (query.exportIdMap !== undefined && byQualifiers) {
    const message = 'It cannot be combined with qualifierIds=none or matchAsQualifierSet.';
    throw invalid({ path: 'exportIdMap', message });
  }
  const kind = timeSeriesType && (timeSeriesType.startsWith('EXTERNAL') ? 'stored' : 'computed');
  const byStep = timeStepId === undefined ? undefined : await hasTimeStep(services, timeStepId);
  const tests = [byQualifiers, bySource, byStep].filter((test) => test !== undefined);
  return {
    filter: await storedFilter(services, query.filterId),
    locations: query.locationIds,
    parameters: query.parameterIds,
    qualifiers,
    sources,
    where: (entry) => (!kind || entry.kind === kind) && tests.every((test) => test(entry)),
  };
}

async function qualifierChoice(services: Services, query: SeriesQuery): Promise<Selection> {
  const { qualifierIds: ids, matchAsQualifierSet } = query;
  if (!ids) return {};
  const named = ids.filter((id) => id !== NO_QUALIFIER);
  if (named.length === ids.length && !matchAsQualifierSet) return { qualifiers: ids };
  if (named.length > 0) await refuseUnknown(services, query, { qualifiers: named });
  const isSet = ({ qualifiers }: Entry): boolean =>
    qualifiers.length === named.length && named.every((id) => qualifiers.includes(id));
  const hasAny = ({ qualifiers }: Entry): boolean =>
    qualifiers.length === 0 || ids.some((id) => qualifiers.includes(id));
  return { where: matchAsQualifierSet ? isSet : hasAny };
}

async function sourceChoice(services: Services, query: SeriesQuery): Promise<Selection> {
  const { moduleInstanceIds: ids } = query;
  if (!ids) return {};
  const named = ids.filter((id) => id !== NO_MODULE);
  const sources = named.map(await sourceFinder(services, named.join()));
  if (named.length === ids.length) return { sources };
  if (named.length > 0) await refuseUnknown(services, query, { sources });
  return { where: ({ source }) => source === undefined || sources.includes(source) };
}

async function refuseUnknown(
  { catalogue }: Services,
  { locationIds, exportIdMap }: SeriesQuery,
  ids: Selection,
): Promise<void> {
  await catalogue.entries({ ...ids, locations: exportIdMap ? undefined : locationIds });
}

/** Finds the source behind a module instance in `text`, which for a long source is cut short. */
export async function sourceFinder(
  { catalogue }: Services,
  text: string | Buffer,
): Promise<(moduleInstance: string) => string> {
  const entries = text.includes('~') ? await catalogue.entries({}) : [];
  const sources = new Map(entries.map(({ source = '' }) => [moduleInstanceId(source), source]));
  return (moduleInstance) => sources.get(moduleInstance) ?? moduleInstance;
}
