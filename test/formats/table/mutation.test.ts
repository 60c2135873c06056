import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Refusal } from '../../../src/errors/refusals.ts';
import { csvReader } from '../../../src/formats/csv/reader.ts';
import { jsonReader } from '../../../src/formats/json/reader.ts';
import { isTime } from '../../../src/hydro/time/calendar.ts';
import { readWith, type Given } from '../reading.ts';

const SAMPLES = [
  'Alder Dam\ntime,level [ft],precipitation\n,ft,mm\n2024-10-27 01:30,1.5,\n2024-10-27 01:30,"1,234",2\nTotal,3,2\n',
  'time,location,parameter,value,qualifiers,issuedAt,member,step,flag,comment\n9999-12-31T00:00:00Z,a,level,-0,x;y,2024-03-01T00:00Z,1,PT1H,3,"a\n""b"""\n',
  'Datum;Zeit;level\r\n13.03.24;06:00;1,5\r\n14.03.24;24:00;NaN\r\n',
  '# gauge\nsite\tdatetime\ttz_cd\tlevel\n5s\t20d\t6s\t14n\n007\t1-Oct-1962 6:00 PM\tPDT\t-9999\n',
  'Year,DOY,Hour,level\n2023,100,800,1\n2023,365,2400,2\n',
  '20160425000000 0.392\n20160426000000 0.703\n',
  'date,level\n0001-01-01,1\n9999-12-31,2\n',
  '{"series":[{"location":"a","parameter":"level","step":"P1D","points":[{"time":"0001-01-01T00:00","value":1e3,"flag":0,"comment":"\\u00e9"},{"time":"9999-12-31","value":null}]}]}',
];
const TOKENS = [
  ...'",;\t \r\n#0919-:./[](){}@\\\0\xff',
  '',
  '',
  'time',
  'value',
  '__proto__',
  '1e999',
];

const edit = fc.record({
  at: fc.nat(),
  drop: fc.constantFrom(0, 0, 1, 1, 4, 20, 999),
  add: fc.constantFrom(...TOKENS),
});
const options: fc.Arbitrary<Given> = fc.record(
  {
    location: fc.constant('alder'),
    timeZone: fc.constantFrom('Europe/Lisbon', '+14:00', '-08:00', undefined),
    parameter: fc.constant('level'),
    dateOnly: fc.constantFrom('start', 'end'),
    column: fc.constantFrom(
      [],
      [],
      ['level=inflow [cfs]'],
      ['Zeit=time'],
      ['=time'],
      ['time=flag'],
    ),
  },
  { requiredKeys: ['location', 'timeZone'] },
);

test('a damaged file gives sound points or a refusal, and nothing else', async () => {
  const outcomes = { read: 0, refused: 0 };
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom(...SAMPLES),
      fc.array(edit, { maxLength: 4 }),
      options,
      async (sample, edits, given) => {
        const text = edits.reduce((before, { at, drop, add }) => {
          const cut = at % (before.length + 1);
          return before.slice(0, cut) + add + before.slice(cut + drop);
        }, sample);
        const reader = jsonReader.recognises(text) ? jsonReader : csvReader;

        const read = await readWith(reader, Buffer.from(text, 'latin1'), given).catch((error) => {
          if (!(error instanceof Refusal)) throw error;
        });

        outcomes[read ? 'read' : 'refused']++;
        for (const { times, values, flags } of read?.series.map(({ points }) => points) ?? []) {
          expect(times.every((time, i) => isTime(time) && (i === 0 || time > times[i - 1]))).toBe(
            true,
          );
          expect(values.some((value) => Math.abs(value) === Infinity)).toBe(false);
          expect(Math.max(...flags)).toBeLessThanOrEqual(9);
        }
      },
    ),
    { numRuns: 1000 },
  );

  expect(Math.min(outcomes.read, outcomes.refused)).toBeGreaterThan(100);
});
