import { PointsBuilder } from '../../hydro/series/points-builder.ts';
import type { Points } from '../../hydro/series/points.ts';
import { MISSING } from '../../hydro/series/flags.ts';
import { parseOffset, parseZone } from '../../hydro/time/zone.ts';
import type { StatedSeries } from '../drafts.ts';
import type { InputFile, ReadContext, Reader, SeriesDraft } from '../reading.ts';
import {
  child,
  childrenNamed,
  fault,
  field,
  filled,
  originOf,
  type Element,
  type Visitor,
} from '../xml/elements.ts';
import { visitJson } from '../xml/json-elements.ts';
import { rootName, visitXml } from '../xml/sax.ts';
import { warningOnce } from '../xml/traces.ts';
import { coordinates, parseDecimal, usableName, valueReader } from '../xml/values.ts';
import { worstFlag } from './flag-codes.ts';
import { watermlDrafts, type WatermlSeries } from './found.ts';
import { offsetOf, readStamp, type Offset } from './stamps.ts';
import { usgsMethod, usgsStatistic } from './usgs.ts';

export const waterml1Reader: Reader = {
  name: 'waterml1',
  recognises: (head) => rootName(head) !== undefined && /<(\w+:)?timeSeriesResponse\b/.test(head),
  read: (file, context) => readWaterml1(visitXml, file, warningOnce(context)),
};

export const usgsJsonReader: Reader = {
  name: 'usgs-json',
  recognises: (head) => head.startsWith('{') && /"(queryInfo|sourceInfo)"\s*:/.test(head),
  read: (file, context) => readWaterml1(visitJson, file, warningOnce(context)),
};

async function readWaterml1(
  visit: typeof visitXml,
  file: InputFile,
  context: ReadContext,
): Promise<SeriesDraft[]> {
  const all: WatermlSeries[] = [];
  await visit(file, context, seriesCollector(all, context));
  return watermlDrafts(all, context);
}

/** The points of one `values` element. */
interface Block {
  readonly builder: PointsBuilder;
  readonly offsets: Offset[];
}

const emptyBlock = (): Block => ({ builder: new PointsBuilder(), offsets: [] });

function seriesCollector(all: WatermlSeries[], context: ReadContext): Visitor {
  const readValue = valueReader(context.options);
  const blocks = new Map<Element, Block>();
  return (element) => {
    const { name, parent } = element;
    if (name === 'value' && parent?.name === 'values') {
      if (element.children.some((each) => each.name === 'value')) {
        throw fault(element, 'A point must hold one value.');
      }
      const { dateTime = '', timeOffset = '' } = element.attributes;
      const stamp = readStamp(dateTime, originOf(element));
      const block = blocks.get(parent) ?? emptyBlock();
      blocks.set(parent, block);
      block.builder.add(
        stamp.clock,
        readValue(contentOf(element), element),
        context.flags && worstFlag(codesOf(element), context),
      );
      block.offsets.push(stamp.offset ?? parseOffset(timeOffset) ?? offsetOf(stamp));
      return 'used';
    }
    if (name !== 'timeSeries') return 'kept';
    for (const series of seriesIn(element, blocks, context)) all.push(series);
    blocks.clear();
    return 'used';
  };
}

/** The qualifiers are one attribute in XML, and a list in JSON. */
function codesOf(point: Element): string[] {
  const listed = childrenNamed(point, 'qualifiers').map(({ text }) => text);
  return [...listed, ...(point.attributes.qualifiers?.split(/[\s,]+/) ?? [])];
}

/** In JSON, the text of an element that has attributes is its member `value`. */
function contentOf(element: Element | undefined): string | undefined {
  return filled(element?.attributes.value ?? element?.text);
}

/** Each `values` element is a series of its own. */
function seriesIn(
  timeSeries: Element,
  blocks: ReadonlyMap<Element, Block>,
  context: ReadContext,
): WatermlSeries[] {
  const site = child(timeSeries, 'sourceInfo');
  const variable = child(timeSeries, 'variable');
  const identity = identityOf(site, variable);
  const code = statisticCode(variable);
  const { lead, ...statistic } =
    code === undefined ? { lead: undefined } : usgsStatistic(code, context);
  const zone = parseZone(field(child(site, 'timeZoneInfo', 'defaultTimeZone'), 'zoneOffset') ?? '');
  const noData = parseDecimal(field(variable, 'noDataValue'));

  return childrenNamed(timeSeries, 'values').map((values, i) => {
    const { builder, offsets } = blocks.get(values) ?? emptyBlock();
    const method = child(values, 'method');
    const methodId = filled(field(method, 'methodID') ?? field(method, 'methodCode'));
    const points = withoutNoData(builder.asAdded(), noData);
    return {
      stated: { ...identity, ...statistic, origin: originOf(values) },
      zone,
      method: usgsMethod(methodId ?? String(i + 1), code),
      isEmpty: offsets.length === 0,
      stamped: () => ({ points, offsets, leadOf: lead && (() => lead) }),
    };
  });
}

function identityOf(
  site: Element | undefined,
  variable: Element | undefined,
): Partial<StatedSeries> {
  const position = child(site, 'geoLocation', 'geogLocation');
  const unit = child(variable, 'unit');
  return {
    location: contentOf(child(site, 'siteCode')),
    parameter: contentOf(child(variable, 'variableCode')),
    unit: filled(field(unit, 'unitAbbreviation')) ?? filled(field(unit, 'unitCode')),
    place: {
      name: usableName(field(site, 'siteName')),
      ...coordinates(field(position, 'latitude'), field(position, 'longitude')),
    },
    parameterName: usableName(
      field(variable, 'variableDescription') ?? field(variable, 'variableName'),
    ),
  };
}

function statisticCode(variable: Element | undefined): string | undefined {
  const options = childrenNamed(child(variable, 'options'), 'option');
  return options
    .filter(({ attributes }) => (attributes.name ?? 'Statistic') === 'Statistic')
    .map(({ attributes }) => filled(attributes.optionCode))
    .at(0);
}

function withoutNoData(points: Points, noData: number | undefined): Points {
  const { values, flags } = points;
  for (let i = 0; i < values.length; i++) {
    if (values[i] === noData) [values[i], flags[i]] = [NaN, MISSING];
  }
  return points;
}
