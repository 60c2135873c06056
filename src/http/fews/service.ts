import { statSync } from 'node:fs';
import { z } from 'zod';
import { wholeSecond } from '../../formats/pi/precision.ts';
import { element } from '../../formats/xml/template.ts';
import { formatTime } from '../../hydro/time/iso.ts';
import { VERSION } from '../version.ts';
import { onlyJson, xmlOrJson } from './query.ts';
import { defineRoute, JSON_TYPE, sendJson, sendText, sendXml } from './route.ts';
import { TEXT_TYPE, XML_TYPE, type Route } from './route.ts';

// The answers that depend on no data.

const BUILD = {
  implementation: `Forebay ${VERSION}`,
  buildType: 'stable',
  buildNumber: VERSION.split('.', 3).reduce((sum, part) => sum * 1000 + parseInt(part), 0),
  buildTime: formatTime(wholeSecond(statSync(new URL(import.meta.url)).mtimeMs)),
};

const FLAGS = [
  ...['RELIABLE', 'DOUBTFUL', 'UNRELIABLE'].flatMap((quality) =>
    ['ORIGINAL', 'CORRECTED', 'COMPLETED'].map((source) => ({
      name: `${source} ${quality}`.toLowerCase(),
      source,
      quality,
    })),
  ),
  { name: 'original missing', source: 'ORIGINAL', quality: 'UNRELIABLE' },
  // These are read, and stored as the nearest of the others.
  { name: 'deleted', source: null, quality: 'UNRELIABLE' },
  { name: 'set flag only to original reliable', source: 'ORIGINAL', quality: 'RELIABLE' },
  { name: 'set flag only to original unreliable', source: 'ORIGINAL', quality: 'UNRELIABLE' },
  { name: 'archive missing', source: 'COMPLETED', quality: 'UNRELIABLE' },
].map((meaning, flag) => ({ flag: String(flag), ...meaning }));

const FLAG_SOURCES = {
  NONE: null,
  MANUAL: 'MAN',
  IMPORTED: 'IMP',
  MODIFIER: 'MOD',
  SOFT_MIN: 'SN',
  HARD_MIN: 'HN',
  SOFT_MAX: 'SX',
  HARD_MAX: 'HX',
  RATE_OF_RISE: 'ROR',
  RATE_OF_FALL: 'ROF',
  SAME_READING: 'SR',
  TEMPORARY_SHIFT: 'TS',
  SERIES_COMPARISON: 'SC',
  FLAGS_COMPARISON: 'FC',
  SPATIAL_HOMOGENEITY: 'SH',
  MANN_KENDALL: 'MK',
  START_FLAG_PERSISTENCY: 'SFP',
  SECONDARY_VALIDATION_FLAG_PERSISTENCY: 'SVP',
  CONDITIONAL_AGGREGATION: 'CA',
  OSCILLATION: 'OSC',
};

function fixedJson(names: Pick<Route, 'path' | 'operationId' | 'summary'>, body: object): Route {
  return {
    ...names,
    query: z.object(onlyJson),
    mediaTypes: [JSON_TYPE],
    answer: (_query, { reply }) => sendJson(reply, body),
  };
}

export const flags = fixedJson(
  { path: 'flags', operationId: 'getFewsFlags', summary: 'what each flag means' },
  { flags: FLAGS },
);

export const flagSources = fixedJson(
  { path: 'flagsources', operationId: 'getFewsFlagSources', summary: 'the usual flag sources' },
  { flagSources: Object.entries(FLAG_SOURCES).map(([name, id]) => ({ id, name })) },
);

export const timeZoneId = defineRoute({
  path: 'timezoneid',
  operationId: 'getFewsTimeZoneId',
  summary: 'the zone of the answers, which is GMT',
  query: z.object({}),
  mediaTypes: [TEXT_TYPE],
  answer: (_query, { reply }) => sendText(reply, 'GMT'),
});

export const version = defineRoute({
  path: 'version',
  operationId: 'getFewsVersion',
  summary: "the server's version",
  query: z.object(xmlOrJson),
  mediaTypes: [XML_TYPE, JSON_TYPE],

  answer({ documentFormat }, { reply }) {
    if (documentFormat === 'PI_JSON') return sendJson(reply, { version: BUILD });
    const content = Object.entries(BUILD).map(([name, value]) => element(name, value));
    return sendXml(reply, { name: 'Version', schema: 'pi_version' }, content);
  },
});
