import { describe, expect, test } from 'vitest';
import { parseStep } from '../../../src/hydro/time/duration.ts';
import { read, rowsOf } from '../any-format.ts';
import { faultsOf, isoTimes, type Given } from '../reading.ts';

const type = (name: string) => `<interpolationType xlink:href="http://example.org/${name}"/>`;
const quality = (name: string) => `<quality xlink:href="http://example.org/${name}"/>`;
const lasting = (duration: string) => `<aggregationDuration>${duration}</aggregationDuration>`;
const defaults = (fields: string) =>
  `<defaultPointMetadata><DefaultTVPMeasurementMetadata>${fields}</DefaultTVPMeasurementMetadata></defaultPointMetadata>`;
const point = (time: string, value = '1', own = '') =>
  `<point><MeasurementTVP><time>${time}</time><value>${value}</value>${own && `<metadata><TVPMeasurementMetadata>${own}</TVPMeasurementMetadata></metadata>`}</MeasurementTVP></point>`;
const timeseries = (...parts: string[]) =>
  `<MeasurementTimeseries>\n${parts.join('\n')}</MeasurementTimeseries>`;
const observation = (result: string, more = '', feature = 'alder') =>
  `<OM_Observation>${more}<observedProperty xlink:href="level"/><featureOfInterest xlink:href="${feature}"/><result>${result}</result></OM_Observation>`;
const collection = (...members: string[]) => `<Collection>${members.join('')}</Collection>`;
const bare = (parts: string[], given?: Given) =>
  read(timeseries(...parts), { location: 'alder', parameter: 'level', ...given });

const [SIX, SEVEN, NINE] = ['06', '07', '09'].map((hour) => `2024-03-01T${hour}:00Z`);

describe('point metadata', () => {
  test("a point's own overrides the default field by field, wherever the default stands", async () => {
    const { series } = await bare([
      point(SIX, '2'),
      point(SEVEN, '250', '<uom code="cm"/>'),
      point(NINE, '3', quality('Estimate')),
      defaults(`${quality('suspect')}<uom code="m"/>`),
    ]);

    expect(series[0].unit).toBe('m');
    expect(rowsOf(series[0])).toEqual([`${SIX} 2 3`, `${SEVEN} 2.5 3`, `${NINE} 3 2`]);
  });

  test('a number with a reason to be nil or censored is unreliable, with a warning', async () => {
    const reason = (name: string) => `<${name} xlink:href="http://example.org/why"/>`;
    const { series, warnings } = await bare([
      defaults(reason('nilReason')),
      point(SIX, '-9999', reason('nilReason')),
      point(SEVEN, '0.5', quality('good') + reason('censoredReason')),
      point(NINE, '3'),
    ]);

    expect(rowsOf(series[0])).toEqual([`${SIX} -9999 6`, `${SEVEN} 0.5 6`, `${NINE} 3 0`]);
    expect(warnings).toEqual([
      expect.stringContaining('nilReason'),
      expect.stringContaining('censoredReason'),
    ]);
  });

  test('a later default applies to the points after it', async () => {
    const parts = [
      defaults('<uom code="m"/>'),
      point(SIX),
      defaults('<uom code="cm"/>'),
      point(SEVEN),
    ];

    expect([...(await bare(parts)).series[0].points.values]).toEqual([1, 0.01]);
  });

  test('points of another interpolation type are a series of their own', async () => {
    const parts = [defaults(type('Continuous')), point(SIX), point(SEVEN, '5', type('MaxPrec'))];

    const { series } = await bare(parts);

    expect(series.map((each) => [each.interpolation, ...rowsOf(each)])).toEqual([
      ['instant', `${SIX} 1 0`],
      ['max', `${SEVEN} 5 0`],
    ]);
  });

  test.each([
    [type('ConstPrec'), 'mean', 0],
    [type('instanttotal'), 'total', 0],
    [type('Discontinuous'), 'instant', 1],
    ['<interpolationType/>', undefined, 0],
  ])('%s is %s', async (stated, interpolation, warningCount) => {
    const { series, warnings } = await bare([defaults(stated), point(SIX)]);

    expect([series[0].interpolation, warnings.length]).toEqual([interpolation, warningCount]);
  });

  test('a running total stays where it is, as instant values', async () => {
    const cumulative = '<metadata><M><cumulative>true</cumulative></M></metadata>';

    const { series, warnings } = await bare([cumulative, defaults(type('TotalSucc')), point(SIX)]);

    expect([series[0].interpolation, ...rowsOf(series[0])]).toEqual(['instant', `${SIX} 1 0`]);
    expect(warnings).toEqual([expect.stringContaining('running total')]);
  });
});

describe('a value dated at the start of its interval', () => {
  test.each([
    ['its duration', lasting('PT30M'), [SIX], ['2024-03-01T06:30Z']],
    ['the gap to the next', '', [SEVEN, SIX, NINE], [SEVEN, NINE, '2024-03-01T11:00Z']],
    [
      'a month in its own offset',
      lasting('P1M'),
      ['2024-02-01T00:00+10:00'],
      ['2024-02-29T14:00Z'],
    ],
    ['a local day of 23 hours', lasting('P1D'), ['2024-03-31'], ['2024-03-31T22:00Z']],
    [
      'a day after which the offset changes',
      lasting('P1D'),
      ['2024-03-31T00:00+01:00', '2024-04-01T00:00+02:00'],
      ['2024-03-31T22:00Z', '2024-04-01T22:00Z'],
    ],
  ])('moves on by %s, once', async (_, duration, times, ends) => {
    const parts = [defaults(type('TotalSucc') + duration), ...times.map((time) => point(time))];

    const { series, warnings } = await bare(parts, { timeZone: 'Europe/Paris', dateOnly: 'end' });

    expect(isoTimes(series[0].points)).toEqual(ends);
    expect(warnings).toEqual([expect.stringContaining('moved to the end')]);
  });
});

describe('times', () => {
  test.each([
    ['2024-03-01 06:00:00+01', '2024-03-01T05:00Z'],
    ['2024-03-01+10:00', '2024-02-29T14:00Z'],
    ['2024-03-01', '2024-03-01T22:00Z'],
    ['2024-03', '2024-02-29T22:00Z'],
  ])('%s is %s at +02:00 with dateOnly=end', async (text, time) => {
    const { series } = await bare([point(text)], { locationZone: '+02:00', dateOnly: 'end' });

    expect(isoTimes(series[0].points)).toEqual([time]);
  });

  test('an equidistant series counts months from its base time, and empty points too', async () => {
    const base =
      '<metadata><M><baseTime>2024-01-31T00:00+10:00</baseTime><spacing>P1M</spacing></M></metadata>';

    const [draft] = (await bare([base, point(''), '<point/>', point('', '3')])).series;

    expect(draft.step).toEqual(parseStep('P1M'));
    expect(rowsOf(draft)).toEqual([
      '2024-01-30T14:00Z 1 0',
      '2024-02-28T14:00Z NaN 9',
      '2024-03-30T14:00Z 3 0',
    ]);
  });

  test('a monthly total from a local base time ends at local midnight, in summer time too', async () => {
    const base =
      '<metadata><M><baseTime>2024-03-01T00:00</baseTime><spacing>P1M</spacing></M></metadata>';

    const { series } = await bare([base, defaults(type('TotalSucc')), point('')], {
      timeZone: 'Europe/Paris',
    });

    expect(isoTimes(series[0].points)).toEqual(['2024-03-31T22:00Z']);
  });

  test("a feature's zone outranks the option, even if the feature comes later", async () => {
    const feature = `<MonitoringPoint gml:id="f"><name>Alder</name><timeZone><TimeZone><zoneOffset>+10:00</zoneOffset></TimeZone></timeZone></MonitoringPoint>`;
    const text = collection(observation(timeseries(point('2024-03-01T16:00')), '', '#f'), feature);

    const [draft] = (await read(text, { timeZone: 'UTC' })).series;

    expect([draft.location, ...isoTimes(draft.points)]).toEqual(['Alder', SIX]);
  });
});

describe('procedures', () => {
  const by = (procedure: string) => `<procedure xlink:href="${procedure}"/>`;
  const single = (time: string, value: string) =>
    `<observation>${observation(value, by('raw;gate@scada') + time).replace('<result>', '<result uom="m">')}</observation>`;

  test('are no part of an identity, unless they alone tell two series apart', async () => {
    const [raw, checked] = ['raw', 'checked'].map((id) =>
      observation(timeseries(point(SIX)), by(id)),
    );

    const qualifiers = async (text: string) =>
      (await read(text)).series.map((each) => each.qualifiers);

    expect(await qualifiers(collection(raw, raw))).toEqual([[]]);
    expect(await qualifiers(collection(raw, checked))).toEqual([['raw'], ['checked']]);
  });

  test('give qualifiers and source in an InsertObservation, whose single results are joined', async () => {
    const instant = `<phenomenonTime xlink:href="#t"/><resultTime><TimeInstant gml:id="t"><timePosition>${SIX}</timePosition></TimeInstant></resultTime>`;
    const period = `<phenomenonTime><TimePeriod><beginPosition>${SIX}</beginPosition><endPosition>${NINE}</endPosition></TimePeriod></phenomenonTime>`;

    const { series } = await read(
      `<InsertObservation>${single(instant, '1')}${single(period, '2')}</InsertObservation>`,
    );

    expect(series).toMatchObject([{ qualifiers: ['gate', 'raw'], source: 'scada', unit: 'm' }]);
    expect(rowsOf(series[0])).toEqual([`${SIX} 1 0`, `${NINE} 2 0`]);
  });
});

test('an answer without points gives no series', async () => {
  expect((await read('<GetObservationResponse/>')).series).toEqual([]);
  expect((await read(timeseries())).series).toEqual([]);
});

test.each([
  [timeseries(point('yesterday')), /^2: "yesterday" is not a time/],
  [timeseries(point(SIX, '1,5')), /^2: The value "1,5"/],
  [timeseries(point(SIX, '<Category/>')), /^2: .*plain number/],
  [timeseries(point('')), /no time, and its series has no baseTime/],
  [timeseries(point('2024-03-01T06:00')), /no time zone is known/],
  [
    timeseries(defaults('<uom code="m"/>'), point(SIX, '1', '<uom code="kg"/>')),
    /1 "kg" cannot be converted/,
  ],
  [timeseries(defaults(type('MinSucc')), point(SIX)), /option step/],
  [timeseries(defaults(type('MinSucc') + lasting('P9000Y')), point(SIX)), /years 1 to 9999/],
  [timeseries(defaults(lasting('hourly'))), /^2: .*"hourly" is not a duration/],
  [timeseries('<MeasurementTVP/>'), /^2: .*must be in a point/],
  [observation('<CategoricalTimeseries/>'), /categorical/],
  [observation('<MeasurementTimeseriesDomainRange/>'), /domain-range/],
  [observation('<DataArray/>'), /"DataArray" is not read/],
  [observation('1.5'), /phenomenonTime gives no time/],
  ['<FeatureCollection/>', /holds no MeasurementTimeseries/],
  [
    '<ExceptionReport><Exception><ExceptionText>No such site</ExceptionText></Exception></ExceptionReport>',
    /No such site/,
  ],
])('%s is refused', async (text, fault) => {
  expect(await faultsOf(read(text, { location: 'alder', parameter: 'level' }))).toMatch(fault);
});

describe('WaterML 1.1', () => {
  const asXml = (code: string) => `<timeSeriesResponse><timeSeries>
    <sourceInfo><siteCode>007</siteCode><timeZoneInfo><defaultTimeZone zoneOffset="-05:00"/></timeZoneInfo></sourceInfo>
    <variable><variableCode>00054</variableCode><unit><unitCode>ac-ft</unitCode></unit><noDataValue>-999999.0</noDataValue>
      <options><option name="Statistic" optionCode="${code}"/></options></variable>
    <values><value dateTime="2024-03-01T00:00:00.000">-999999</value><method methodID="4"/></values>
    <values><method methodID="5"/></values>
    </timeSeries></timeSeriesResponse>`;
  const asJson = (optionCode: string) => {
    const series = {
      sourceInfo: {
        siteCode: [{ value: '007' }],
        timeZoneInfo: { defaultTimeZone: { zoneOffset: '-05:00' } },
      },
      variable: {
        variableCode: [{ value: '00054' }],
        unit: { unitCode: 'ac-ft' },
        noDataValue: -999999,
        options: { option: [{ name: 'Statistic', optionCode }] },
      },
      values: [
        {
          value: [{ value: '-999999', dateTime: '2024-03-01T00:00:00.000' }],
          method: [{ methodID: 4 }],
        },
        { value: [], method: [{ methodID: 5 }] },
      ],
    };
    return JSON.stringify({ value: { timeSeries: [series] } });
  };

  test.each([
    ['00000', 'instant', '2024-03-01T05:00Z', 'method=4'],
    ['00006', 'total', '2024-03-02T05:00Z', 'method=4'],
    ['32400', 'instant', '2024-03-02T05:00Z', 'method=4.32400'],
    ['30800', 'instant', '2024-03-01T13:00Z', 'method=4.30800'],
  ])('the statistic %s is %s at %s, in XML and JSON', async (code, interpolation, time, method) => {
    for (const text of [asXml(code), asJson(code)]) {
      const { series } = await read(text, { dateOnly: 'end' });

      expect(series).toMatchObject([
        { location: '007', parameter: '00054', qualifiers: [method], unit: 'ac-ft', interpolation },
      ]);
      expect(rowsOf(series[0])).toEqual([`${time} NaN 9`]);
    }
  });
});
