import { invalid, quote } from '../../errors/faults.ts';
import { qualifierSet } from '../../hydro/series/identity.ts';
import { parseStep } from '../../hydro/time/duration.ts';
import type { Timestamp } from '../../hydro/time/iso.ts';
import type { Origin, ReadContext } from '../reading.ts';
import {
  attribute,
  child,
  childrenNamed,
  descendant,
  originOf,
  type Element,
} from '../xml/elements.ts';
import type { FoundSeries } from '../xml/traces.ts';
import type { Directory, Link } from './features.ts';
import {
  DEFAULT_PROCEDURE,
  fewsHrefOf,
  hrefOf,
  parseProcedure,
  procedureOf,
  type Procedure,
} from './ids.ts';
import { readStamp } from './stamps.ts';
import { usgsMethod, usgsStatistic, type Statistic } from './usgs.ts';
import { OWN } from './vocabulary.ts';

/** What an observation says about the series in it. */
export interface Subject extends FoundSeries {
  readonly method?: string;
  /** It outranks what the timeseries says. */
  readonly statistic?: Statistic;
}

/** The USGS names site, parameter, method and statistic nowhere but in the `gml:id`. */
const USGS_ID = /^obs\.USGS\.([^.]+)\.(\d+)\.([^.]+)\.(\d{5})$/;

/** Reads an observation. What it gives is to be called at the end, when references resolve. */
export function readSubject(
  observation: Element,
  directory: Directory,
  context: ReadContext,
): () => Subject {
  const { own, issued } = parametersOf(observation);
  const [featureLink, propertyLink, procedureLink] = [
    'featureOfInterest',
    'observedProperty',
    'procedure',
  ].map((name) => directory.link(child(observation, name)));
  const usgs = USGS_ID.exec(attribute(observation, 'id') ?? '');
  const isInsert = observation.parent?.parent?.name === 'InsertObservation';
  const origin = originOf(observation);
  const one = (name: string): string | undefined => own.get(name)?.[0];

  return () => {
    const feature = directory.resolve(featureLink, one('location') ?? usgs?.[1]);
    const property = directory.resolve(propertyLink, one('parameter') ?? usgs?.[2]);
    const procedure = directory.resolve(procedureLink, titleIfEncoded(procedureLink)).id;
    const identity = { qualifiers: own.get('qualifier'), source: one('source') };
    const method = usgs ? usgsMethod(usgs[3], usgs[4]) : procedure;
    return {
      stated: {
        location: feature.id,
        parameter: property.id,
        ...(isInsert ? insertedInto(identity, procedure, procedureLink, origin) : identity),
        ensemble: one('ensemble'),
        member: one('member'),
        step: parseStep(one('step') ?? ''),
        place: {
          name: feature.title === feature.id ? undefined : feature.title,
          ...feature.position,
        },
        parameterName: property.title === property.id ? undefined : property.title,
        origin,
      },
      zone: feature.zone,
      issued,
      method,
      statistic: usgs ? usgsStatistic(usgs[4], context) : undefined,
    };
  };
}

/** An insertion names its series by the procedure, which Forebay's own parameters must agree with. */
function insertedInto(
  stated: Partial<Procedure>,
  procedure: string | undefined,
  { href, target }: Link,
  origin: Origin,
): Partial<Procedure> {
  if (href === undefined && !target) return stated;
  const given = procedure ?? href ?? '';
  const own = procedureOf({ ...stated, qualifiers: qualifierSet(stated.qualifiers ?? []) });
  if (own !== DEFAULT_PROCEDURE) {
    if ([own, hrefOf(own), fewsHrefOf(own)].includes(given)) return stated;
    const message = `The procedure is ${quote(given)}, but the qualifiers and the source make ${quote(own)}. Give one of the two.`;
    throw invalid({ ...origin, message });
  }
  if (procedure !== undefined) return parseProcedure(procedure);
  const message = `The procedure ${quote(given)} leads to no identifier in the document. Give the id itself as its xlink:href.`;
  throw invalid({ ...origin, message });
}

/** The title, if the href is how Forebay would write it. Others' hrefs are never decoded. */
function titleIfEncoded({ href, title }: Link): string | undefined {
  return title !== undefined && hrefOf(title) === href ? title : undefined;
}

function parametersOf(observation: Element): { own: Map<string, string[]>; issued?: Timestamp } {
  const own = new Map<string, string[]>();
  let issued: Timestamp | undefined;
  for (const parameter of childrenNamed(observation, 'parameter')) {
    const name = child(parameter, 'NamedValue', 'name');
    const value = child(parameter, 'NamedValue', 'value');
    if (!value) continue;
    const href = attribute(name, 'href') ?? '';
    if (href === `${OWN}issuedAt` || attribute(name, 'role')?.endsWith('analysisTime')) {
      issued = readStamp((descendant(value, 'timePosition') ?? value).text, originOf(value));
    } else if (href.startsWith(OWN)) {
      const texts = own.get(href.slice(OWN.length)) ?? [];
      own.set(href.slice(OWN.length), texts);
      texts.push(value.text);
    }
  }
  return { own, issued };
}
