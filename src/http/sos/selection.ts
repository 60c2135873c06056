import { DEFAULT_PROCEDURE, procedureOf } from '../../formats/waterml/ids.ts';
import { isId } from '../../hydro/series/identity.ts';
import type { Entry } from '../../services/catalogue/entries.ts';
import type { Selection } from '../../services/catalogue/selection.ts';
import type { Services } from '../../services/services.ts';
import type { Call } from './call.ts';
import { KnownIds } from './ids.ts';
import type { Name } from './parameters.ts';
import { areaOf } from './spatial.ts';

/** What a FEWS id map says for a procedure or an offering that it leaves open. */
const ANY_IN_FEWS = 'unknown';

/** The series that a request's ids and boxes mean. An id that names nothing is refused. */
export async function selectionOf(call: Call): Promise<Selection> {
  const isInArea = areaOf(call.parameters);
  const locations = await locationsOf(call);
  const parameters = await idsOf(call, ['observedProperty'], () => knownParameters(call.services));
  const isWanted = await procedureTest(call, { locations, parameters });
  return { locations, parameters, where: (entry) => isInArea(entry.place) && isWanted(entry) };
}

export async function knownLocations(
  { catalogue }: Services,
  among?: readonly string[],
): Promise<KnownIds> {
  const ids = (await catalogue.sites(among?.filter(isId))).map(({ id }) => id);
  return new KnownIds('location', ids);
}

export async function knownParameters({ parameters }: Services): Promise<KnownIds> {
  const ids = (await parameters.list({ limit: Number.MAX_SAFE_INTEGER })).map(({ id }) => id);
  return new KnownIds('parameter', ids);
}

export function knownProcedures(entries: readonly Entry[]): KnownIds {
  return new KnownIds('procedure', [DEFAULT_PROCEDURE, ...entries.map(procedureOf)]);
}

function locationsOf(call: Call): Promise<string[] | undefined> {
  return idsOf(call, ['featureOfInterest', 'featureId'], async (texts) => {
    const named = await knownLocations(call.services, texts);
    return areExact(texts, named) ? named : knownLocations(call.services);
  });
}

async function procedureTest(call: Call, near: Selection): Promise<(entry: Entry) => boolean> {
  const { catalogue } = call.services;
  const known = async (texts: readonly string[]): Promise<KnownIds> => {
    const nearby = knownProcedures(await catalogue.entries(near));
    return areExact(texts, nearby) ? nearby : knownProcedures(await catalogue.entries({}));
  };
  const isOpen = (name: Name): boolean =>
    call.dialect === 'fews' && call.parameters.get(name)?.includes(ANY_IN_FEWS) === true;
  const lists: Set<string>[] = [];
  for (const name of ['offering', 'procedure'] as const) {
    const ids = isOpen(name) ? undefined : await idsOf(call, [name], known);
    if (ids) lists.push(new Set(ids));
  }
  return (entry) => lists.every((ids) => ids.has(procedureOf(entry)));
}

/** Most requests name their ids exactly, and need no look at all the others. */
function areExact(texts: readonly string[], known: KnownIds): boolean {
  return texts.every((text) => known.find(text) === text);
}

async function idsOf(
  { parameters }: Call,
  names: readonly Name[],
  load: (texts: readonly string[]) => Promise<KnownIds>,
): Promise<string[] | undefined> {
  const given = names.flatMap((name) =>
    (parameters.get(name) ?? []).map((text) => ({ name, text })),
  );
  if (given.length === 0) return undefined;
  const known = await load(given.map(({ text }) => text));
  return [...new Set(given.flatMap(({ name, text }) => known.list(name, text)))];
}
