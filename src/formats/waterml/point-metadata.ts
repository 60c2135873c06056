import { quote } from '../../errors/faults.ts';
import { RELIABLE } from '../../hydro/series/flags.ts';
import type { Interpolation } from '../../hydro/series/identity.ts';
import { parseDuration, usualLength, type Duration } from '../../hydro/time/duration.ts';
import type { ReadContext } from '../reading.ts';
import { attribute, child, childrenNamed, fault, filled, type Element } from '../xml/elements.ts';
import { worstFlag } from './flag-codes.ts';
import { INTERPOLATION_TYPES, OWN, QUALITIES, unitCode } from './vocabulary.ts';

export interface InterpolationType {
  readonly interpolation: Interpolation;
  /** Whether a point is dated at the start of its interval. */
  readonly datedAtStart?: boolean;
}

/** What a point, or the default for all, states. A field that it does not state is absent. */
export interface PointMetadata {
  readonly flag?: number;
  readonly flagSource?: string;
  readonly comment?: string;
  readonly unit?: string;
  readonly type?: InterpolationType;
  readonly duration?: Duration;
}

const TYPES = new Map<string, InterpolationType>([
  ...Object.entries(INTERPOLATION_TYPES).map(
    ([interpolation, { name }]) =>
      [name.toLowerCase(), { interpolation: interpolation as Interpolation }] as const,
  ),
  ['constprec', { interpolation: 'mean' }],
  ['instanttotal', { interpolation: 'total' }],
  ['averagesucc', { interpolation: 'mean', datedAtStart: true }],
  ['totalsucc', { interpolation: 'total', datedAtStart: true }],
  ['minsucc', { interpolation: 'min', datedAtStart: true }],
  ['maxsucc', { interpolation: 'max', datedAtStart: true }],
]);

/** Reads the element inside a point's `metadata`, or inside `defaultPointMetadata`. */
export function readPointMetadata(holder: Element, context: ReadContext): PointMetadata {
  const fields = holder.children.find(({ name }) => name.endsWith('Metadata')) ?? holder;
  const ownFlag = ownMark(fields, 'flag') ?? '';
  const all: PointMetadata = {
    flag: /^\d$/.test(ownFlag) ? Number(ownFlag) : flagIn(fields, context),
    flagSource: ownMark(fields, 'flagSource'),
    comment: child(fields, 'comment')?.text,
    unit: unitOf(child(fields, 'uom')),
    type: typeOf(child(fields, 'interpolationType'), context),
    duration: lengthIn(child(fields, 'aggregationDuration')),
  };
  return Object.fromEntries(Object.entries(all).filter(([, value]) => value !== undefined));
}

function ownMark(fields: Element, name: string): string | undefined {
  const marks = childrenNamed(fields, 'qualifier');
  return attribute(
    marks.find((mark) => attribute(mark, 'href') === OWN + name),
    'title',
  );
}

/** The last part of a term's address. Real files have many beginnings, and any capitals. */
function termOf(element: Element | undefined): string | undefined {
  return filled(attribute(element, 'href'))?.split(/[/#:]/).findLast(Boolean);
}

/** A mapping may give a flag to the quality, and to any qualifier. */
function flagIn(fields: Element, context: ReadContext): number | undefined {
  const quality = child(fields, 'quality');
  if (!context.flags) return flagOf(quality, context);
  const flag = worstFlag(codesOf(quality), context) ?? flagOf(quality, context);
  const foreign = childrenNamed(fields, 'qualifier').filter(
    (qualifier) => !attribute(qualifier, 'href')?.startsWith(OWN),
  );
  const qualified = worstFlag(foreign.flatMap(codesOf), context);
  return qualified === undefined ? flag : Math.max(qualified, flag ?? RELIABLE);
}

function codesOf(element: Element | undefined): (string | undefined)[] {
  const value = child(element?.children.at(0), 'value')?.text;
  return [attribute(element, 'href'), termOf(element), attribute(element, 'title'), value];
}

function flagOf(quality: Element | undefined, context: ReadContext): number | undefined {
  const term = termOf(quality)?.toLowerCase();
  if (term === undefined) return undefined;
  if (QUALITIES.includes(term)) return QUALITIES.indexOf(term);
  if (term !== 'unchecked')
    context.warn(`The quality ${quote(term)} is not known, and was read as good.`);
  return RELIABLE;
}

function typeOf(element: Element | undefined, context: ReadContext): InterpolationType | undefined {
  const term = termOf(element);
  if (term === undefined) return undefined;
  const type = TYPES.get(term.toLowerCase());
  if (!type) context.warn(`The interpolation type ${quote(term)} was read as instant.`);
  return type ?? { interpolation: 'instant' };
}

function unitOf(uom: Element | undefined): string | undefined {
  const [code, title] = [attribute(uom, 'code'), attribute(uom, 'title')];
  if (title && unitCode(title) === code) return title;
  return filled(code) ?? filled(attribute(uom, 'uom')) ?? filled(title);
}

/** A duration that is a length of time; one of zero states nothing. */
export function lengthIn(element: Element | undefined): Duration | undefined {
  const text = filled(element?.text);
  if (!element || text === undefined) return undefined;
  const duration = parseDuration(text);
  if (duration && usualLength(duration) >= 0)
    return usualLength(duration) > 0 ? duration : undefined;
  throw fault(
    element,
    `The ${element.name} ${quote(text)} is not a duration such as PT15M or P1D.`,
  );
}
