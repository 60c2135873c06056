import { z } from 'zod';
import { FaultList, quote } from '../../errors/faults.ts';
import { suggestion } from '../../errors/suggest.ts';
import { checkedText, validate } from '../../errors/validate.ts';
import { isVersion } from '../../formats/pi/versions.ts';
import { PI_VERSION } from '../../formats/pi/vocabulary.ts';
import { Id } from '../../hydro/series/identity.ts';
import { Switch } from '../rest/fields.ts';

export function ids(meaning: string): z.ZodOptional<z.ZodArray<typeof Id>> {
  return z.array(Id).optional().describe(meaning);
}

export function toggle(meaning: string): z.ZodOptional<typeof Switch> {
  return Switch.optional().describe(meaning);
}

export const withoutEffect = toggle('Accepted, and without effect here');

export const filterId = Id.optional().describe('A filter, with its descendants. Default: all');

export const documentVersion = checkedText(
  (text) => isVersion(text) || undefined,
  `a version of PI. Use one from 1.2 to ${PI_VERSION}`,
).default(PI_VERSION);

export const xmlOrJson = {
  documentFormat: z.enum(['PI_XML', 'PI_JSON']).default('PI_XML'),
  documentVersion,
};

export const onlyJson = { documentFormat: z.enum(['PI_JSON']).optional(), documentVersion };

const NO_STATISTICS = 'Ensemble statistics are served by /v1/observations.';
const NO_COUNTS = 'Widen startTime and endTime instead.';

/** Parameters of Delft-FEWS that would change the numbers, each with the way out. */
const UNSUPPORTED = new Map([
  ['taskRunIds', 'Select by forecast or creation times instead.'],
  ['beforeStartTimeCount', NO_COUNTS],
  ['afterEndTimeCount', NO_COUNTS],
  ['leadTime', 'Ask for whole forecasts with forecastCount instead.'],
  ['resamplingOmitMissing', 'A step that data does not cover in full is missing.'],
  ['statisticalFunction', NO_STATISTICS],
  ['percentileExceedance', NO_STATISTICS],
  ['percentilNonExceedance', NO_STATISTICS],
  ['exportUnitConversionId', 'Use useDisplayUnits, or a mapping as exportIdMap.'],
  ['convertValuesToEnumerationLabels', 'Values have no labels here.'],
  ['defaultRequestParametersId', 'Give the parameters themselves.'],
  ['timeSeriesIds', 'Select by locationIds and parameterIds.'],
  ['timeSeriesSetIndex', 'Select by locationIds and parameterIds.'],
  ...['Original', 'Corrected', 'Completed'].flatMap((origin) =>
    ['Reliable', 'Doubtful', 'Unreliable'].map(
      (quality) => [`omit${origin}${quality}`, 'Every event has its flag.'] as const,
    ),
  ),
]);
const SWITCHED_OFF = /^(omit|resampling|convert)\w+=false$|Count=0$/i;

/** Lists repeat their name. Any other parameter may be repeated with the same value. */
export function parseQuery(schema: z.ZodObject, given: Record<string, string | string[]>): unknown {
  const faults = new FaultList();
  const query: Record<string, unknown> = {};
  for (const [name, value] of Object.entries(given)) {
    const values = [...new Set([value].flat())];
    const field: unknown = Object.hasOwn(schema.shape, name) ? schema.shape[name] : undefined;
    if (!field) {
      const message = objectionTo(name, values, Object.keys(schema.shape));
      if (message) faults.add({ path: name, message });
    } else if (field instanceof z.ZodOptional && field.unwrap() instanceof z.ZodArray) {
      query[name] = values;
    } else if (values.length > 1) {
      const message = `It is both ${quote(values[0])} and ${quote(values[1])}. Give one.`;
      faults.add({ path: name, message });
    } else if (values[0] !== '') query[name] = values[0];
  }
  faults.throwIfAny();
  return validate(schema, query);
}

/** An unknown name is ignored, unless it is known to matter or looks like a slip. */
function objectionTo(name: string, values: readonly string[], known: string[]): string | undefined {
  const wayOut = UNSUPPORTED.get(name);
  if (wayOut === undefined) {
    const hint = suggestion(name, known);
    return hint && `It is not a parameter of this route.${hint}`;
  }
  const isOff = values.every((value) => value === '' || SWITCHED_OFF.test(`${name}=${value}`));
  return isOff ? undefined : `It is not supported. ${wayOut}`;
}
