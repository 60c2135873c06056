import { z } from 'zod';
import { invalid } from '../../errors/faults.ts';
import { piJsonReader, piXmlReader } from '../../formats/pi/reader.ts';
import type { InputFile } from '../../formats/reading.ts';
import { headOf } from '../../formats/text/decode.ts';
import { fileOf } from '../../formats/text/file.ts';
import { xml, type Xml } from '../../formats/xml/template.ts';
import type { SeriesKey } from '../../hydro/series/identity.ts';
import type { IngestReport } from '../../services/ingest/ingest.ts';
import { writerOf } from '../access.ts';
import { storedFilter } from './filters.ts';
import { postedDocument } from './form.ts';
import { filterId, toggle } from './query.ts';
import { defineRoute, sendXml, XML_TYPE } from './route.ts';
import { sourceFinder } from './selection.ts';

const [WARNING, INFO] = [2, 3];
const DIAG = { name: 'Diag', schema: 'pi_diag', version: '1.2' };

export const FORM_BODY = {
  'application/x-www-form-urlencoded': {
    schema: {
      type: 'object',
      properties: {
        piTimeSeriesXmlContent: { type: 'string', description: 'A PI-XML document' },
        piTimeSeriesJsonContent: { type: 'string', description: 'Or a PI-JSON document' },
      },
    },
  },
};

export const postTimeSeries = defineRoute({
  method: 'POST',
  path: 'timeseries',
  operationId: 'postFewsTimeSeries',
  summary: 'store series, all or none',
  query: z.object({
    filterId: filterId.describe('Refuses series that would not be in this filter'),
    convertDatum: toggle("Subtracts the location's elevation, for parameters that use a datum"),
  }),
  mediaTypes: [XML_TYPE],

  async answer({ filterId, convertDatum }, { services, request, reply }) {
    const bytes = postedDocument(Buffer.isBuffer(request.body) ? request.body : Buffer.of());
    const file = fileOf(bytes);
    await checkIsPi(file);
    const sourceOf = await sourceFinder(services, bytes);
    const identify = ({ location, parameter, qualifiers, source }: SeriesKey): SeriesKey => ({
      location,
      parameter,
      qualifiers,
      source: source && sourceOf(source),
    });
    const options = { convertDatum, identify, filter: await storedFilter(services, filterId) };
    const report = await services.observations.ingest([file], options, writerOf(request));
    return sendXml(reply, DIAG, linesOf(report));
  },
});

async function checkIsPi(file: InputFile): Promise<void> {
  const head = await headOf(file);
  if (piXmlReader.recognises(head) || piJsonReader.recognises(head)) return;
  throw invalid({
    message: 'The document is neither PI-XML nor PI-JSON. Other formats go to /v1/observations.',
  });
}

/** Clients search for the wording of Delft-FEWS. */
function linesOf({ series, warnings }: IngestReport): Xml[] {
  const line = (level: number, text: string): Xml =>
    xml`<line level="${level}" description="${text}"/>`;
  const pairs = new Set(series.map(({ location, parameter }) => `${location}:${parameter}`));
  return [
    ...warnings.map((warning) => line(WARNING, warning)),
    line(INFO, `Import.info: ${series.length} time series imported, 0 time series rejected`),
    ...[...pairs].map((pair) =>
      line(INFO, `Import.info: The following locations-parameter combination imported  ${pair}`),
    ),
  ];
}
