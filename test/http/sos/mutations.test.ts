import fc from 'fast-check';
import { beforeAll, expect, test } from 'vitest';
import { at } from '../../support/alder.ts';
import { sharedServer } from '../../support/server.ts';
import { doorOf, envelope, FEWS, filter, inSoap, insertion, instant } from './doors.ts';
import { loadRiver, period, requestOf, SENSORML, SOS } from './doors.ts';

const server = sharedServer();
beforeAll(() => loadRiver(server));

const numRuns = Number(process.env.TEST_RUNS ?? 200);
const PIECES = [
  ...['', ',', '/', '%', '#', '&', '=', '<', '>', '"', ' ', '\n', '\0', '\uffff', 'é', '😀'],
  ...['&#0;', '&#xD800;', '&#10;', '<![CDATA[', '<!--', '<!D', '<?', '<a/>', '__proto__'],
  ...['-1', '1e999', 'NaN', 'now', 'P9999Y', '-P1D', '0001-01-01', '9999-12-31T23:59:59-14:00'],
];
const edits = fc.array(fc.tuple(fc.nat(), fc.constantFrom(...PIECES), fc.boolean()), {
  minLength: 1,
  maxLength: 2,
});

/** Replaces or extends some of the parts that `pattern` finds. */
function mutated(text, pattern, changes) {
  return changes.reduce((sum, [place, piece, replaces]) => {
    const parts = [...sum.matchAll(pattern)];
    const { 0: part, index } = parts[place % parts.length];
    return sum.slice(0, index) + (replaces ? '' : part) + piece + sum.slice(index + part.length);
  }, text);
}

function expectAnswerOrReport({ status, refusal, text }) {
  expect(status, text).toBeLessThan(500);
  if (status !== 200) expect(refusal[1], text).toBeDefined();
}

const doors = fc.constantFrom(SOS, FEWS).map((path) => doorOf(server, path));

test('a damaged query gets an answer or an exception report', async () => {
  const queries = fc.constantFrom(
    'GetCapabilities&sections=Contents,All&acceptformats=text/xml&acceptversions=2.0.0',
    `GetObservation&offering=default,gate.1&temporalFilter=phenomenonTime,${at('06:00')}/P1M`,
    `GetObservation&featureId=weir&beginPosition=2024-03-01&endPosition=now&timeZone=Asia/Tokyo`,
    `GetObservation&observedProperty=inflow&analysisTime=${at('06:00')}&responseFormat=pi-xml`,
    'GetFeature&spatialFilter=sams:shape,40,-9,41,-8,EPSG:4326&procedure=gate.1',
    `DescribeSensor&procedure=gate.1&procedureDescriptionFormat=${SENSORML}`,
    'GetDataAvailability&featureOfInterest=alder,hill&observedProperty=balance.inflow',
  );
  const property = fc.asyncProperty(doors, queries, edits, async (door, query, changes) => {
    const encoded = changes.map(([place, piece, how]) => [place, encodeURIComponent(piece), how]);
    const damaged = mutated(query, /(?<=[=,/])[^=,/&]*/g, encoded);
    expectAnswerOrReport(await door.raw(`service=SOS&version=2.0.0&request=${damaged}`));
  });
  await fc.assert(property, { numRuns });
});

test('a damaged document gets an answer or an exception report', async () => {
  const observation = requestOf('GetObservation', {
    featureOfInterest: 'alder',
    temporalFilter: [
      filter('During', period(at('06:00'), at('09:00'))),
      filter('TEquals', instant(at('06:00')), 'analysisTime'),
    ],
    spatialFilter: filter('BBOX', envelope('40 -9', '41 -8'), 'sams:shape'),
  });
  const documents = fc.constantFrom(observation, inSoap(observation), insertion());
  const parts = fc.constantFrom(/(?<=>)[^<\n]+|(?<=(href|uom|type)=")[^"]*/g, /[\w.:-]+|[^\w\s]/g);
  const property = fc.asyncProperty(doors, documents, parts, edits, async (door, ...how) =>
    expectAnswerOrReport(await door.post(mutated(...how))),
  );
  await fc.assert(property, { numRuns });
});
