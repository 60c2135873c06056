import type { FastifyReply, FastifyRequest } from 'fastify';
import { declarations } from '../../formats/waterml/namespaces.ts';
import { attributes, xml } from '../../formats/xml/template.ts';
import { CHALLENGES } from '../access.ts';
import { failureOf } from '../failures.ts';
import { sendOutput } from '../stream.ts';
import { xmlAnswer } from './answers.ts';
import { VERSION } from './call.ts';
import { OwsException } from './exceptions.ts';
import { enveloped, soapOf } from './soap.ts';

/** Answers any error with an OWS exception report, or with a fault if the request is SOAP. */
export async function sendReport(
  error: unknown,
  request: FastifyRequest,
  reply: FastifyReply,
): Promise<never> {
  const { status, detail: text } = failureOf(error, request);
  const { code = 'NoApplicableCode', locator } = error instanceof OwsException ? error : {};
  const detail = xml`<ows:Exception${attributes({ exceptionCode: code, locator })}>
    <ows:ExceptionText>${text}</ows:ExceptionText>
  </ows:Exception>`;
  const declared = declarations(['ows']);
  const report = xml`<ows:ExceptionReport${declared} version="${VERSION}" xml:lang="en">${detail}</ows:ExceptionReport>`;
  const fault = { isOurs: status >= 500, code, text, detail };
  const soap = await soapOf(request.body);
  const { mediaType, output } = soap
    ? enveloped(xmlAnswer(soap.fault(fault, declared)), soap)
    : xmlAnswer(report);
  if (status === 401) reply.header('www-authenticate', CHALLENGES);
  return sendOutput(reply.code(status), mediaType, output);
}
