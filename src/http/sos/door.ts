import type { FastifyReply, FastifyRequest } from 'fastify';
import { InvalidInput } from '../../errors/refusals.ts';
import { fileOf } from '../../formats/text/file.ts';
import type { Services } from '../../services/services.ts';
import { writerOf } from '../access.ts';
import { takeBytes } from '../bodies.ts';
import { searchOf } from '../query-string.ts';
import { sendOutput } from '../stream.ts';
import type { App, HttpSettings } from '../types.ts';
import { PATHS, type Call, type Dialect } from './call.ts';
import { invalidRequest, restating } from './exceptions.ts';
import { schemasOf, XML_BODY } from './openapi.ts';
import { perform } from './operations.ts';
import { parametersOf } from './parameters.ts';
import { sendReport } from './report.ts';
import { enveloped, soapOf } from './soap.ts';
import { parseRequest } from './xml-document.ts';
import { operationIn, pairsOf } from './xml-request.ts';

/** SOS 2.0, and the dialect of it that Delft-FEWS speaks. */
export function sosDoors(services: Services, { uploadLimit }: HttpSettings): (app: App) => void {
  const handler = (dialect: Dialect) => async (request: FastifyRequest, reply: FastifyReply) => {
    const { baseUrl } = request;
    const writer = (): string => writerOf(request);
    const answer = await perform({ ...(await read(request)), dialect, services, baseUrl, writer });
    const soap = await soapOf(request.body);
    const { mediaType, output } = soap ? enveloped(answer, soap) : answer;
    return sendOutput(reply, mediaType, output);
  };

  return (app) => {
    takeBytes(app);
    app.setErrorHandler(sendReport);
    // The schemas here only describe: OWS has its own rules for names, and its own refusals.
    app.setValidatorCompiler(() => () => true);
    const config = { needs: 'read', rawBody: XML_BODY } as const;
    for (const dialect of ['sos', 'fews'] as const) {
      const { get, post } = schemasOf(dialect);
      app.get(PATHS[dialect], { schema: get }, handler(dialect));
      app.post(PATHS[dialect], { schema: post, config, bodyLimit: uploadLimit }, handler(dialect));
    }
  };
}

async function read(request: FastifyRequest): Promise<Pick<Call, 'parameters' | 'posted'>> {
  const inUrl = parametersOf(searchOf(request.url));
  if (request.method !== 'POST') return { parameters: inUrl };
  const bytes = request.body instanceof Uint8Array ? request.body : new Uint8Array();
  const root = await parseRequest(bytes).catch(restating(InvalidInput, invalidRequest));
  const element = operationIn(root);
  // The URL may add what the XML has no place for, such as a format for features.
  const parameters = new Map([...inUrl, ...parametersOf(pairsOf(element))]);
  return { parameters, posted: { file: fileOf(bytes), element } };
}
