import { describe, expect, test } from 'vitest';
import { refusal, table } from './tables.ts';

const [A, B, C] = ['06', '07', '08'].map((hour) => `2024-03-01 ${hour}:00`);
const names = ({ series }) =>
  series.map((one) => [[one.parameter, ...one.qualifiers].join('@'), one.unit].join(' ').trim());

describe('columns', () => {
  test('wide headers give parameter, qualifiers and unit', async () => {
    const read = await table(['Time,Level (m),opening@gate@1 [cm],pH', `${A},1,2,3`]);

    expect(names(read)).toEqual(['level m', 'opening@1@gate cm', 'pH']);
    expect([read.warnings, read.lookUps]).toEqual([[], [3]]);
  });

  test.each([',', ';', '\t', '|'])(
    'titles and a row of units are understood around %j',
    async (mark) => {
      const lines = [
        'Alder Dam',
        'Printed:,2024-05-01',
        '',
        'Date,level,opening',
        ',ft,-',
        `${A},1,2`,
      ];

      expect(names(await table(lines.map((line) => line.replaceAll(',', mark))))).toEqual([
        'level ft',
        'opening',
      ]);
    },
  );

  test('a header may be a comment', async () => {
    expect(names(await table(['# logger 7', '# time,level [ft]', `${A},1`]))).toEqual(['level ft']);
  });

  test('column= picks and renames, and keeps the unit of the header if it gives none', async () => {
    const read = await table(['Site,When,a=b (ft),Evap (af),Other,Q', `007,${A},1,2,x,3`], {
      location: undefined,
      column: [
        'Site=location',
        'When=time',
        'Q=flag',
        'a=b (ft)=level',
        'evap (af)=discharge@evaporation [af/d]',
      ],
    });

    expect(names(read)).toEqual(['level ft', 'discharge@evaporation af/d']);
    expect([read.series[0].location, read.series[0].points.flags[0], read.warnings]).toEqual([
      '007',
      3,
      [],
    ]);
  });

  test("an agency's letters under Flag do not stop chosen columns from being read", async () => {
    const { values, warnings } = await table(['time,Q,Flag', `${A},1,P`], { column: ['Q=inflow'] });

    expect([values, warnings]).toEqual([[1], [expect.stringContaining('"Flag"')]]);
  });

  test('the option parameter names a lone column, unless its header is a parameter', async () => {
    const given = { parameter: 'inflow' };
    const overruled = await table(['time,level', `${A},1`], given);

    expect(names(await table(['time,Q [cfs]', `${A},1`], given))).toEqual(['inflow cfs']);
    expect(names(await table([`${A},1`], given))).toEqual(['inflow']);
    expect([names(overruled), overruled.warnings.length]).toEqual([['level'], 1]);
  });

  test('a column of text is left out with a warning', async () => {
    const read = await table(['time,level,Observer', `${A},1,Ana`]);

    expect([names(read), read.warnings]).toEqual([
      ['level'],
      [expect.stringContaining('"Observer"')],
    ]);
  });

  test('a header without rows is no series', async () => {
    expect((await table(['time,location,parameter,value', ''])).series).toEqual([]);
    expect((await table(['time,level'])).series).toEqual([]);
  });

  test.each([
    [/The file is empty/, [' ', ''], {}],
    [/No table was found/, ['Dear all,', 'no data today'], {}],
    [/no header.*option parameter/, [`${A},1`], {}],
    [/option location/, ['time,level', `${A},1`], { location: undefined }],
    [/Both column 2 .* and column 3/, ['time,level [m],Level [ft]', `${A},1,2`], {}],
    [/Did you mean "issuedAt"/, ['time,parameter,value,isuedAt', `${A},level,1,${A}`], {}],
    [/needs one headed "value"/, ['time,parameter,reading', `${A},level,1`], {}],
    [/unit is "ft", but the header says "m"/, ['time,level [m],unit', `${A},1,ft`], {}],
    [/no column headed "Stge".*"Stage"/, ['time,Stage', `${A},1`], { column: ['Stge=level'] }],
    [/^column: "Stage" must be/, ['time,Stage', `${A},1`], { column: ['Stage'] }],
  ])('a layout that cannot be read is refused with %s', async (cause, lines, given) => {
    expect(await refusal(lines, given)).toMatch(cause);
  });
});

describe('rows', () => {
  test('footers, totals and comments are skipped with a warning, a repeated header without', async () => {
    const { values, warnings } = await table([
      'time,level',
      `${A},1`,
      `#${B},2`,
      'time,level',
      `${C},3`,
      'Total,4',
      '*,Provisional',
    ]);

    expect(values).toEqual([1, 3]);
    expect(warnings).toEqual([
      'Skipped 2 lines below the data, from line 6: "Total 4".',
      'Skipped 1 line marked #, from line 3.',
    ]);
  });

  test('an earlier table above the header is not skipped quietly', async () => {
    const lines = ['date,storage', '2024-02-01,5', 'time,level', `${A},1`, `${B},2`];

    expect((await table(lines)).warnings).toEqual([expect.stringContaining('line 2 has a date')]);
  });

  describe.each([
    '2024-03-0',
    '2',
    '2024-03-01 09:00',
    '2O24-03-01 09:00,5,6',
    'yesterday,5,6',
    ',5,6',
    '#REF!,5,6',
    '2024-03-01 09:00,5',
    '2024-03-01 09:00,5,6,7',
    '2024-03-01 09:00,5,"6',
  ])('the damaged row %j', (bad) => {
    const good = [`${A},1,2`, `${B},1,2`];

    test.each([0, 1, 2])('is refused at place %d, with a header or without', async (place) => {
      const rows = good.toSpliced(place, 0, bad);

      expect(await refusal(['time,level,inflow', ...rows])).toMatch(
        new RegExp(`^${place + 2}: [^\n]*$`),
      );
      expect(await refusal(rows, { parameter: 'level' })).toMatch(
        new RegExp(`^${place + 1}: [^\n]*$`),
      );
    });
  });

  test.each([
    ['cut off before its time', ['site,time,level', `USGS,${A},1`, 'US']],
    ['cut off inside its year', ['level,time', '1,13/03/2024', '2,14/03/20']],
    [
      'keyed like a total',
      ['time,parameter,value,interpolation', `${A},rain,1,total`, 'x,rain,2,total'],
    ],
    ['without time or value', ['time,parameter,value', `${A},level,1`, 'x,level,']],
    ['shifted into an empty cell', ['time,level,comment', `${A},1,`, `${B},1,234,`]],
    ['of text amid the data', ['time,level', `${A},1`, 'logger swapped', `${B},2`]],
  ])('a row %s is refused', async (_, lines) => {
    expect(await refusal(lines)).toMatch(/^3: /);
  });

  test('several faults come together', async () => {
    const faults = await refusal(['time,level,flag', `${A},x,0`, `${B},1,12`, '2024-13-01,1,0']);

    expect(faults).toMatch(/^2: In column 2 .*\n3: In column 3 .*flag.*\n4: "2024-13-01"/);
  });

  test('rows are sorted, and an equal repeat is kept once', async () => {
    const { values, warnings } = await table(['time,level', `${C},3`, `${A},1`, `${C},3.0`]);

    expect([values, warnings]).toEqual([[1, 3], []]);
  });

  test('two values at one time are refused with both lines, also across units', async () => {
    const inUnits = (cm: number) => [
      'time,parameter,value,unit',
      `${A},level,1,m`,
      `${A},level,${cm},cm`,
    ];

    expect(await refusal(['time,level', `${A},1`, `${B},2`, '', `${A},3`])).toMatch(
      /1 on line 2 and 3 on line 5/,
    );
    expect(await refusal(inUnits(101))).toMatch(/1 m on line 2 and 101 cm on line 3/);
    expect((await table(inUnits(100))).series).toHaveLength(2);
  });

  test('an empty cell is no point of a level, but a missing point of a total', async () => {
    const { series } = await table([
      'time,level,precipitation,inflow',
      `${A},1,,`,
      `${B},,2,`,
      `${B},3,,`,
    ]);

    expect(series.map(({ points }) => [...points.values])).toEqual([
      [1, 3],
      [NaN, 2],
    ]);
    expect([...series[1].points.flags]).toEqual([9, 0]);
  });
});
