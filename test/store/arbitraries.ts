import fc from 'fast-check';
import { isText } from '../../src/hydro/series/identity.ts';
import { PointsBuilder } from '../../src/hydro/series/points-builder.ts';
import { MAX_TIME, MIN_TIME } from '../../src/hydro/time/calendar.ts';

const text = fc.option(fc.string({ unit: 'binary', maxLength: 6 }).filter(isText), {
  nil: undefined,
});
const note = fc.record({ flagSource: text, comment: text });
const finite = fc.double({ noNaN: true, noDefaultInfinity: true });
const decimal = (decimals) => fc.integer().map((whole) => whole / 10 ** decimals);
const AWKWARD = [0, -0, 5e-324, 1.7976931348623157e308, 0.1 + 0.2, 2 ** 50, -(2 ** 53), 1e-15];

const anyValues = fc.constantFrom(
  finite,
  decimal(0),
  decimal(3),
  decimal(9),
  fc.constantFrom(...AWKWARD),
);

const anyTimes = fc.constantFrom(
  fc.integer({ min: MIN_TIME, max: MAX_TIME }),
  fc.integer({ min: -40, max: 40 }).map((step) => step * 600_000),
);

/** Points as plain objects in rising time: regular or wild, with few decimals or all. */
export const anyPoints = fc.tuple(anyTimes, anyValues, fc.boolean()).chain(([time, value, noted]) =>
  fc
    .uniqueArray(
      fc.record({
        time,
        value: fc.option(value, { nil: NaN }),
        flag: fc.oneof(fc.constant(0), fc.integer({ min: 0, max: 9 })),
        note: noted ? note : fc.constant({}),
      }),
      { selector: (point) => point.time, minLength: 1, maxLength: 70, size: 'max' },
    )
    .map((points) =>
      points.map(({ note, ...point }) => ({ ...point, ...note })).sort((a, b) => a.time - b.time),
    ),
);

export function columnsOf(points) {
  const builder = new PointsBuilder();
  for (const { time, value, flag, flagSource, comment } of points) {
    const hasNote = flagSource !== undefined || comment !== undefined;
    builder.add(time, value, flag, hasNote ? { flagSource, comment } : undefined);
  }
  return builder.asAdded();
}

export function objectsOf({ times, values, flags, notes }) {
  return Array.from(times, (time, i) => ({
    time,
    value: values[i],
    flag: flags[i],
    ...notes?.[i],
  }));
}
