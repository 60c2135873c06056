import { parseStep } from '../../hydro/time/duration.ts';
import type { Timestamp } from '../../hydro/time/iso.ts';
import type { ReadContext } from '../reading.ts';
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
import { hrefOf, parseProcedure } from './ids.ts';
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
    const statesIdentity = own.has('qualifier') || own.has('source');
    const method = usgs ? usgsMethod(usgs[3], usgs[4]) : procedure;
    return {
      stated: {
        location: feature.id,
        parameter: property.id,
        ...(isInsert && !statesIdentity && procedure !== undefined
          ? parseProcedure(procedure)
          : { qualifiers: own.get('qualifier'), source: one('source') }),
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
