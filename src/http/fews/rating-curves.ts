import { z } from 'zod';
import { numberText } from '../../formats/output/numbers.ts';
import type { HeaderField } from '../../formats/pi/header.ts';
import { dateAndTime } from '../../formats/pi/precision.ts';
import { elementsOf } from '../../formats/pi/xml-writer.ts';
import { element, xml, type Xml } from '../../formats/xml/template.ts';
import type { Rating } from '../../services/ratings.ts';
import { ids, toggle, xmlOrJson } from './query.ts';
import { defineRoute, JSON_TYPE, sendJson, sendXml, XML_TYPE } from './route.ts';

const GMT = '0.0';

interface RatingCurve {
  readonly header: Record<string, HeaderField>;
  readonly table?: Record<'interpolationMethod' | 'minStage' | 'maxStage', string> & {
    readonly rows: Record<string, string>[];
  };
}

export const ratingCurves = defineRoute({
  path: 'ratingcurves',
  operationId: 'getFewsRatingCurves',
  summary: "the flow by level of each reservoir's ungated outlets",
  query: z.object({
    locationIds: ids('Only the curves at these locations'),
    onlyHeaders: toggle('Leaves out the tables'),
    ...xmlOrJson,
  }),
  mediaTypes: [XML_TYPE, JSON_TYPE],

  async answer({ locationIds, onlyHeaders, documentFormat }, { services, reply }) {
    const curves = (await services.ratings(locationIds)).map((rating) => ({
      header: headerOf(rating),
      table: onlyHeaders ? undefined : tableOf(rating),
    }));
    if (documentFormat === 'PI_JSON')
      return sendJson(reply, { timeZone: GMT, ratingCurves: curves });
    const content = [element('timeZone', GMT), curves.map(asXml)];
    return sendXml(reply, { name: 'RatingCurves', schema: 'pi_ratingcurves' }, content);
  },
});

function headerOf({ location, name, from, until, outlets }: Rating): RatingCurve['header'] {
  return {
    locationId: location,
    startDate: dateAndTime(from, 'seconds'),
    endDate: until === Infinity ? undefined : dateAndTime(until, 'seconds'),
    longName: 'Flow over the ungated outlets',
    stationName: name,
    stageUnit: 'm',
    dischargeUnit: 'm3/s',
    comment: `Computed for ${outlets.join(', ')}. Gated and measured flows are not included.`,
  };
}

function tableOf({ level, discharge }: Rating): RatingCurve['table'] {
  const stages = Array.from(level, numberText);
  return {
    interpolationMethod: 'linear',
    minStage: stages[0],
    maxStage: stages[stages.length - 1],
    rows: stages.map((stage, i) => ({ stage, discharge: numberText(discharge[i]) })),
  };
}

function asXml({ header, table }: RatingCurve): Xml {
  const { rows: row, ...limits } = { ...table };
  return xml`<ratingCurve>
    ${element('header', elementsOf(header))}
    ${table && element('table', elementsOf({ ...limits, row }))}
  </ratingCurve>`;
}
