import { z } from 'zod';
import { JSON_TYPE, XML_TYPE } from './answers.ts';
import type { Dialect } from './call.ts';
import { OPERATION_NAMES } from './operations.ts';
import { PARAMETERS } from './parameters.ts';
import { SOAP_TYPE } from './soap.ts';

const DOORS = {
  sos: { id: 'Sos', title: 'OGC SOS 2.0' },
  fews: { id: 'FewsWaterml', title: 'The WaterML service of Delft-FEWS' },
};

const text = { schema: z.string() };
const report = (description: string): object => ({ description, content: { [XML_TYPE]: text } });

const response = {
  200: {
    description: "The operation's answer",
    content: { [XML_TYPE]: text, [JSON_TYPE]: { schema: z.looseObject({}) }, 'text/csv': text },
  },
  400: report('An OWS exception report, with the code and the parameter at fault'),
  401: report('A valid token is needed'),
  409: report('The request contradicts what is stored'),
};

const querystring = z.looseObject({
  ...Object.fromEntries(
    Object.entries(PARAMETERS).map(([name, meaning]) => [
      name,
      z.string().optional().describe(meaning),
    ]),
  ),
  request: z.enum(OPERATION_NAMES.filter((name) => name !== 'InsertObservation')),
});

export const XML_BODY = {
  [XML_TYPE]: {
    schema: {
      type: 'string',
      examples: ['<GetCapabilities xmlns="http://www.opengis.net/sos/2.0" service="SOS"/>'],
    },
  },
  [SOAP_TYPE]: { schema: { type: 'string' } },
};

export function schemasOf(dialect: Dialect): { get: object; post: object } {
  const { id, title } = DOORS[dialect];
  const tags = ['Standards'];
  return {
    get: {
      tags,
      operationId: `get${id}`,
      summary: `${title}, by URL parameters`,
      description: 'Names are matched in any case, and unknown ones are ignored.',
      querystring,
      response,
    },
    post: {
      tags,
      operationId: `post${id}`,
      summary: `${title}, by XML or SOAP`,
      description: 'InsertObservation needs a token. Every other operation is a read.',
      response: {
        ...response,
        403: report('A change came with Basic credentials from another site'),
        413: report('The body is past a limit'),
      },
    },
  };
}
