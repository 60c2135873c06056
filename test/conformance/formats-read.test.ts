import { basename } from 'node:path';
import { describe, expect, test } from 'vitest';
import type { SeriesDraft } from '../../src/formats/reading.ts';
import { readerFor, writers } from '../../src/formats/registry.ts';
import { fileOf } from '../../src/formats/text/file.ts';
import { formatTime } from '../../src/hydro/time/iso.ts';
import { read, rowsOf } from '../formats/any-format.ts';
import { documentOf, textOf } from '../formats/documents.ts';
import { contextOf, faultsOf } from '../formats/reading.ts';
import { referenceBytes, referenceJson } from './reference.ts';

async function readCase(folder: string, { file, options, with: parts = [] }) {
  const [main, ...others] = [file, ...parts].map((name) =>
    fileOf(referenceBytes(folder, name), basename(name)),
  );
  return (await readerFor(main)).read(main, contextOf(options).context, others);
}

function summaryOf({ points: { times, values, flags }, ...draft }: SeriesDraft) {
  const present = [...values.keys()].filter((i) => !Number.isNaN(values[i]));
  const point = (i?: number) =>
    i === undefined ? null : { time: formatTime(times[i]), value: values[i] };
  const counts: Record<number, number> = {};
  for (const i of present) if (flags[i] !== 0) counts[flags[i]] = (counts[flags[i]] ?? 0) + 1;
  return {
    location: draft.location,
    parameter: draft.parameter,
    qualifiers: draft.qualifiers,
    source: draft.source,
    issuedAt: draft.issuedAt === undefined ? undefined : formatTime(draft.issuedAt),
    ensemble: draft.ensemble,
    member: draft.member,
    unit: draft.unit ?? null,
    interpolation: draft.interpolation,
    points: times.length,
    missing: times.length - present.length,
    first: point(present.at(0)),
    last: point(present.at(-1)),
    sum: present.reduce((sum, i) => sum + values[i], 0),
    flags: counts,
  };
}

/** The WaterML cases state neither flags nor qualifiers. */
const SETS = [
  ['ogc/samples', { flags: expect.anything(), qualifiers: expect.anything() }],
  ['fews', { flags: {} }],
] as const;

describe.each(SETS)('%s', (folder, unstated) => {
  const cases = referenceJson(folder, 'expected.json');
  const accepted = cases.filter(({ refusal }) => !refusal);

  test.each(accepted)('$file is read right with $options', async (each) => {
    const found = (await readCase(folder, each)).map(summaryOf);

    expect(found).toEqual(
      each.series.map((series) => ({ ...unstated, ...series, sum: expect.any(Number) })),
    );
    each.series.forEach(({ sum }, i) => {
      expect(Math.abs(found[i].sum - sum)).toBeLessThanOrEqual(1e-9 * Math.abs(sum));
    });
  });

  test.each(cases.filter(({ refusal }) => refusal))('$file is refused: $refusal', async (each) => {
    expect(await faultsOf(readCase(folder, each))).toContain(each.refusal);
  });

  const withPoints = accepted.filter(({ series }) => series.some(({ points }) => points > 0));

  test.each(withPoints)('$file reads the same after export in every format', async (each) => {
    const drafts = (await readCase(folder, each)).filter(({ points }) => points.times.length > 0);
    // The maximum and the minimum of one parameter get a qualifier before they are stored.
    const samples = drafts.map((draft, i) => ({
      ...draft,
      qualifiers: [...draft.qualifiers, `~${i}`],
      place: { id: draft.location },
    }));

    for (const writer of writers) {
      const { series } = await read(await textOf(writer.write(documentOf(samples))));
      expect(series.map(summaryOf), writer.name).toEqual(samples.map(summaryOf));
    }
  });
});

test('two sensors of one lake level get a qualifier each', async () => {
  const { series } = await read(referenceBytes('ogc/samples/usgs-waterml11-two-methods.xml'));

  expect(series.map(({ qualifiers }) => qualifiers)).toEqual([['method=1'], ['method=20']]);
});

test('the model InsertObservation requests are read', async () => {
  const single = await read(referenceBytes('ogc/model/requests/insert-measurement.xml'));
  const many = await read(referenceBytes('ogc/model/requests/insert-timeseries.xml'));

  expect([...single.series, ...many.series]).toMatchObject([
    { location: 'alder', parameter: 'level', qualifiers: [], unit: 'cm' },
    { parameter: 'opening', qualifiers: ['gate.2'], unit: 'm', interpolation: 'step' },
  ]);
  expect(rowsOf(single.series[0])).toEqual(['2024-03-01T11:00Z 10728 0']);
  expect(rowsOf(many.series[0])).toEqual(['2024-03-01T11:00Z 0.5 0', '2024-03-01T11:30Z 0.7 0']);
});
