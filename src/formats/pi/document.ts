import { DAY, HOUR } from '../../hydro/time/calendar.ts';
import { writableOffset } from '../../hydro/time/iso.ts';
import type { SeriesDocument } from '../writing.ts';
import { headerOf, propertiesOf, type Header, type Property } from './header.ts';
import { survey, type Survey } from './survey.ts';

/** What PI-XML and PI-JSON both say, so that their writers differ only in spelling. */
export interface PiDocument {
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
  readonly hasEvents: boolean;
  readonly blocks: Survey['blocks'];
}

export function piDocument(document: SeriesDocument): PiDocument {
  const offset = fixedOffset(document);
  const hours = offset / HOUR;
  return {
    offset,
    timeZone: Number.isInteger(hours) ? hours.toFixed(1) : String(hours),
    series: piSeries(document, offset),
  };
}

async function* piSeries(document: SeriesDocument, offset: number): AsyncGenerator<PiSeries> {
  for await (const series of document.series) {
    const found = await survey(series);
    yield {
      header: headerOf(series, found, document.window, offset),
      properties: propertiesOf(series, found),
      warnings: series.warnings,
      hasEvents: series.extent !== undefined,
      blocks: found.blocks,
    };
  }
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
