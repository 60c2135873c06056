import { DAY, HOUR } from '../../hydro/time/calendar.ts';
import { writableOffset } from '../../hydro/time/iso.ts';
import type { SeriesDocument, SeriesStream } from '../writing.ts';
import { headerOf, propertiesOf, statableLength, type Header, type Property } from './header.ts';
import type { Precision } from './precision.ts';
import { survey, type Blocks } from './survey.ts';
import { PI_VERSION } from './vocabulary.ts';

/** What PI-XML and PI-JSON both say, so that their writers differ only in spelling. */
export interface PiDocument extends Pick<SeriesDocument, 'flagCodes'> {
  readonly version: string;
  /** Added to every time. */
  readonly offset: number;
  /** The offset in decimal hours. */
  readonly timeZone: string;
  readonly series: AsyncIterable<PiSeries>;
}

export interface PiSeries {
  readonly header: Header;
  readonly properties: readonly Property[];
  readonly warnings: readonly string[];
  readonly precision: Precision;
  readonly blocks: Blocks;
}

/** The document that reads back as it is. */
export function piDocument(document: SeriesDocument): PiDocument {
  const zone = piZone(document);
  async function* series(): AsyncGenerator<PiSeries> {
    for await (const each of document.series) yield await piSeries(each, document, zone.offset);
  }
  return { version: PI_VERSION, ...zone, flagCodes: document.flagCodes, series: series() };
}

async function piSeries(
  series: SeriesStream,
  { window }: SeriesDocument,
  offset: number,
): Promise<PiSeries> {
  const found = await survey(series);
  const length = statableLength(series.step);
  const layout = {
    period: series.extent ?? window,
    // Some readers place values by position, so a skipped step would shift all after it.
    length: length && found.evenlySpacedBy(length) ? length : undefined,
    missVal: found.missVal,
    precision: 'exact',
  } as const;
  return {
    header: headerOf(series, layout, offset),
    properties: propertiesOf(series, layout),
    warnings: series.warnings,
    precision: layout.precision,
    blocks: found.blocks(),
  };
}

export function piZone(document: SeriesDocument): Pick<PiDocument, 'offset' | 'timeZone'> {
  const offset = fixedOffset(document);
  const hours = offset / HOUR;
  return { offset, timeZone: Number.isInteger(hours) ? hours.toFixed(1) : String(hours) };
}

/**
 * Most clients know only one offset per document. This is the least in the window's last year:
 * standard time, unless all of the window is in summer time.
 */
function fixedOffset({ zone, window }: SeriesDocument): number {
  if (!zone) return 0;
  const end = Math.min(window.to, Math.max(window.from, Date.now()));
  const times = Array.from({ length: 13 }, (_, i) => Math.max(window.from, end - i * 30 * DAY));
  return Math.min(...times.map((time) => writableOffset(time, zone)));
}
