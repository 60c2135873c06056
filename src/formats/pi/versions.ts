import { invalid } from '../../errors/faults.ts';
import { describeSeries, traceKey, type TraceKey } from '../../hydro/series/identity.ts';
import type { Points } from '../../hydro/series/points.ts';
import type { Header } from './header.ts';
import { wholeSecond } from './precision.ts';
import { PI_VERSION } from './vocabulary.ts';

/** The first version 1.n with each part. For those at 15, all that is known is that 1.14 lacks them. */
const SINCE = {
  comment: 3,
  qualifierId: 4,
  ensembleId: 4,
  ensembleMemberIndex: 4,
  forecastDate: 5,
  lat: 7,
  lon: 7,
  x: 7,
  y: 7,
  z: 7,
  ensembleMemberId: 10,
  flagSource: 11,
  milliseconds: 15,
  noSeries: 15,
  firstValueTime: 15,
  lastValueTime: 15,
  maxValue: 15,
  minValue: 15,
  valueCount: 15,
  moduleInstanceId: 17,
};
type Part = keyof typeof SINCE;

const minorOf = (version: string): number => Number(version.slice('1.'.length));

export function isVersion(text: string): boolean {
  return /^1\.[1-9]\d?$/.test(text) && minorOf(text) >= 2 && minorOf(text) <= minorOf(PI_VERSION);
}

export function has(version: string, part: Part): boolean {
  return minorOf(version) >= SINCE[part];
}

export function headerAt(version: string, header: Header): Header {
  const fields = Object.entries(header).filter(
    ([name]) => !(name in SINCE) || has(version, name as Part),
  );
  return { ...Object.fromEntries(fields), missVal: header.missVal };
}

export function eventsAt(version: string, points: Points): Points {
  if (has(version, 'flagSource')) return points;
  const notes = has(version, 'comment') ? points.notes : undefined;
  return { ...points, notes: notes?.map((note) => note && { comment: note.comment }) };
}

/** Refuses a version in which two traces would have the same header, since a reader merges those. */
export async function checkApart(version: string, traces: AsyncIterable<TraceKey>): Promise<void> {
  const seen = new Map<string, TraceKey>();
  for await (const { location, parameter, qualifiers, source, issuedAt, ...trace } of traces) {
    const key = { location, parameter, qualifiers, source };
    const issued = has(version, 'milliseconds') ? issuedAt : issuedAt && wholeSecond(issuedAt);
    const written = traceKey({
      ...key,
      qualifiers: has(version, 'qualifierId') ? qualifiers : [],
      source: has(version, 'moduleInstanceId') ? source : undefined,
      issuedAt: has(version, 'forecastDate') ? issued : undefined,
      ...(has(version, 'ensembleId') && { ensemble: trace.ensemble, member: trace.member }),
    });
    const other = seen.get(written);
    if (other) throw lookAlike(version, other, key);
    seen.set(written, key);
  }
}

function lookAlike(version: string, first: TraceKey, second: TraceKey): Error {
  const [a, b] = [first, second].map(describeSeries);
  const pair = a === b ? `the record, forecasts and members of ${a}` : `${a} and ${b}`;
  return invalid({
    path: 'documentVersion',
    message: `Version ${version} cannot tell ${pair} apart. Select only one, or ask for 1.${SINCE.moduleInstanceId} or later.`,
  });
}
