import { quote } from '../../errors/faults.ts';
import { choices } from '../../errors/suggest.ts';
import { Interpolation } from '../../hydro/series/identity.ts';
import { parseStep, type Duration } from '../../hydro/time/duration.ts';
import { parseUnit } from '../../hydro/units/parse.ts';
import type { StatedSeries } from '../drafts.ts';
import type { ReadContext } from '../reading.ts';
import {
  child,
  childrenNamed,
  fault,
  field,
  filled,
  originOf,
  type Element,
} from '../xml/elements.ts';
import type { FoundSeries } from '../xml/traces.ts';
import { coordinates, parseDecimal, usableName } from '../xml/values.ts';
import { clockReader } from './dates.ts';
import { declaredStep } from './steps.ts';
import { NO_MODULE, PI_TYPES } from './vocabulary.ts';

/** A header as read. Its dates are clocks in the document's zone. */
export interface ReadHeader extends FoundSeries {
  readonly missVal: number;
  readonly start?: number;
  readonly end?: number;
  /** The step of `timeStep`, which the events must keep to. */
  readonly gridStep?: Duration;
}

/** Forebay's own properties of a series, by their keys without the prefix. */
export type OwnProperties = ReadonlyMap<string, string>;

const UNREAD = ['thresholds', 'product'];

export function readHeader(header: Element, own: OwnProperties, context: ReadContext): ReadHeader {
  const readClock = clockReader();
  const [start, end, forecast] = ['startDate', 'endDate', 'forecastDate'].map((name) => {
    const date = child(header, name);
    return date && readClock(date);
  });
  const gridStep = declaredStep(child(header, 'timeStep'));
  const stated = {
    ...textsOf(header, own),
    ...interpolationOf(header, own),
    step: parseStep(own.get('step') ?? '') ?? gridStep,
    place: {
      name: usableName(field(header, 'stationName')),
      ...coordinates(field(header, 'lat'), field(header, 'lon')),
      elevation: parseDecimal(field(header, 'z')),
    },
    origin: originOf(header),
  };
  warnOfDoubts(header, stated, context);
  // The schema takes the start for the issue time of a member that states none.
  const startIsIssue = stated.member !== undefined && typeof context.options.issuedAt !== 'number';
  const issued = forecast ?? (startIsIssue ? start : undefined);
  return {
    stated,
    issued: issued === undefined ? undefined : { clock: issued, offset: undefined },
    missVal: missValOf(header),
    start,
    end,
    gridStep,
  };
}

function textsOf(header: Element, own: OwnProperties): Partial<StatedSeries> {
  const clean = own.has('keepSpaces') ? (text: string | undefined) => text : filled;
  const text = (name: string): string | undefined => clean(field(header, name));
  const moduleInstance = text('moduleInstanceId');
  const qualifiers = childrenNamed(header, 'qualifierId').map((element) => element.text);
  return {
    location: text('locationId'),
    parameter: text('parameterId'),
    qualifiers: [header.attributes.qualifierId, ...qualifiers].flatMap((id) => clean(id) ?? []),
    source: own.get('source') ?? (moduleInstance === NO_MODULE ? undefined : moduleInstance),
    ensemble: text('ensembleId'),
    member: text('ensembleMemberId') ?? text('ensembleMemberIndex'),
    unit: text('units'),
  };
}

function interpolationOf(header: Element, own: OwnProperties): Partial<StatedSeries> {
  const type = filled(field(header, 'type'));
  if (type === undefined) return {};
  const possible = Interpolation.options.filter((each) => PI_TYPES[each] === type);
  if (possible.length === 0) {
    const known = [...new Set(Object.values(PI_TYPES))];
    throw fault(header, `${quote(type)} is not a type of series.${choices(type, known)}`);
  }
  const exact = possible.find((each) => each === own.get('interpolation'));
  if (exact || possible.length === 1) return { interpolation: exact ?? possible[0] };
  return { interpolation: possible[0], orInterpolation: possible.slice(1) };
}

function missValOf(header: Element): number {
  const text = filled(field(header, 'missVal')) ?? 'NaN';
  const missVal = text.toLowerCase() === 'nan' ? NaN : parseDecimal(text);
  if (missVal !== undefined) return missVal;
  throw fault(header, `The missVal ${quote(text)} is not a number. Use one such as -999, or NaN.`);
}

function warnOfDoubts(header: Element, stated: StatedSeries, context: ReadContext): void {
  for (const name of UNREAD) {
    if (child(header, name)) context.warn(`A header has ${quote(name)}, which was not stored.`);
  }
  const { interpolation, unit = '' } = stated;
  const isRate = (parseUnit(unit)?.dimension[1] ?? 0) < 0;
  if (interpolation === 'total' && isRate) {
    context.warn(
      `An accumulative series has the unit ${quote(unit)}, which is a rate. It was read as a total per step; check that it is not a mean.`,
    );
  }
}
