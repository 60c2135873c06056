import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Refusal } from '../../src/errors/refusals.ts';
import type { SeriesDraft } from '../../src/formats/reading.ts';
import { readerFor, writers } from '../../src/formats/registry.ts';
import { fileOf } from '../../src/formats/text/file.ts';
import { isText } from '../../src/hydro/series/identity.ts';
import { pointsOf } from '../../src/hydro/series/points.ts';
import { isTime } from '../../src/hydro/time/calendar.ts';
import { read } from './any-format.ts';
import { anySamples, anyZone, chunksOf, documentOf, streamOf, textOf } from './documents.ts';
import type { Sample } from './documents.ts';
import { faultsOf } from './reading.ts';

function essence(series: Sample | SeriesDraft) {
  const { location, parameter, qualifiers, source, issuedAt, ensemble, member } = series;
  const { times, values, flags, notes } = series.points!;
  return {
    identity: { location, parameter, qualifiers, source, issuedAt, ensemble, member },
    settings: [series.unit, series.interpolation, series.step],
    points: Array.from(times, (time, i) => [time, values[i], flags[i], notes?.[i]]),
  };
}

const hasPoints = ({ points }: Sample | SeriesDraft) => points!.times.length > 0;

describe.each(writers)('$name', (writer) => {
  test('reads back whatever is written', async () => {
    await fc.assert(
      fc.asyncProperty(anySamples, anyZone, async (samples, zone) => {
        fc.pre(samples.some(hasPoints));
        const { series } = await read(await textOf(writer.write(documentOf(samples, { zone }))));

        expect(series.filter(hasPoints).map(essence)).toEqual(
          samples.filter(hasPoints).map(essence),
        );
      }),
    );
  });

  test('reads a damaged document as sound series, or refuses it', async () => {
    const pieces = [
      '',
      '<',
      '>',
      '"',
      '&',
      '{',
      '[',
      ']',
      'null',
      '-',
      '9',
      '1e999',
      '\0',
      '\\u0000',
    ];
    const edit = fc.tuple(fc.nat(), fc.nat(12), fc.constantFrom(...pieces));
    const edits = fc.array(edit, { minLength: 1, maxLength: 2 });
    await fc.assert(
      fc.asyncProperty(anySamples, edits, async (samples, changes) => {
        let text = await textOf(writer.write(documentOf(samples)));
        for (const [where, length, piece] of changes) {
          const at = where % (text.length + 1);
          text = text.slice(0, at) + piece + text.slice(at + length);
        }
        const series = await read(text).then(
          (result) => result.series,
          (error) => (expect(error).toBeInstanceOf(Refusal), []),
        );

        for (const { times, values, flags, notes = [] } of series.map(({ points }) => points)) {
          expect(times.every((time, i) => isTime(time) && !(time <= times[i - 1]))).toBe(true);
          expect(values.some((value) => Math.abs(value) === Infinity)).toBe(false);
          expect(flags.every((flag) => flag <= 9)).toBe(true);
          expect(notes.every((note) => isText(`${note?.comment}${note?.flagSource}`))).toBe(true);
        }
      }),
    );
  });

  test.each([
    ['one huge block', 1, 20_000],
    ['many tiny series', 6000, 1],
  ])('hands out chunks of 64 to 256 kB for %s', async (_, seriesCount, pointCount) => {
    const times = Array.from({ length: pointCount }, (_, i) => i * 1000);
    const samples = Array.from({ length: seriesCount }, (_, i) => ({
      location: `station ${i}`,
      points: pointsOf(times, times),
    }));

    const chunks = await chunksOf(writer.write(documentOf(samples, { blockSize: pointCount })));

    const sizes = chunks.slice(0, -1).map(({ length }) => length / 1024);
    expect(sizes.length).toBeGreaterThan(1);
    expect(sizes.filter((size) => size < 64 || size > 256)).toEqual([]);
    expect(Buffer.concat(chunks).toString().split('1970-01-01').length).toBeGreaterThan(
      seriesCount * pointCount,
    );
  });

  test('passes on a failure instead of ending the document', async () => {
    const points = pointsOf([0], [1]);
    async function* blocks() {
      yield points;
      throw new Error('The database is gone.');
    }
    async function* series() {
      yield { ...streamOf({ points }), blocks };
    }

    await expect(textOf(writer.write(documentOf([], { series: series() })))).rejects.toThrow(
      'gone',
    );
  });
});

describe('a file is recognised by its content', () => {
  test.each([
    ['\ufeff <?xml version="1.0"?><!-- <html> --><pi:TimeSeries>', 'pi-xml'],
    ['<soap:Envelope><soap:Body><timeSeriesResponse>', 'waterml1'],
    ['<soap:Envelope><soap:Body><sos:GetObservationResponse>', 'waterml2'],
    ['<Export xmlns:w="http://www.opengis.net/waterml/2.0">', 'waterml2'],
    ['{"value":{"queryInfo":{},"timeSeries":[', 'usgs-json'],
    ['{"version":"1.34","timeSeries" : [', 'pi-json'],
    ['{"series":[{"location":"\\"timeSeries\\":[","parameter":"sourceInfo"', 'json'],
    ['time,level\n', 'csv'],
  ])('%s is %s', async (head, name) => {
    expect((await readerFor(fileOf(head))).name).toBe(name);
  });

  test.each([
    [' \n', 'empty'],
    ['<!DOCTYPE html><html>', 'HTML'],
    ['<HTML lang="en">', 'HTML'],
    ['<?xml version="1.0"?><!DOCTYPE TimeSeries [<!ENTITY a "b">]><TimeSeries/>', 'DOCTYPE'],
    ['<kml:Folder/>', 'the root "Folder"'],
    ['<?xml version="1.0"', 'no root'],
  ])('%j is refused as %s', async (head, cause) => {
    expect(await faultsOf(readerFor(fileOf(head)))).toContain(cause);
  });
});
