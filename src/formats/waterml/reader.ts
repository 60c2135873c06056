import { invalid, quote } from '../../errors/faults.ts';
import type { ReadContext, Reader } from '../reading.ts';
import { pacer } from '../text/pace.ts';
import {
  attribute,
  child,
  descendant,
  fault,
  filled,
  originOf,
  type Element,
  type Visitor,
} from '../xml/elements.ts';
import { rootName, visitXml } from '../xml/sax.ts';
import { warningOnce } from '../xml/traces.ts';
import { valueReader, type ValueReader } from '../xml/values.ts';
import { Directory } from './features.ts';
import { watermlDrafts, type WatermlSeries } from './found.ts';
import { NAMESPACES } from './namespaces.ts';
import { readSubject } from './observation-reader.ts';
import { seriesOf } from './series.ts';
import { readPointMetadata } from './point-metadata.ts';
import { readStamp } from './stamps.ts';
import { addPoint, measured, Timeseries } from './timeseries.ts';

/** What may be empty and still be an answer with observations. */
const CONTAINERS = ['Collection', 'GetObservationResponse'];
const ROOTS = [
  ...CONTAINERS,
  ...['InsertObservation', 'OM_Observation', 'MeasurementTimeseries', 'CategoricalTimeseries'],
  ...['FeatureCollection', 'Envelope', 'ExceptionReport'],
];
/** Nothing in these is needed once they end. */
const MEMBERS = new Set([
  'observationMember',
  'observationData',
  'observation',
  'samplingFeatureMember',
  'featureMember',
]);

export const watermlReader: Reader = {
  name: 'waterml2',
  recognises(head) {
    const root = rootName(head);
    return root !== undefined && (ROOTS.includes(root) || head.includes(NAMESPACES.wml2));
  },
  async read(file, given) {
    const context = warningOnce(given);
    const collector = new Collector(context);
    const root = await visitXml(file, context, collector.visit);
    if (collector.pending.length === 0 && !collector.sawContainer) {
      throw fault(root, `This ${quote(root.name)} document holds no MeasurementTimeseries.`);
    }
    const pause = pacer();
    const all: WatermlSeries[] = [];
    for (const finish of collector.pending) {
      all.push(...finish());
      await pause();
    }
    return watermlDrafts(all, context);
  },
};

class Collector {
  /** To be called at the end of the document, when every reference can be resolved. */
  readonly pending: (() => WatermlSeries[])[] = [];
  sawContainer = false;
  readonly #context: ReadContext;
  readonly #readValue: ValueReader;
  readonly #directory = new Directory();
  readonly #open = new Map<Element, Timeseries>();

  constructor(context: ReadContext) {
    this.#context = context;
    this.#readValue = valueReader(context.options);
  }

  readonly visit: Visitor = (element) => {
    const { name, parent } = element;
    if (name === 'time' || name === 'value' || name === 'MeasurementTVP') return 'kept';
    if (parent?.name === 'MeasurementTimeseries' && name === 'point') {
      addPoint(this.#timeseries(parent), element, this.#readValue, this.#context);
      return 'used';
    }
    if (parent?.name === 'MeasurementTimeseries' && name === 'defaultPointMetadata') {
      this.#timeseries(parent).addDefaults(readPointMetadata(element, this.#context));
      return 'used';
    }
    refuseUnreadable(element);
    this.#directory.add(element);
    this.sawContainer ||= CONTAINERS.includes(name);
    if (child(element, 'result') && isObservation(element)) this.#addObservation(element);
    else if (name === 'MeasurementTimeseries' && !isInResult(element)) this.#addBare(element);
    else if (!MEMBERS.has(name)) return 'kept';
    return 'used';
  };

  #timeseries(element: Element): Timeseries {
    const series = this.#open.get(element) ?? new Timeseries(originOf(element));
    this.#open.set(element, series);
    return series;
  }

  #finished(element: Element): Timeseries {
    const series = this.#timeseries(element);
    this.#open.delete(element);
    series.describe(element);
    return series;
  }

  #addBare(element: Element): void {
    const series = this.#finished(element);
    this.pending.push(() => seriesOf(series, { stated: { origin: series.origin } }, this.#context));
  }

  #addObservation(observation: Element): void {
    const subject = readSubject(observation, this.#directory, this.#context);
    for (const result of observation.children.filter(({ name }) => name === 'result')) {
      if (result.children.length === 0) {
        const series = this.#measurement(observation, result);
        this.pending.push(() => seriesOf(series(), subject(), this.#context));
      }
      for (const content of result.children) {
        if (content.name !== 'MeasurementTimeseries') {
          const message = `A result of the kind ${quote(content.name)} is not read. Send a MeasurementTimeseries, or one number with its uom.`;
          throw fault(content, message);
        }
        const series = this.#finished(content);
        this.pending.push(() => seriesOf(series, subject(), this.#context));
      }
    }
  }

  /** A result that is one number, at its observation's time. */
  #measurement(observation: Element, result: Element): () => Timeseries {
    const series = new Timeseries(originOf(observation));
    const unit = filled(result.attributes.uom);
    if ((unit ?? filled(result.text) ?? attribute(result, 'nil')) === undefined)
      return () => series;
    const value = measured(result, this.#readValue);
    const link = this.#directory.link(child(observation, 'phenomenonTime'));
    return () => {
      const { time } = this.#directory.resolve(link);
      if (time === undefined) {
        throw invalid({
          ...series.origin,
          message: 'The phenomenonTime gives no time. State an instant or a period.',
        });
      }
      series.add(readStamp(time, series.origin), value, { unit });
      return series;
    };
  }
}

function isObservation({ name }: Element): boolean {
  return /(Observation|Measurement)$/.test(name);
}

function isInResult({ parent }: Element): boolean {
  return parent?.name === 'result' && parent.parent !== undefined && isObservation(parent.parent);
}

function refuseUnreadable(element: Element): void {
  const { name } = element;
  if (name === 'CategoricalTVP' || name === 'CategoricalTimeseries') {
    throw fault(
      element,
      'The series is categorical: its values are words. Only numbers are stored.',
    );
  }
  if (name === 'rangeSet' || name.endsWith('DomainRange')) {
    throw fault(element, 'The series is in the domain-range form. Send it as time-value pairs.');
  }
  if (name === 'ExceptionReport' || name === 'Fault') {
    const said = ['ExceptionText', 'Text', 'faultstring'].map((each) => descendant(element, each));
    const code = attribute(child(element, 'Exception'), 'exceptionCode');
    const text = filled(said.find(Boolean)?.text) ?? code ?? '';
    throw fault(
      element,
      `The file is a server's error report, not data: ${JSON.stringify(text.slice(0, 500))}.`,
    );
  }
}
