import { describe, expect, test } from 'vitest';
import { piXmlReader } from '../../../src/formats/pi/reader.ts';
import { fileOf } from '../../../src/formats/text/file.ts';
import { parseStep } from '../../../src/hydro/time/duration.ts';
import { read, rowsOf } from '../any-format.ts';
import { contextOf, faultsOf, isoTimes } from '../reading.ts';

const GMT = '<timeZone>0</timeZone>';
const pi = (content: string, zone = GMT) => `<TimeSeries>${zone}\n${content}</TimeSeries>`;
const series = (header: string, ...events: string[]) =>
  `<series><header><locationId> alder </locationId><parameterId>level</parameterId>${header}</header>\n${events.join('\n')}</series>`;
const event = (time: string, rest = 'value="1"', date = '2024-03-01') =>
  `<event date="${date}" time="${time}" ${rest}/>`;
const START = '<startDate date="2024-03-01" time="00:35:00"/>';

describe('values and flags', () => {
  test('missVal is compared as a number, and a flagged value is still a value', async () => {
    const rests = ['value="-9.99e2"', 'value="nan"', 'value=""', 'flag="8"', 'value="2" flag="8"'];
    const events = rests.map((rest, i) => event(`0${i}:00:00`, rest));

    const [{ points, location }] = (await read(pi(series('<missVal>-999.0</missVal>', ...events))))
      .series;

    expect(location).toBe('alder');
    expect([...points.values]).toEqual([NaN, NaN, NaN, NaN, 2]);
    expect([...points.flags]).toEqual([9, 9, 9, 8, 8]);
  });

  test('without missVal, -999 is a value unless the option missing names it', async () => {
    const text = pi(series('', event('00:00:00', 'value="-999.0"')));

    expect((await read(text)).series[0].points.values[0]).toBe(-999);
    expect((await read(text, { missing: ['-999'] })).series[0].points.values[0]).toBeNaN();
  });

  test('the flags 10 to 14 become the nearest, with a warning each', async () => {
    const events = [10, 11, 12, 13, 14, 14].map((flag, i) =>
      event(`0${i}:00:00`, `value="1" flag="${flag}"`),
    );

    const {
      series: [{ points }],
      warnings,
    } = await read(pi(series('', ...events)));

    expect([...points.flags]).toEqual([9, 0, 6, 9, 0, 0]);
    expect(warnings).toHaveLength(5);
  });
});

describe('times', () => {
  test.each([
    ['<timeZone>-3.5</timeZone>', {}, '2024-03-01T09:30Z'],
    ['<timeZone/>', { timeZone: '+02:00' }, '2024-03-01T06:00Z'],
    ['', { timeZone: '+02:00', locationZone: '+03:00' }, '2024-03-01T04:00Z'],
    ['', { locationZone: '+03:00' }, '2024-03-01T03:00Z'],
    [
      '<daylightSavingObservingTimeZone>AET</daylightSavingObservingTimeZone>',
      {},
      '2024-02-29T19:00Z',
    ],
  ])('with %j and %j, 06:00 is %s in events and headers', async (zone, given, time) => {
    const header = '<forecastDate date="2024-03-01" time="06:00:00"/>';

    const [draft] = (await read(pi(series(header, event('06:00:00')), zone), given)).series;

    expect([isoTimes(draft.points), draft.issuedAt]).toEqual([[time], Date.parse(time)]);
  });

  test('a clock that does not advance in the repeated hour is the later one', async () => {
    const zone = '<daylightSavingObservingTimeZone>CET</daylightSavingObservingTimeZone>';
    const events = ['02:00:00', '02:00:00'].map((time) => event(time, 'value="1"', '2024-10-27'));

    const [{ points }] = (await read(pi(series('', ...events), zone))).series;

    expect(isoTimes(points)).toEqual(['2024-10-27T00:00Z', '2024-10-27T01:00Z']);
  });

  test('a series that comes twice is merged and sorted, and the later event wins', async () => {
    const first = series('', event('24:00:00'), event('06:00:00.250'));

    const drafts = (
      await read(pi(first + series('', event('00:00:00', 'value="2"', '2024-03-02'))))
    ).series;

    expect(drafts.map(rowsOf)).toEqual([['2024-03-01T06:00:00.250Z 1 0', '2024-03-02T00:00Z 2 0']]);
  });

  test.each([
    ['unit="hour" divider="4"', event('01:05:00'), 'PT15M'],
    ['unit="hour" divider="4"', event('01:00:00'), ''],
    ['unit="second" multiplier="86400"', event('00:35:00'), 'P1D'],
    ['unit="month"', event('00:35:00', 'value="1"', '2024-05-01'), 'P1M'],
    ['unit="year"', event('00:35:00', 'value="1"', '2024-05-01'), ''],
  ])('the step %s from 00:35 with %s is %j', async (attributes, only, step) => {
    const {
      series: [draft],
      warnings,
    } = await read(pi(series(`<timeStep ${attributes}/>${START}`, only)));

    expect([draft.step, draft.points.times.length]).toEqual([parseStep(step), 1]);
    expect(warnings).toEqual(
      step ? [] : [expect.stringContaining('between two of its time steps')],
    );
  });
});

test('instantaneous does not contradict step, min or max', async () => {
  const text = pi(series('<type>instantaneous</type>'));

  expect((await read(text)).series).toMatchObject([
    { interpolation: 'instant', orInterpolation: ['step', 'min', 'max'] },
  ]);
});

test('thresholds and a total in a unit of flow give warnings', async () => {
  const { warnings } = await read(
    pi(series('<type>accumulative</type><units>m3/s</units><thresholds/>')),
  );

  expect(warnings).toEqual([
    expect.stringContaining('thresholds'),
    expect.stringContaining('a rate'),
  ]);
});

test.each([
  [pi(series('', event('06:00'))), /^3: .*"06:00"/],
  [pi(series('', event('06:00:00', '', '2024-02-30'))), /^3: .*"2024-02-30"/],
  [pi(series('', event('06:00:00', 'value="INF"'))), /^3: .*"INF"/],
  [pi(series('', event('06:00:00', 'value="0x10"'))), /^3: .*"0x10"/],
  [pi(series('', event('06:00:00', 'flag="15"'))), /^3: .*flag "15"/],
  [pi(series('', '<event date="2024-03-01" time="06:00:00">1 2</event>')), /^3: .*scalar/],
  [pi(series('<type>average</type>')), /^2: .*"average".*mean/],
  [pi(series('<missVal>none</missVal>')), /^2: .*missVal "none"/],
  [pi(series('<timeStep unit="second" multiplier="0"/>')), /^2: .*multiplier "0"/],
  [pi(series('<ensembleId>EPS</ensembleId>')), /^2: .*needs a member/],
  [pi('<series/>'), /^2: .*no header/],
  [pi(event('06:00:00')), /^2: .*in a series/],
  [pi('', '<timeZone>GMT+1</timeZone>'), /^1: "GMT\+1" is not a time zone/],
  [pi(series('', event('06:00:00')), ''), /no time zone is known/],
])('%s is refused', async (text, fault) => {
  expect(await faultsOf(read(text))).toMatch(fault);
});

describe('PI-JSON', () => {
  const header = { locationId: 7, parameterId: 'level', qualifierId: 'raw', missVal: -999 };
  const json = (...events: object[]) =>
    JSON.stringify({ timeSeries: [{ events, header }], timeZone: 'Europe/Amsterdam' });
  const at = { date: '2024-07-01', time: '02:00:00' };

  test('may have numbers, a named zone and its members in any order', async () => {
    const [draft] = (await read(json({ ...at, value: -999, flag: 8 }))).series;

    expect(draft).toMatchObject({ location: '7', qualifiers: ['raw'] });
    expect(rowsOf(draft)).toEqual(['2024-07-01T00:00Z NaN 8']);
  });

  test.each([{ value: '1,5' }, { value: [1] }, { value: true }, { comment: '\0' }])(
    'names the path of the event with %j',
    async (bad) => {
      expect(await faultsOf(read(json(at, { ...at, ...bad })))).toMatch(
        /^timeSeries\[0\]\.events\[1\]: /,
      );
    },
  );
});

describe('binary values', () => {
  const header = `<timeStep unit="hour"/>${START}<endDate date="2024-03-01" time="01:35:00"/><missVal>-999.9</missVal>`;
  const readWith = (values: number[], text = pi(series(header))) => {
    const bytes = new Uint8Array(Float32Array.from(values).buffer);
    const others = [fileOf(new Uint8Array(3), 'other.bin'), fileOf(bytes, 'levels.BIN')];
    return piXmlReader.read(fileOf(text, 'levels.xml'), contextOf().context, others);
  };

  test('come from the part of the same name, with missVal compared as a float32', async () => {
    expect((await readWith([1.5, -999.9])).map(rowsOf)).toEqual([
      ['2024-03-01T00:35Z 1.5 0', '2024-03-01T01:35Z NaN 9'],
    ]);
  });

  test('must fit the headers', async () => {
    expect(await faultsOf(readWith([1]))).toContain('too short');
    expect(await faultsOf(readWith([1, 2, 3]))).toContain('too long');
    expect(await faultsOf(readWith([1, Infinity]))).toContain('infinite');
    expect(await faultsOf(readWith([1, 2], pi(series(START))))).toContain(
      'timeStep of fixed length',
    );
  });
});
