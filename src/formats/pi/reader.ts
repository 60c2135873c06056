import { quote } from '../../errors/faults.ts';
import { describeSeries } from '../../hydro/series/identity.ts';
import type { Points } from '../../hydro/series/points.ts';
import { formatTime } from '../../hydro/time/iso.ts';
import type { Zone } from '../../hydro/time/zone.ts';
import type { InputFile, ReadContext, Reader, SeriesDraft } from '../reading.ts';
import { child, fault, type Element, type Visitor } from '../xml/elements.ts';
import { visitJson } from '../xml/json-elements.ts';
import { rootName, visitXml } from '../xml/sax.ts';
import { draftsOf, settleClocks, timeOf, warningOnce, type Trace } from '../xml/traces.ts';
import { binaryValues, companionOf } from './binary.ts';
import { statedZone } from './dates.ts';
import { eventReader } from './events.ts';
import { readHeader, type ReadHeader } from './header-reader.ts';
import { onGrid } from './steps.ts';
import { OWN } from './vocabulary.ts';

export const piXmlReader: Reader = {
  name: 'pi-xml',
  recognises: (head) => rootName(head) === 'TimeSeries',
  read: (file, context, others) =>
    readPi(visitXml, file, warningOnce(context), companionOf(file, others)),
};

export const piJsonReader: Reader = {
  name: 'pi-json',
  recognises: (head) => head.startsWith('{') && /"timeSeries"\s*:\s*\[/.test(head),
  read: (file, context) => readPi(visitJson, file, warningOnce(context)),
};

interface ReadSeries extends ReadHeader {
  readonly events: Points;
}

async function readPi(
  visit: typeof visitXml,
  file: InputFile,
  context: ReadContext,
  companion?: InputFile,
): Promise<SeriesDraft[]> {
  const read: ReadSeries[] = [];
  const root = await visit(file, context, seriesCollector(read, context));
  const zone = statedZone(root);
  const all = read.map((series) => ({ ...series, zone }));
  if (!companion || all.some(({ events }) => events.times.length > 0)) {
    if (companion) {
      context.warn(`A file that has events was read without ${quote(companion.name ?? '')}.`);
    }
    return draftsOf(all, context, (series, head, zone) =>
      settleEvents(series, { head, points: series.events }, zone, context),
    );
  }
  const values = await binaryValues(companion);
  const drafts = await draftsOf(all, context, (series, head, zone) =>
    Promise.resolve({ head, points: values.next(series, head, zone) }),
  );
  values.end();
  return drafts;
}

/** Each name comes as PI-XML and as PI-JSON has it. */
function seriesCollector(all: ReadSeries[], context: ReadContext): Visitor {
  const events = eventReader(context);
  const own = new Map<string, string>();
  const isSeries = (element: Element | undefined): boolean =>
    element?.name === 'series' || element?.name === 'timeSeries';
  return (element) => {
    if (element.name === 'event' || element.name === 'events') {
      if (!isSeries(element.parent)) throw fault(element, 'An event must be directly in a series.');
      events.add(element);
    } else if (element.name === 'properties') {
      for (const { attributes } of [element, ...element.children]) {
        const { key = '', value = '' } = attributes;
        if (key.startsWith(OWN)) own.set(key.slice(OWN.length), value);
      }
    } else if (isSeries(element)) {
      const header = readHeader(headerIn(element), own, context);
      all.push({ ...header, events: events.take(header.missVal) });
      own.clear();
    } else {
      return 'kept';
    }
    return 'used';
  };
}

function headerIn(series: Element): Element {
  const header = child(series, 'header');
  if (!header) throw fault(series, 'The series has no header.');
  if (series.attributes.events !== undefined) throw fault(series, 'events must be an array.');
  if (child(series, 'domainAxisValues') ?? child(series, 'domains')) {
    throw fault(series, 'The series has a domain axis. Only scalar series are read.');
  }
  return header;
}

async function settleEvents(
  { gridStep, start }: ReadHeader,
  trace: Trace,
  zone: Zone | undefined,
  context: ReadContext,
): Promise<Trace> {
  const { head, points } = trace;
  if (points.times.length === 0) return trace;
  await settleClocks(
    { ...trace, stampAt: () => 'clock' },
    { timeZone: zone, dateOnly: 'start' },
    context,
  );
  if (!gridStep || !zone) return trace;

  const anchor =
    start === undefined
      ? points.times[0]
      : timeOf({ clock: start, offset: undefined }, zone, head.origin);
  const isOnGrid = onGrid(gridStep, anchor, zone);
  const stray = points.times.find((time) => !isOnGrid(time));
  if (stray === undefined) return trace;
  context.warn(
    `${describeSeries(head)} has an event at ${formatTime(stray)}, between two of its time steps. The events were kept, and the step was not.`,
  );
  return { head: { ...head, step: undefined }, points };
}
