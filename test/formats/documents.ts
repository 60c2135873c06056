import fc from 'fast-check';
import type { Output, SeriesDocument, SeriesStream } from '../../src/formats/writing.ts';
import { Interpolation, isId, isText, qualifierSet } from '../../src/hydro/series/identity.ts';
import { extentOf, NO_POINTS, slicePoints, type Points } from '../../src/hydro/series/points.ts';
import { DAY, HOUR, MAX_TIME, MIN_TIME } from '../../src/hydro/time/calendar.ts';
import { parseStep } from '../../src/hydro/time/duration.ts';
import { ALL_TIME } from '../../src/hydro/time/window.ts';
import { parseZone } from '../../src/hydro/time/zone.ts';

/** A series with its points in memory; what is left out is that of a level at "alder". */
export type Sample = Partial<Omit<SeriesStream, 'blocks' | 'extent'>> & { points?: Points };

export function streamOf({ points = NO_POINTS, ...head }: Sample, blockSize = 3): SeriesStream {
  return {
    location: 'alder',
    parameter: 'level',
    qualifiers: [],
    place: { id: head.location ?? 'alder' },
    interpolation: 'instant',
    warnings: [],
    ...head,
    extent: extentOf(points),
    async *blocks() {
      for (let at = 0; at < points.times.length; at += blockSize) {
        yield slicePoints(points, at, at + blockSize);
      }
    },
  };
}

export function documentOf(
  samples: readonly Sample[],
  { blockSize, ...rest }: Partial<SeriesDocument> & { blockSize?: number } = {},
): SeriesDocument {
  const streams = samples.map((sample) => streamOf(sample, blockSize));
  return {
    places: [...new Map(streams.map(({ place }) => [place.id, place])).values()],
    series: (async function* () {
      yield* streams;
    })(),
    window: ALL_TIME,
    ...rest,
  };
}

export async function chunksOf(output: Output): Promise<Uint8Array[]> {
  const chunks: Uint8Array[] = [];
  for await (const chunk of output) chunks.push(chunk);
  return chunks;
}

export async function textOf(output: Output): Promise<string> {
  return Buffer.concat(await chunksOf(output)).toString();
}

const ODD_IDS = [
  ...['01646500', 'Đắk Drinh <A&B>', 'a,b', '50%', 'http://example.org/a?b=1&c#d', 'a[1]', '1:2'],
  ...['#f1', ' padded ', '=1+1', "'-x", 'a;b\\', 'a@b', '"', 'default', '007', ']]>', 'NaN'],
  ...['__proto__', 'a%20b', '😀'.repeat(100), 'x'.repeat(256), ' '],
];
const punctuation = fc.constantFrom(...'ab1 :/?#[]@%2F.;,\\\'"<&=+-_é');

export const anyId = fc
  .oneof(
    fc.constantFrom(...ODD_IDS),
    fc.string({ unit: punctuation, minLength: 1 }),
    fc.string({ unit: 'binary', minLength: 1 }),
  )
  .filter(isId);

const anyText = fc
  .oneof(anyId, fc.string({ unit: fc.constantFrom(...'a \t\r\n"<,'), minLength: 1 }))
  .filter(isText);

const maybe = <T>(value: fc.Arbitrary<T>) => fc.option(value, { nil: undefined, freq: 2 });

const anyValue = fc.oneof(
  fc.double({ noDefaultInfinity: true }),
  fc.integer().map((thousandths) => thousandths / 1000),
  fc.constantFrom(NaN, -0, -999, -9999),
);

const anyNote = fc
  .record({ flagSource: maybe(anyText), comment: maybe(anyText) })
  .map((note) => (note.flagSource || note.comment ? note : undefined));

const anyStart = fc.oneof(
  fc.integer({ min: MIN_TIME + DAY, max: MAX_TIME - 20 * DAY }),
  // The hours before summer time ends in Europe.
  fc.constant(Date.UTC(2024, 9, 26, 22)),
);

const anyPoints: fc.Arbitrary<Points> = fc
  .tuple(
    anyStart,
    fc.constantFrom(1, 1500, HOUR, DAY),
    fc.array(fc.tuple(anyValue, fc.nat(9), maybe(anyNote), fc.nat(9)), { maxLength: 8 }),
  )
  .map(([start, gap, rows]) => {
    let time = start;
    return {
      times: Float64Array.from(rows, ([, , , dice]) => (time += dice === 0 ? 2 * gap : gap)),
      values: Float64Array.from(rows, ([value]) => value),
      flags: Uint8Array.from(rows, ([, flag]) => flag),
      notes: rows.map(([, , note]) => note),
    };
  });

const anySample: fc.Arbitrary<Sample> = fc
  .record({
    place: fc.record({
      id: anyId,
      name: maybe(anyText),
      latitude: maybe(fc.double({ min: -90, max: 90, noNaN: true })),
      longitude: maybe(fc.double({ min: -180, max: 180, noNaN: true })),
      elevation: maybe(fc.integer()),
    }),
    parameter: anyId,
    parameterName: maybe(anyText),
    qualifiers: fc.array(anyId, { maxLength: 3 }).map(qualifierSet),
    source: maybe(anyId),
    forecast: maybe(
      fc
        .record({
          issuedAt: anyStart,
          ensemble: maybe(anyId),
          member: maybe(fc.oneof(anyId, fc.nat().map(String))),
        })
        .filter(({ ensemble, member }) => member !== undefined || ensemble === undefined),
    ),
    unit: maybe(fc.oneof(fc.constantFrom('m', 'm3/s', 'deg C', 'a:b', '-', '%'), anyId)),
    interpolation: fc.constantFrom(...Interpolation.options),
    step: maybe(fc.constantFrom('PT1H', 'P1D', 'PT24H', 'P1M', 'PT1.5S', 'P7D').map(parseStep)),
    warnings: fc.array(anyText, { maxLength: 2 }),
    points: anyPoints,
  })
  .map(({ forecast, ...sample }) => ({ ...sample, ...forecast, location: sample.place.id }));

export const anySamples = fc.uniqueArray(anySample, {
  maxLength: 3,
  selector: ({ location }) => location,
});

export const anyZone = maybe(
  fc
    .constantFrom('Europe/Lisbon', 'Asia/Kathmandu', 'America/St_Johns', '-08:00', '+00:20')
    .map((name) => parseZone(name)!),
);
