import { invalid } from '../../errors/faults.ts';
import { describeSeries } from '../../hydro/series/identity.ts';
import { SECOND } from '../../hydro/time/calendar.ts';
import { formatTime } from '../../hydro/time/iso.ts';
import { ALL_TIME, overlap } from '../../hydro/time/window.ts';
import { numberText } from '../output/numbers.ts';
import type { SeriesDocument, SeriesStream } from '../writing.ts';
import { piZone, type PiDocument, type PiSeries } from './document.ts';
import { headerOf, isIndex, type HeaderField } from './header.ts';
import { dateAndTime, type Precision } from './precision.ts';
import { changed, eventsOf, thinned, type EventWishes } from './served-events.ts';
import { statisticsFields, statisticsOf } from './statistics.ts';
import { survey, type Survey } from './survey.ts';
import { eventsAt, has, headerAt } from './versions.ts';
import { NO_MODULE } from './vocabulary.ts';

/** What a client of the PI REST service may ask of a document, by that service's names. */
export interface Wishes extends EventWishes {
  readonly documentVersion: string;
  readonly omitEmptyTimeSeries?: boolean;
  readonly onlyHeaders?: boolean;
  readonly showStatistics?: boolean;
  readonly showThresholds?: boolean;
  readonly showEnsembleMemberIds?: boolean;
  readonly useMilliseconds?: boolean;
  /** The number of a member that has a name. */
  readonly indexOf: (ensemble: string | undefined, member: string) => Promise<number>;
}

/** The document as Delft-FEWS would serve it. It has no properties, which a client takes for events. */
export function servedDocument(document: SeriesDocument, wishes: Wishes): PiDocument {
  const zone = piZone(document);
  async function* series(): AsyncGenerator<PiSeries> {
    for await (const each of document.series) {
      const served = await servedSeries(each, wishes, zone.offset);
      if (served) yield served;
    }
  }
  const { flagCodes } = document;
  return { version: wishes.documentVersion, ...zone, flagCodes, series: series() };
}

async function servedSeries(
  series: SeriesStream,
  wishes: Wishes,
  offset: number,
): Promise<PiSeries | undefined> {
  const { documentVersion: version, window = ALL_TIME, omitEmptyTimeSeries } = wishes;
  const found = await survey(series);
  const all = eventsOf(series, found, wishes);
  const isCounted = [wishes.showStatistics, omitEmptyTimeSeries].includes(true);
  const statistics = isCounted ? await statisticsOf(all.blocks()) : undefined;
  if (omitEmptyTimeSeries && !(statistics && overlap(statistics, window))) return undefined;

  const { period = window, length, warning, blocks } = await thinned(all, wishes);
  const precision = precisionOf(series, found, wishes);
  const layout = { period, length, missVal: found.missVal, precision };
  // Filled steps are events too, whose times the zone must be able to state.
  const header = headerOf(length ? { ...series, extent: period } : series, layout, offset);
  const dateOf = (time: number): HeaderField => dateAndTime(time + offset, precision);
  return {
    header: headerAt(version, {
      ...header,
      moduleInstanceId: header.moduleInstanceId ?? NO_MODULE,
      ...(await memberFields(series, wishes)),
      thresholds: wishes.showThresholds ? thresholdsOf(series) : undefined,
      ...(wishes.showStatistics && statistics && statisticsFields(statistics, dateOf)),
    }),
    properties: [],
    warnings: warning === undefined ? series.warnings : [...series.warnings, warning],
    precision,
    blocks: wishes.onlyHeaders ? [] : changed(blocks(), (points) => eventsAt(version, points)),
  };
}

/** Milliseconds are kept unasked where times would become one, or a forecast lose its name. */
function precisionOf(series: SeriesStream, { crowded }: Survey, wishes: Wishes): Precision {
  const { documentVersion: version, useMilliseconds, onlyHeaders } = wishes;
  if (has(version, 'milliseconds')) {
    if (useMilliseconds) return 'milliseconds';
    return crowded === undefined && (series.issuedAt ?? 0) % SECOND === 0 ? 'seconds' : 'exact';
  }
  if (crowded === undefined || onlyHeaders) return 'seconds';
  throw invalid({
    path: 'documentVersion',
    message: `${describeSeries(series)} has two points in the second of ${formatTime(crowded)}, and version ${version} has no milliseconds. Ask for a later version.`,
  });
}

async function memberFields(
  { ensemble, member }: SeriesStream,
  { documentVersion, showEnsembleMemberIds, indexOf }: Wishes,
): Promise<Record<string, HeaderField>> {
  if (member === undefined) return {};
  if (showEnsembleMemberIds && has(documentVersion, 'ensembleMemberId')) {
    return { ensembleMemberIndex: undefined, ensembleMemberId: member };
  }
  const index = isIndex(member) ? member : String(await indexOf(ensemble, member));
  return { ensembleMemberIndex: index, ensembleMemberId: undefined };
}

function thresholdsOf({ thresholds = [] }: SeriesStream): HeaderField {
  if (thresholds.length === 0) return undefined;
  return thresholds.map(({ name, value }) => ({ id: name, name, value: numberText(value) }));
}
