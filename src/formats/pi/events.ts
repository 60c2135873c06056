import { quote } from '../../errors/faults.ts';
import { defaultFlag, MISSING, RELIABLE, UNRELIABLE } from '../../hydro/series/flags.ts';
import { isText } from '../../hydro/series/identity.ts';
import { PointsBuilder } from '../../hydro/series/points-builder.ts';
import type { Note, Points } from '../../hydro/series/points.ts';
import { noteOf } from '../drafts.ts';
import type { ReadContext } from '../reading.ts';
import { child, fault, filled, type Element } from '../xml/elements.ts';
import { valueReader } from '../xml/values.ts';
import { clockReader } from './dates.ts';

const NO_FLAG = 255;

/** Flags that Delft-FEWS has beyond 9, and the nearest in meaning. */
const RARE_FLAGS = new Map([
  [10, MISSING],
  [11, RELIABLE],
  [12, UNRELIABLE],
  [13, MISSING],
  [14, RELIABLE],
]);

export interface EventReader {
  add(event: Element): void;
  /** The events since the last call, as clocks in the file's order. */
  take(missVal: number): Points;
}

/** `missVal` comes last because a header need not come first. */
export function eventReader(context: ReadContext): EventReader {
  const readClock = clockReader();
  const readValue = valueReader(context.options);
  let builder = new PointsBuilder();
  return {
    add(event) {
      if (filled(event.text) ?? child(event, 'value')) {
        throw fault(event, 'The event holds more than one value. Only scalar series are read.');
      }
      const value = readValue(event.attributes.value, event);
      builder.add(readClock(event), value, flagOf(event, context), noteIn(event));
    },
    take(missVal) {
      const points = builder.asAdded();
      const { values, flags } = points;
      for (let i = 0; i < values.length; i++) {
        if (values[i] === missVal) values[i] = NaN;
        if (flags[i] === NO_FLAG) flags[i] = defaultFlag(values[i]);
      }
      builder = new PointsBuilder();
      return points;
    },
  };
}

function flagOf(event: Element, context: ReadContext): number {
  const text = filled(event.attributes.flag);
  if (text === undefined) return NO_FLAG;
  const flag = context.flags?.get(text) ?? (/^\d+$/.test(text) ? Number(text) : NaN);
  if (flag <= MISSING) return flag;
  const nearest = RARE_FLAGS.get(flag);
  if (nearest === undefined) {
    throw fault(
      event,
      `The flag ${quote(text)} is not a PI flag. Use 0 to 9, or list it in a mapping.`,
    );
  }
  context.warn(`The flag ${flag} was read as ${nearest}.`);
  return nearest;
}

function noteIn(event: Element): Note | undefined {
  const { flagSource = '', comment = '' } = event.attributes;
  const note = noteOf(flagSource, comment);
  if (!note || (isText(flagSource) && isText(comment))) return note;
  throw fault(event, 'A comment or flagSource must not hold control characters.');
}
