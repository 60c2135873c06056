import { UNRELIABLE } from '../../hydro/series/flags.ts';
import { PointsBuilder } from '../../hydro/series/points-builder.ts';
import type { Duration } from '../../hydro/time/duration.ts';
import type { Timestamp } from '../../hydro/time/iso.ts';
import type { Origin, ReadContext } from '../reading.ts';
import {
  attribute,
  child,
  descendant,
  fault,
  filled,
  originOf,
  type Element,
} from '../xml/elements.ts';
import type { ValueReader } from '../xml/values.ts';
import { lengthIn, readPointMetadata, type PointMetadata } from './point-metadata.ts';
import { offsetOf, readStamp, type Offset } from './stamps.ts';

/** What the points that share it state, and which of the series' defaults came last before them. */
export interface SharedMetadata {
  readonly own: PointMetadata;
  readonly defaults: number;
}

/** A `MeasurementTimeseries` as its file has it, in whatever order its parts came. */
export class Timeseries {
  /** Clocks and values. The clock of a point without a time is NaN. */
  readonly builder = new PointsBuilder();
  readonly offsets: Offset[] = [];
  readonly metadata: SharedMetadata[] = [];
  /** Each includes those before it. */
  readonly defaults: PointMetadata[] = [];
  readonly origin: Origin;
  equidistant: { baseTime: Timestamp; spacing: Duration } | undefined;
  spacing: Duration | undefined;
  cumulative = false;
  readonly #shared = new Map<string, SharedMetadata>();

  constructor(origin: Origin) {
    this.origin = origin;
  }

  add(stamp: Timestamp | undefined, value: number, own?: PointMetadata): void {
    this.builder.add(stamp?.clock ?? NaN, value);
    this.offsets.push(stamp ? offsetOf(stamp) : 'clock');
    const key = own ? JSON.stringify(own) : '';
    let shared = this.#shared.get(key);
    if (!shared) {
      shared = { own: own ?? {}, defaults: Math.max(0, this.defaults.length - 1) };
      this.#shared.set(key, shared);
    }
    this.metadata.push(shared);
  }

  addDefaults(metadata: PointMetadata): void {
    this.defaults.push({ ...this.defaults.at(-1), ...metadata });
    this.#shared.clear();
  }

  /** Reads what is left of the element once its points and defaults are used up. */
  describe(element: Element): void {
    const stray = descendant(element, 'MeasurementTVP');
    if (stray) throw fault(stray, 'A MeasurementTVP must be in a point of its timeseries.');
    const base = descendant(element, 'baseTime');
    const spacing = lengthIn(descendant(element, 'spacing'));
    this.spacing = spacing;
    if (spacing && base && filled(base.text)) {
      this.equidistant = { baseTime: readStamp(base.text, originOf(base)), spacing };
    }
    this.cumulative = /^(true|1)$/.test(descendant(element, 'cumulative')?.text.trim() ?? '');
  }
}

export function addPoint(
  series: Timeseries,
  point: Element,
  readValue: ValueReader,
  context: ReadContext,
): void {
  const isBare = point.children.length === 0 || child(point, 'time') !== undefined;
  for (const pair of isBare ? [point] : point.children) {
    if (pair !== point && pair.name !== 'MeasurementTVP') {
      throw fault(pair, 'A point must hold a MeasurementTVP.');
    }
    const [time, value, holder] = [
      child(pair, 'time'),
      child(pair, 'value'),
      child(pair, 'metadata'),
    ];
    const stamp = time && filled(time.text) ? readStamp(time.text, originOf(time)) : undefined;
    const number = value ? measured(value, readValue) : NaN;
    const stated = holder && readPointMetadata(holder, context);
    const own = holder && !Number.isNaN(number) ? unlessDisowned(stated, holder, context) : stated;
    const unit = filled(value?.attributes.uom);
    series.add(stamp, number, unit ? { ...own, unit } : own);
  }
}

/** A number beside a reason for having none is a placeholder or a limit, not a measurement. */
function unlessDisowned(
  stated: PointMetadata | undefined,
  holder: Element,
  context: ReadContext,
): PointMetadata | undefined {
  const reason = descendant(holder, 'nilReason') ?? descendant(holder, 'censoredReason');
  if (!reason || !filled(attribute(reason, 'href'))) return stated;
  context.warn(`A value that has a ${reason.name} was flagged as unreliable.`);
  return { ...stated, flag: Math.max(stated?.flag ?? UNRELIABLE, UNRELIABLE) };
}

/** The number in a `value` or a `result`. */
export function measured(element: Element, readValue: ValueReader): number {
  if (element.children.length > 0) throw fault(element, 'A value must be a plain number.');
  const nil = attribute(element, 'nil');
  return nil === 'true' || nil === '1' ? NaN : readValue(element.text, element);
}
