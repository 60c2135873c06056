import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { refusal, table } from './tables.ts';

const rowsAt = (...times: string[]) => ['time;level', ...times.map((time, i) => `${time};${i}`)];

describe('spellings', () => {
  test.each([
    ['2024-03-14T18:30:00Z', '2024-03-14T18:30Z'],
    ['2024-03-14 18:30:15.5+05:30', '2024-03-14T13:00:15.500Z'],
    ['2024-03-14T18:30-0800', '2024-03-15T02:30Z'],
    ['2024/3/14 8:30', '2024-03-14T08:30Z'],
    ['14.03.2024 18:30:00', '2024-03-14T18:30Z'],
    ['3/14/2024 12:05 AM', '2024-03-14T00:05Z'],
    ['3/14/24 12:05:00 pm', '2024-03-14T12:05Z'],
    ['14-Mar-2024 24:00', '2024-03-15T00:00Z'],
    ['1-Oct-62', '1962-10-01T00:00Z'],
    ['Thursday, March 14, 2024 6 PM', '2024-03-14T18:00Z'],
    ['14 März 2024', '2024-03-14T00:00Z'],
    ['20240314 1830', '2024-03-14T18:30Z'],
    ['20240314183015', '2024-03-14T18:30:15Z'],
    ['2024-03-14 18:30 PDT', '2024-03-15T01:30Z'],
    ['0001-01-01T00:00:00Z', '0001-01-01T00:00Z'],
  ])('%s is %s', async (written, time) => {
    expect((await table(rowsAt(written))).times).toEqual([time]);
  });

  test.each([
    '2023-02-29 06:00',
    '2024-03-14 24:01',
    '2024-03-14 06:60',
    '2024-03-14 13:00 PM',
    '2024-03-14T06:00:00.12xZ',
    '2024-03-14T06:00:00+15:00',
    '2024-03-14 06',
    '2024-03-14 06:00 IST',
    '0001-01-01T00:00:00+01:00',
    '1710396000',
  ])('%s is refused with its line', async (written) => {
    const lines = rowsAt('2024-03-13T06:00Z', written);

    expect(await refusal(lines, { timeZone: undefined })).toMatch(/^3: /);
  });

  test('ISO times are those of Date, in any year and at any offset', () => {
    const range = { min: new Date('0002-01-01'), max: new Date('9998-01-01'), noInvalidDate: true };
    const zones = fc.constantFrom('Z', '+01:00', '-09:30', '+14:00');
    return fc.assert(
      fc.asyncProperty(fc.date(range), zones, async (date, zone) => {
        const text = date.toISOString().replace('Z', zone);
        expect((await table(rowsAt(text))).series[0].points.times[0]).toBe(Date.parse(text));
      }),
    );
  });

  test.each([
    ['Date,Time,level', '2024-03-14,18:30,1'],
    ['Time,Date,level', '18:30,2024-03-14,1'],
    ['Date,Time,level', '2024-03-14 00:00:00,6:30 PM,1'],
    ['Date,Hour,level', '20240314,1830,1'],
    ['Year,Month,Day,Hour,Minute,level', '2024,3,14,18,30,1'],
    ['Year,DOY,Hour,level', '2024,74,1830,1'],
    ['datetime,tz_cd,level', '2024-03-14 12:30,CST,1'],
    ['"Date Time, GMT-04:00",level', '2024-03-14 14:30,1'],
    ['time level [m]', '2024-03-14 18:30 1'],
    ['date time half level', '3/14/2024 6:30 PM 1'],
  ])('the columns %s make one time', async (header, row) => {
    const { times, series } = await table([header, row]);

    expect([times, series.map(({ parameter }) => parameter)]).toEqual([
      ['2024-03-14T18:30Z'],
      ['level'],
    ]);
  });

  test('of two columns of dates the one that is used is named, and an option picks the other', async () => {
    const lines = ['from,to,level', '2024-03-14 06:00,2024-03-14 07:00,1'];

    expect((await table(lines)).warnings[0]).toMatch(/Times were taken from the column "from"/);
    expect((await table(lines, { column: ['to=time'] })).times).toEqual(['2024-03-14T07:00Z']);
  });
});

describe('day or month first', () => {
  test('one date far down settles it for the whole file', async () => {
    const minutes = Array.from({ length: 1000 }, (_, i) =>
      new Date(i * 60_000).toISOString().slice(11, 16),
    );

    const { times } = await table(
      rowsAt(...minutes.map((time) => `01/02/2024 ${time}`), '01/13/2024 00:00'),
    );

    expect(times?.[0]).toBe('2024-01-02T00:00Z');
  });

  test('if nothing settles it, only the option does', async () => {
    const lines = rowsAt('01/02/2024', '01/03/2024');

    expect(await refusal(lines)).toMatch(/^2: "01\/02\/2024".*dateOrder/);
    expect((await table(lines, { dateOrder: 'dmy' })).times?.[1]).toBe('2024-03-01T00:00Z');
  });

  test('a file that has it both ways is refused', async () => {
    expect(await refusal(rowsAt('13/01/2024', '01/14/2024'))).toMatch(/^3: .*day first/);
  });

  test('a two-digit year in front is not taken for a day', async () => {
    expect(await refusal(rowsAt('24-03-01', '24-03-02'))).toMatch(/day or the year/);
  });
});

describe('clock changes', () => {
  const NEW_YORK = { timeZone: 'America/New_York' };
  const autumn = (clocks: string) =>
    rowsAt(...clocks.split(' ').map((clock) => `2024-11-03 ${clock}`));

  test.each([
    ['in order', '01:00 01:30 01:00 01:30', '05:00 05:30 06:00 06:30', [0, 1, 2, 3]],
    ['alternating', '01:00 01:00 01:30 01:30', '05:00 05:30 06:00 06:30', [0, 2, 1, 3]],
    ['at uneven times', '01:10 01:50 01:05 01:55', '05:10 05:50 06:05 06:55', [0, 1, 2, 3]],
    ['newest first', '02:00 01:00 01:00 00:00', '04:00 05:00 06:00 07:00', [3, 2, 1, 0]],
  ])('the repeated hour is told apart %s', async (_, clocks, utc, order) => {
    const { times, values, warnings } = await table(autumn(clocks), NEW_YORK);

    expect(times).toEqual(utc.split(' ').map((time) => `2024-11-03T${time}Z`));
    expect([values, warnings]).toEqual([order, []]);
  });

  test('a lone time in it is the earlier one, with a warning', async () => {
    const { times, warnings } = await table(autumn('01:30'), NEW_YORK);

    expect([times, warnings]).toEqual([
      ['2024-11-03T05:30Z'],
      [expect.stringContaining('comes twice')],
    ]);
  });

  test('the skipped hour is refused with its line', async () => {
    const lines = rowsAt('2024-03-10 01:30', '2024-03-10 02:30');

    expect(await refusal(lines, NEW_YORK)).toMatch(/^3: 2024-03-10 02:30 does not exist/);
  });

  test('a date starts even if its midnight is skipped', async () => {
    const { times } = await table(rowsAt('2018-11-04'), { timeZone: 'America/Sao_Paulo' });

    expect(times).toEqual(['2018-11-04T03:00Z']);
  });

  test("the option comes before the location's zone, and with neither the file is refused", async () => {
    const lines = rowsAt('2024-03-14 12:00');

    expect((await table(lines, { locationZone: '+02:00' })).times).toEqual(['2024-03-14T12:00Z']);
    expect((await table(lines, { locationZone: '+02:00', timeZone: undefined })).times).toEqual([
      '2024-03-14T10:00Z',
    ]);
    expect(await refusal(lines, { timeZone: undefined })).toMatch(/^2: .*timeZone/);
  });

  test('an offset in the header wins over the option, with a warning', async () => {
    const { times, warnings } = await table(['time (UTC+1),level', '2024-03-14 12:00,1']);

    expect([times, warnings]).toEqual([
      ['2024-03-14T11:00Z'],
      [expect.stringContaining('timeZone was not used')],
    ]);
  });
});

describe('dates without a time', () => {
  const rain = (suffix: string) => [
    'time,precipitation',
    `2024-03-30${suffix},1`,
    `2024-03-31${suffix},2`,
  ];

  test.each(['', ' 00:00'])(
    'totals under "date%s" need dateOnly, and end at 24:00 local time',
    async (suffix) => {
      const { times } = await table(rain(suffix), { dateOnly: 'end', timeZone: 'Europe/Lisbon' });

      expect(times).toEqual(['2024-03-31T00:00Z', '2024-03-31T23:00Z']);
      expect(await refusal(rain(suffix))).toMatch(/total.*dateOnly=end/);
      expect((await table(rain(suffix), { dateOnly: 'start' })).times?.[0]).toBe(
        '2024-03-30T00:00Z',
      );
    },
  );

  test('midnights with an offset stand as written, with a warning, unless dateOnly moves them', async () => {
    const { times, warnings } = await table(rain('T00:00Z'));

    expect([times?.[0], warnings]).toEqual([
      '2024-03-30T00:00Z',
      [expect.stringContaining('dateOnly=end')],
    ]);
    expect((await table(rain('T00:00Z'), { dateOnly: 'end' })).times?.[0]).toBe(
      '2024-03-31T00:00Z',
    );
  });

  test('beside an interpolation column they are never moved', async () => {
    const lines = ['time,parameter,value,interpolation', '2024-03-30T00:00:00Z,inflow,1,mean'];

    expect((await table(lines)).warnings).toEqual([]);
    expect((await table(lines, { dateOnly: 'end' })).times).toEqual(['2024-03-30T00:00Z']);
  });

  test('24:00 is not moved a second time', async () => {
    const { times, warnings } = await table(rain(' 24:00'), { dateOnly: 'end' });

    expect([times?.[0], warnings]).toEqual([
      '2024-03-31T00:00Z',
      [expect.stringContaining('dateOnly was not used')],
    ]);
  });

  test('a bare date among times of day gets a warning', async () => {
    const { warnings } = await table(rowsAt('2024-03-14 23:00', '2024-03-15'));

    expect(warnings).toEqual([expect.stringMatching(/^Line 3 has a date without a time/)]);
  });
});
