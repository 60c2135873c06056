import { DAY, HOUR } from '../../hydro/time/calendar.ts';

export type Random = () => number;

/** Numbers in (0, 1) from the Park-Miller generator, the same for the same seed. */
export function seededRandom(seed: number): Random {
  const modulus = 2 ** 31 - 1;
  let state = seed;
  return () => (state = (state * 48_271) % modulus) / modulus;
}

/** A standard normal number, by the Box-Muller transform. */
export function normal(random: Random): number {
  return Math.sqrt(-2 * Math.log(random())) * Math.cos(2 * Math.PI * random());
}

/** 1 in late January and 0 in late July. */
export function wetness(time: number): number {
  return (1 + Math.cos((2 * Math.PI * (time - 25 * DAY)) / (365.25 * DAY))) / 2;
}

export interface Weather {
  readonly step: number;
  readonly random: Random;
  /** When the one great storm begins. */
  readonly floodAt: number;
}

/**
 * A river's flow in m3/s, to be asked for step by step. Storms fall more often in winter, and
 * drain through two quick stores and a slow one.
 */
export function river({ step, random, floodAt }: Weather): (time: number) => number {
  let [rain, hillside, channel, ground] = [0, 0, 0, 0];
  const towards = (flow: number, feed: number, delay: number): number =>
    flow + ((feed - flow) * step) / delay;
  return (time) => {
    if (random() < ((0.02 + 0.16 * wetness(time)) * step) / DAY) rain -= 45 * Math.log(random());
    if (time >= floodAt && time < floodAt + 20 * HOUR) rain = 420;
    rain = towards(rain, 0, 9 * HOUR);
    hillside = towards(hillside, rain, 7 * HOUR);
    channel = towards(channel, hillside, 7 * HOUR);
    ground = towards(ground, channel, 12 * DAY);
    return 2.5 + 6 * wetness(time) + channel + ground;
  };
}
