import { invalid, quote } from '../../errors/faults.ts';
import { MISSING, RELIABLE } from '../../hydro/series/flags.ts';
import { coversInterval, describeSeries } from '../../hydro/series/identity.ts';
import { PointsBuilder } from '../../hydro/series/points-builder.ts';
import type { Note } from '../../hydro/series/points.ts';
import { isTime } from '../../hydro/time/calendar.ts';
import {
  addDuration,
  formatDuration,
  parseStep,
  sameStep,
  type Duration,
} from '../../hydro/time/duration.ts';
import { fixedZone, UTC, type Zone } from '../../hydro/time/zone.ts';
import { converter } from '../../hydro/units/convert.ts';
import { noteOf } from '../drafts.ts';
import type { ReadContext, SeriesHead } from '../reading.ts';
import { timeOf } from '../xml/traces.ts';
import type { WatermlSeries } from './found.ts';
import type { Subject } from './observation-reader.ts';
import type { InterpolationType, PointMetadata } from './point-metadata.ts';
import type { Offset, StampedPoints } from './stamps.ts';
import type { SharedMetadata, Timeseries } from './timeseries.ts';

/** A point's own metadata laid over the default. */
interface Effective extends PointMetadata {
  readonly flagIfMissing: number;
  readonly note?: Note;
}

/** The points of a timeseries that have one interpolation type: as a rule, all of them. */
interface Part {
  readonly type: InterpolationType | undefined;
  readonly indexes: number[];
  readonly metadata: Effective[];
}

/** Makes a series of each part of a timeseries. */
export function seriesOf(
  source: Timeseries,
  subject: Subject,
  context: ReadContext,
): WatermlSeries[] {
  if (source.cumulative) context.warn('A running total was stored as it is, as instant values.');
  const { statistic } = subject;
  const parts = partsOf(
    source,
    source.cumulative ? { interpolation: 'instant' } : statistic,
    context,
  );
  if (parts.length === 0)
    parts.push({ type: statistic ?? source.defaults.at(0)?.type, indexes: [], metadata: [] });
  return parts.map((part) => {
    const interpolation = part.type?.interpolation;
    const length = coversInterval(interpolation ?? 'mean')
      ? lengthOf(part, source)
      : source.spacing;
    const step =
      subject.stated.step ?? statistic?.step ?? (length && parseStep(formatDuration(length)));
    const unit = source.defaults.at(0)?.unit ?? part.metadata.find((each) => each.unit)?.unit;
    return {
      ...subject,
      stated: { ...subject.stated, interpolation, step, unit },
      isEmpty: part.indexes.length === 0,
      stamped: (head, zone) => ({
        ...pointsOf(source, part, head, zone),
        leadOf: statistic?.lead ? () => statistic.lead : leadsOf(source, part, head, context),
      }),
    };
  });
}

function partsOf(
  source: Timeseries,
  forced: InterpolationType | undefined,
  context: ReadContext,
): Part[] {
  const { times, values } = source.builder.asAdded();
  const parts = new Map<string, Part>();
  const known = new Map<SharedMetadata, [Effective, Part]>();
  const classify = (shared: SharedMetadata): [Effective, Part] => {
    const effective = effectiveOf(shared, source);
    const type = forced ?? effective.type;
    const key = `${type?.interpolation ?? ''}${type?.datedAtStart ? ' at start' : ''}`;
    const part = parts.get(key) ?? { type, indexes: [], metadata: [] };
    parts.set(key, part);
    known.set(shared, [effective, part]);
    return [effective, part];
  };
  source.metadata.forEach((shared, i) => {
    if (Number.isNaN(times[i]) && !source.equidistant) {
      if (!Number.isNaN(values[i])) throw withoutTime(source, i, values[i]);
      context.warn('A point with neither a time nor a value was skipped.');
      return;
    }
    const [effective, part] = known.get(shared) ?? classify(shared);
    part.indexes.push(i);
    part.metadata.push(effective);
  });
  return [...parts.values()];
}

function effectiveOf({ own, defaults }: SharedMetadata, source: Timeseries): Effective {
  const all = { ...source.defaults.at(defaults), ...own };
  return { ...all, flagIfMissing: own.flag ?? MISSING, note: noteOf(all.flagSource, all.comment) };
}

function withoutTime({ origin }: Timeseries, index: number, value: number): Error {
  const message = `Point ${index + 1} has the value ${value} but no time, and its series has no baseTime and spacing.`;
  return invalid({ ...origin, message });
}

/** The length of the intervals, if they all have the same. */
function lengthOf({ metadata }: Part, { spacing }: Timeseries): Duration | undefined {
  const first = metadata.at(0)?.duration ?? spacing;
  const isCommon = ({ duration = spacing }: Effective): boolean =>
    duration !== undefined && first !== undefined && sameStep(duration, first);
  return metadata.every(isCommon) ? first : undefined;
}

function leadsOf(
  source: Timeseries,
  part: Part,
  head: SeriesHead,
  context: ReadContext,
): StampedPoints['leadOf'] {
  if (!part.type?.datedAtStart) return undefined;
  context.warn(
    `${describeSeries(head)} is dated at the start of each interval. Its points were moved to the end.`,
  );
  return (i) => part.metadata[i].duration ?? source.spacing ?? head.step;
}

function pointsOf(
  source: Timeseries,
  part: Part,
  head: SeriesHead,
  zone: Zone | undefined,
): StampedPoints {
  const { times, values } = source.builder.asAdded();
  const slotAt = slotsOf(source, zone);
  const builder = new PointsBuilder();
  const offsets = part.indexes.map((index, i): Offset => {
    const { flag = RELIABLE, flagIfMissing, note, unit } = part.metadata[i];
    const slot = Number.isNaN(times[index]) ? slotAt?.(index) : undefined;
    const value = inSeriesUnit(values[index], unit, head);
    builder.add(
      slot?.clock ?? times[index],
      value,
      Number.isNaN(value) ? flagIfMissing : flag,
      note,
    );
    return slot?.offset ?? source.offsets[index];
  });
  return { points: builder.asAdded(), offsets };
}

/** The times of an equidistant series. Months and days count in the zone of its base time. */
function slotsOf(
  { equidistant, origin }: Timeseries,
  zone: Zone | undefined,
): ((index: number) => { clock: number; offset: Offset }) | undefined {
  if (!equidistant) return undefined;
  const { baseTime, spacing } = equidistant;
  const base = timeOf(baseTime, zone, origin);
  const calendar = baseTime.offset === undefined ? (zone ?? UTC) : fixedZone(baseTime.offset);
  // A point that is then moved by a day or a month must still follow the zone.
  const staysClock = baseTime.offset === undefined && spacing.milliseconds === 0;
  return (index) => {
    const time = addDuration(base, spacing, index, calendar);
    if (!isTime(time))
      throw invalid({ ...origin, message: `Point ${index + 1} is after the year 9999.` });
    const { offset } = calendar.spanAt(time);
    return { clock: time + offset, offset: staysClock ? 'clock' : offset };
  };
}

function inSeriesUnit(value: number, unit: string | undefined, head: SeriesHead): number {
  if (unit === undefined || head.unit === undefined || unit === head.unit) return value;
  if (Number.isNaN(value)) return value;
  const converted = converter(unit, head.unit)?.(Float64Array.of(value))[0];
  if (converted !== undefined && Number.isFinite(converted)) return converted;
  throw invalid({
    ...head.origin,
    message: `${describeSeries(head)} is in ${quote(head.unit)}, and its value of ${value} ${quote(unit)} cannot be converted to that.`,
  });
}
