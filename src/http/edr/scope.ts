import { quote } from '../../errors/faults.ts';
import { NotFound } from '../../errors/refusals.ts';
import type { TraceHead } from '../../formats/covjson/parameters.ts';
import { formatTime, parseTime } from '../../hydro/time/iso.ts';
import { ALL_TIME, type Window } from '../../hydro/time/window.ts';
import type { Entry } from '../../services/catalogue/entries.ts';
import type { Issue } from '../../services/catalogue/issues.ts';
import type { Selection } from '../../services/catalogue/selection.ts';
import { groupBy } from '../../services/group-by.ts';
import type { Services } from '../../services/services.ts';
import { isLocated } from './geometry.ts';

export const COLLECTION = 'observations';

/** An instance that is the collection itself, for clients that can query nothing but instances. */
export const RECORD = 'record';

/** A series, and the period in which it has points. */
export interface Holding {
  readonly entry: Entry;
  readonly extent?: Window;
}

/** What the queries of the collection, or of one of its instances, can see. */
export interface Scope {
  readonly services: Services;
  readonly id: string;
  readonly url: string;
  /** Undefined for the observed and computed record. */
  readonly issuedAt?: number;
  holdings(locations?: readonly string[]): Promise<Holding[]>;
  traces(locations?: readonly string[]): Promise<TraceHead[]>;
}

type IssueChoice = Parameters<Services['catalogue']['issues']>[1];

const located = (locations?: readonly string[]): Selection => ({
  locations,
  where: ({ place }) => isLocated(place),
});

export function collectionUrl(baseUrl: string): string {
  return `${baseUrl}/edr/collections/${COLLECTION}`;
}

export function locationUrl({ url }: Scope, location: string): string {
  return `${url}/locations/${encodeURIComponent(location)}`;
}

export function recordScope(services: Services, url: string, id = COLLECTION): Scope {
  const { catalogue } = services;
  return {
    services,
    id,
    url,
    traces: (locations) => catalogue.entries(located(locations)),
    async holdings(locations) {
      const summaries = await catalogue.summaries(located(locations));
      return summaries.map(({ entry, extent, forecast }) => ({
        entry,
        extent: extent ?? forecast?.extent,
      }));
    },
  };
}

/** `id` is an issue time, `latest` or `record`. */
export async function instanceScope(services: Services, url: string, id: string): Promise<Scope> {
  if (id === RECORD) return recordScope(services, `${url}/instances/${RECORD}`, RECORD);
  const time = parseTime(id);
  const issued =
    id === 'latest' ? [ALL_TIME] : time === undefined ? [] : [{ from: time, to: time }];
  const scope = (await issueScopes(services, url, { issued, newest: 1 })).at(0);
  if (scope) return scope;
  throw new NotFound('instance', `There is no instance ${quote(id)}. ${url}/instances lists them.`);
}

/** One for each issue time, the latest first. */
export async function issueScopes(
  services: Services,
  url: string,
  choice?: IssueChoice,
): Promise<Scope[]> {
  const found = await services.catalogue.issues(located(), choice);
  const issues = groupBy(found, ({ issuedAt }) => issuedAt);
  return [...issues.values()]
    .sort(([a], [b]) => b.issuedAt - a.issuedAt)
    .map((together) => issueScope(services, url, together));
}

function issueScope(services: Services, url: string, issues: readonly Issue[]): Scope {
  const [{ issuedAt }] = issues;
  const id = formatTime(issuedAt);
  const at = (locations?: readonly string[]): Issue[] => {
    const wanted = locations && new Set(locations);
    return issues.filter(({ entry }) => wanted?.has(entry.location) ?? true);
  };
  return {
    services,
    id,
    url: `${url}/instances/${id}`,
    issuedAt,
    holdings: (locations) => Promise.resolve(at(locations)),
    traces: (locations) => Promise.resolve(at(locations).flatMap(tracesOf)),
  };
}

export function tracesOf({ entry, issuedAt, members }: Issue): TraceHead[] {
  return members.map((member) => ({ ...entry, ...member, issuedAt }));
}
