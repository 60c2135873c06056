import { readdirSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { piXmlWriter } from '../../src/formats/pi/xml-writer.ts';
import { fewsHrefOf, hrefOf } from '../../src/formats/waterml/ids.ts';
import { writeCollection, writeObservationResponse } from '../../src/formats/waterml/writer.ts';
import type { Output, SeriesDocument } from '../../src/formats/writing.ts';
import { xml } from '../../src/formats/xml/template.ts';
import { pointsOf } from '../../src/hydro/series/points.ts';
import { HOUR } from '../../src/hydro/time/calendar.ts';
import { parseStep } from '../../src/hydro/time/duration.ts';
import { anyId, anySamples, anyZone, documentOf, textOf } from '../formats/documents.ts';
import type { Sample } from '../formats/documents.ts';
import { referenceBytes, referencePath, referenceText } from './reference.ts';
import { xsdErrors } from './xsd.ts';

describe('the validator', () => {
  test.each(readdirSync(referencePath('ogc/model/invalid')))('rejects %s', (name) => {
    expect(xsdErrors(referenceBytes('ogc/model/invalid', name), 'ogc')).not.toEqual([]);
  });

  test('accepts a valid document of each schema', () => {
    expect(xsdErrors(referenceBytes('ogc/model/sos/observation.xml'), 'ogc')).toEqual([]);
    expect(xsdErrors(referenceBytes('fews/samples/made-member-ids.xml'), 'pi')).toEqual([]);
  });

  test.each(['bad-value.xml', 'bad-cut-short.xml', 'rtc-ensemble.xml'])('rejects %s', (name) => {
    expect(xsdErrors(referenceBytes('fews/samples', name), 'pi')).not.toEqual([]);
  });
});

const documents: [string, 'ogc' | 'pi', (document: SeriesDocument) => Output][] = [
  ['a collection', 'ogc', writeCollection],
  ['a collection for Delft-FEWS', 'ogc', (it) => writeCollection(it, { fewsIds: true })],
  ['an SOS answer', 'ogc', (it) => writeObservationResponse(it, { listEmpty: true })],
  ['PI-XML', 'pi', piXmlWriter.write],
];

describe.each(documents)('%s', (_, schema, write) => {
  test('is valid without series, without points, and with nothing but a missing value', async () => {
    for (const samples of [[], [{}], [{ points: pointsOf([0, 1], [NaN, Infinity]) }]]) {
      expect(xsdErrors(await textOf(write(documentOf(samples))), schema)).toEqual([]);
    }
  });

  test('is valid for any series in any zone', async () => {
    await fc.assert(
      fc.asyncProperty(anySamples, anyZone, async (samples, zone) => {
        expect(xsdErrors(await textOf(write(documentOf(samples, { zone }))), schema)).toEqual([]);
      }),
    );
  });
});

test('any id gives an href that the schema takes for a URI', () => {
  const parts = ['http:', '//', ':', '@', '80', '/', '?', '#', '%41', '%', 'a', ' ', 'é', '.', '['];
  const uriLike = fc.string({ unit: fc.constantFrom(...parts), minLength: 1 });
  fc.assert(
    fc.property(fc.array(fc.oneof(anyId, uriLike), { minLength: 100, maxLength: 100 }), (ids) => {
      const hrefs = ids.flatMap((id) => [hrefOf(id), fewsHrefOf(id)]);
      const request = xml`<GetObservation xmlns="http://www.opengis.net/sos/2.0" service="SOS" version="2.0.0">
        ${hrefs.map((href) => xml`<procedure>${href}</procedure>`)}
      </GetObservation>`;
      expect(xsdErrors(request.text, 'ogc')).toEqual([]);
    }),
  );
});

describe('the model answers', () => {
  const hours = (...list: number[]) => list.map((hour) => Date.UTC(2024, 2, 1) + hour * HOUR);
  const place = { id: 'alder', name: 'Alder Dam', latitude: 40.25, longitude: -8.125 };
  const level: Sample = {
    place,
    unit: 'm',
    points: {
      ...pointsOf(hours(6, 7, 8, 9, 10), [107.19, 107.2, NaN, 107.26, 107.27], [0, 0, 9, 4, 0]),
      notes: Object.assign([], { 3: { flagSource: 'MAN', comment: 'Gauge cleaned & reset' } }),
    },
  };
  const gate: Sample = { place, parameter: 'opening', unit: 'm', interpolation: 'step' };
  const gates: Sample[] = [
    { ...gate, qualifiers: ['gate.1'], points: pointsOf(hours(6, 25 / 3), [0.4, 0.6]) },
    { ...gate, qualifiers: ['gate.2'], points: pointsOf(hours(6), [0.4]) },
  ];
  const rain: Sample = {
    location: '7 Ribeira, São João',
    parameter: 'precipitation',
    unit: 'mm',
    interpolation: 'total',
    step: parseStep('PT1H'),
    points: pointsOf(hours(7, 8), [0, 1.5]),
  };
  const forecast: Sample = {
    place,
    parameter: 'inflow',
    unit: 'm3/s',
    issuedAt: hours(6)[0],
    points: pointsOf(hours(7, 8, 9), [14, 15.5, 17]),
  };
  const window = { from: Date.UTC(2020, 0, 1), to: Date.UTC(2020, 0, 2) };
  const empty = () => documentOf([{ place, unit: 'm' }], { window });

  /** Without what may differ: white space, declarations, the date and how empty is spelled. */
  const essence = (text: string) =>
    text
      .replace(/\s+(xmlns:\w+|xsi:schemaLocation)="[^"]*"|(?<=generationDate>)[^<]+/g, '')
      .replace(/<([\w:]+)([^<>]*)><\/\1>/g, '<$1$2/>')
      .trim()
      .split(/>\s*</);

  test.each([
    ['sos/observation.xml', writeObservationResponse(documentOf([level, ...gates]))],
    ['sos/observation-total.xml', writeObservationResponse(documentOf([rain]))],
    ['sos/observation-none.xml', writeObservationResponse(empty())],
    ['sos/observation-empty-series.xml', writeObservationResponse(empty(), { listEmpty: true })],
    ['fews/observation.xml', writeCollection(documentOf([level]), { fewsIds: true })],
    ['fews/observation-forecast.xml', writeCollection(documentOf([forecast]), { fewsIds: true })],
  ])('%s is written element for element', async (name, output) => {
    expect(essence(await textOf(output))).toEqual(essence(referenceText('ogc/model', name)));
  });
});
