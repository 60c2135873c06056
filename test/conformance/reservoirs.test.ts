import { expect, test } from 'vitest';
import { newServer } from '../support/server.ts';
import { referenceText } from './reference.ts';
import { loadReservoir } from './reservoirs.ts';
import { xsdErrors } from './xsd.ts';

const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);

function agreement(rows, publishedCsv) {
  const computed = new Map(rows.map(({ time, inflow }) => [time, inflow]));
  const pairs = publishedCsv
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => line.split(','))
    .filter(([time, published]) => published !== '' && typeof computed.get(time) === 'number')
    .map(([time, published]) => [computed.get(time), Number(published)]);
  const mean = sum(pairs.map(([, p]) => p)) / pairs.length;
  return {
    rows: pairs.length,
    nse: 1 - sum(pairs.map(([c, p]) => (c - p) ** 2)) / sum(pairs.map(([, p]) => (p - mean) ** 2)),
    within1Percent:
      pairs.filter(([c, p]) => Math.abs(c - p) <= 0.01 * Math.abs(p)).length / pairs.length,
  };
}

test.for(['shasta', 'powell'])("%s's inflow matches its operator's", async (id) => {
  const server = await newServer();
  const { query, published, reached, spot } = await loadReservoir(server, id);

  const { rows } = await server.get(`/v1/reservoirs/${id}/balance`, query);

  const got = agreement(rows, referenceText('hydrology/reservoirs', id, published));
  expect(got.rows).toBe(reached.rows);
  expect(Math.abs(got.nse - reached.nse)).toBeLessThanOrEqual(1e-6);
  expect(Math.abs(got.within1Percent - reached.within1Percent)).toBeLessThanOrEqual(0.001);
  for (const { time, inflow } of spot) {
    const row = rows.find((candidate) => candidate.time === time);
    expect(Math.abs(row.inflow - inflow)).toBeLessThanOrEqual(1e-6);
  }
});

// These read the answers with patterns, so that the check does not rest on Forebay's own readers.
const pointsIn = {
  json: (text) => JSON.parse(text).series[0].points.map(({ time, value }) => [time, value]),
  waterml2: (text) =>
    [...text.matchAll(/<wml2:time>(.*?)<\/wml2:time><wml2:value(?:>(.*?)<| xsi:nil="true")/g)].map(
      ([, time, value]) => [time, value === undefined ? null : Number(value)],
    ),
  'pi-xml'(text) {
    expect(text).toMatch(/<timeZone>0(\.0)?<\/timeZone>/);
    const missing = Number(/<missVal>(.*?)</.exec(text)[1]);
    return [...text.matchAll(/<event date="(.*?)" time="(.*?)" value="(.*?)"/g)].map(
      ([, date, time, value]) => [
        `${date}T${time}Z`,
        Number(value) === missing ? null : Number(value),
      ],
    );
  },
};

test.for(['/sos', '/WaterMlService/waterml'])(
  "%s gives Shasta's inflow alike as JSON, valid WaterML 2.0 and valid PI-XML",
  async (door) => {
    const server = await newServer();
    const { query } = await loadReservoir(server, 'shasta');
    const { rows } = await server.get('/v1/reservoirs/shasta/balance', query);
    const expected = rows.map(({ time, inflow }) => [time, inflow]);
    const request = {
      service: 'SOS',
      version: '2.0.0',
      request: 'GetObservation',
      featureId: 'shasta',
      observedProperty: 'balance.inflow',
      beginPosition: query.from,
      endPosition: query.to,
    };

    const answers = {};
    for (const responseFormat of Object.keys(pointsIn)) {
      const { text } = await server.send('GET', door, { query: { ...request, responseFormat } });
      answers[responseFormat] = text;
      expect(pointsIn[responseFormat](text)).toEqual(expected);
    }

    expect(expected).toHaveLength(7304);
    expect(xsdErrors(answers.waterml2, 'ogc')).toEqual([]);
    expect(xsdErrors(answers['pi-xml'], 'pi')).toEqual([]);
  },
);
