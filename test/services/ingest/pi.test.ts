import { expect, test } from 'vitest';
import { sharedServer } from '../../support/server.ts';

// Each is a way in which other readers of PI have gone wrong.

const server = sharedServer();

async function stored(location, header, events, zone = '<timeZone>0</timeZone>') {
  const ids = `<locationId>${location}</locationId><parameterId>opening</parameterId>`;
  const series = `<series><header>${ids}${header}</header>${events}</series>`;
  const report = await server.upload(`<TimeSeries>${zone}${series}</TimeSeries>`);
  return { report, series: report.write ? await server.read({ location }) : [] };
}
const event = (time, rest = 'value="1"') => `<event date="2024-03-01" time="${time}" ${rest}/>`;

test('flag 8 does not make a value missing; missVal does', async () => {
  const events = event('06:00:00', 'value="2" flag="8"') + event('07:00:00', 'value="-999.0"');

  const { series } = await stored('a', '<missVal>-999</missVal>', events);

  expect(series[0].points).toMatchObject([{ value: 2, flag: 8 }, { value: null }]);
});

test('a 15-minute series that starts at 09:35 stays there', async () => {
  const header =
    '<timeStep unit="minute" multiplier="15"/><startDate date="2024-03-01" time="09:35:00"/>';

  const { series } = await stored('b', header, event('09:35:00') + event('09:50:00'));

  expect(series).toMatchObject([
    { step: 'PT15M', points: [{ time: '2024-03-01T09:35:00Z' }, { time: '2024-03-01T09:50:00Z' }] },
  ]);
});

test.each([
  ['ensembleMemberId', 'control'],
  ['ensembleMemberIndex', '1987'],
])('a member keeps its %s', async (element, member) => {
  const header = `<ensembleId>e</ensembleId><${element}>${member}</${element}><forecastDate date="2024-03-01" time="00:00:00"/>`;

  expect((await stored(member, header, event('06:00:00'))).series).toMatchObject([{ member }]);
});

test('a file without a zone is not taken for GMT', async () => {
  await expect(stored('c', '', event('06:00:00'), '')).rejects.toThrow(/400.*time zone/);
});

test('a header without events is no fault, and stores nothing', async () => {
  expect((await stored('d', '', '')).report).toMatchObject({ write: null, series: [] });
});

test('thresholds are read past, with a warning', async () => {
  const header = '<thresholds><highLevelThreshold id="t" value="3"/></thresholds><units>cm</units>';

  const { report, series } = await stored('e', header, event('06:00:00'));

  expect(report.warnings).toEqual([expect.stringContaining('"thresholds", which was not stored')]);
  expect(series[0].points[0].value).toBe(0.01);
});

test('nan is a missing value', async () => {
  const { series } = await stored('f', '', event('06:00:00', 'value="nan"'));

  expect(series[0].points).toMatchObject([{ value: null, flag: 9 }]);
});

test.each(['pi-xml', 'pi-json'])(
  'an instant series of a step parameter reads back as instant from %s',
  async (format) => {
    const points = [{ time: '2024-03-01T06:00:00Z', value: 1 }];
    const series = [{ location: format, parameter: 'opening', interpolation: 'instant', points }];
    await server.upload({ series });
    const query = { location: format, format };
    const { text } = await server.send('GET', '/v1/observations', { query });

    const report = await server.upload(text, { source: 'copy' });

    expect(report.series).toMatchObject([{ source: 'copy', interpolation: 'instant' }]);
  },
);
