import { defaultFlag } from './flags.ts';
import { pickPoints, type Note, type Points } from './points.ts';

/** Gathers points one by one, in any order, without an object for each. */
export class PointsBuilder {
  #times = new Float64Array(8);
  #values = new Float64Array(8);
  #flags = new Uint8Array(8);
  #notes: (Note | undefined)[] | undefined;
  #length = 0;

  get length(): number {
    return this.#length;
  }

  add(time: number, value: number, flag = defaultFlag(value), note?: Note): void {
    const at = this.#length++;
    if (at === this.#times.length) this.#grow();
    this.#times[at] = time;
    this.#values[at] = value;
    this.#flags[at] = flag;
    if (note) this.#notes ??= new Array<Note | undefined>(at).fill(undefined);
    this.#notes?.push(note);
  }

  /** The columns in the order of adding. Unless that was rising time, they need `sortPoints`. */
  asAdded(): Points {
    return {
      times: this.#times.subarray(0, this.#length),
      values: this.#values.subarray(0, this.#length),
      flags: this.#flags.subarray(0, this.#length),
      notes: this.#notes,
    };
  }

  #grow(): void {
    const capacity = this.#times.length * 2;
    this.#times = filled(new Float64Array(capacity), this.#times);
    this.#values = filled(new Float64Array(capacity), this.#values);
    this.#flags = filled(new Uint8Array(capacity), this.#flags);
  }
}

function filled<Column extends Float64Array | Uint8Array>(larger: Column, old: Column): Column {
  larger.set(old);
  return larger;
}

/**
 * Puts points in rising time. Of several at one time the last is kept, and `onRepeat` gets the
 * indexes of each such pair, so that a reader can object.
 */
export function sortPoints(
  points: Points,
  onRepeat?: (earlier: number, later: number) => void,
): Points {
  const { times } = points;
  if (isRising(times)) return points;
  const order = Uint32Array.from(times, (_, i) => i).sort((a, b) => times[a] - times[b] || a - b);
  const kept = order.filter((index, i) => {
    const repeated = i + 1 < order.length && times[order[i + 1]] === times[index];
    if (repeated) onRepeat?.(index, order[i + 1]);
    return !repeated;
  });
  return pickPoints(points, kept);
}

function isRising(times: Float64Array): boolean {
  for (let i = 1; i < times.length; i++) if (times[i] <= times[i - 1]) return false;
  return true;
}
