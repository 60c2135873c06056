import { headOf } from '../../formats/text/decode.ts';
import { fileOf } from '../../formats/text/file.ts';
import type { Output } from '../../formats/writing.ts';
import { rootName } from '../../formats/xml/sax.ts';
import { xml, XML_DECLARATION, type Xml } from '../../formats/xml/template.ts';
import type { Answer } from './call.ts';
import { invalidValue, type ExceptionCode } from './exceptions.ts';

export const SOAP_TYPE = 'application/soap+xml';

interface Fault {
  readonly isOurs: boolean;
  readonly code: ExceptionCode;
  readonly text: string;
  readonly detail: Xml;
}

/** A version of SOAP. A fault needs the prefix `ows` declared in `declared`. */
export interface Soap {
  readonly namespace: string;
  readonly mediaType: string;
  fault(fault: Fault, declared: Xml): Xml;
}

const SOAP_12: Soap = {
  namespace: 'http://www.w3.org/2003/05/soap-envelope',
  mediaType: SOAP_TYPE,
  fault: ({ isOurs, code, text, detail }, declared) => xml`<soap:Fault${declared}>
    <soap:Code>
      <soap:Value>soap:${isOurs ? 'Receiver' : 'Sender'}</soap:Value>
      <soap:Subcode><soap:Value>ows:${code}</soap:Value></soap:Subcode>
    </soap:Code>
    <soap:Reason><soap:Text xml:lang="en">${text}</soap:Text></soap:Reason>
    <soap:Detail>${detail}</soap:Detail>
  </soap:Fault>`,
};

const SOAP_11: Soap = {
  namespace: 'http://schemas.xmlsoap.org/soap/envelope/',
  mediaType: 'text/xml',
  fault: ({ isOurs, text, detail }, declared) => xml`<soap:Fault${declared}>
    <faultcode>soap:${isOurs ? 'Server' : 'Client'}</faultcode>
    <faultstring>${text}</faultstring>
    <detail>${detail}</detail>
  </soap:Fault>`,
};

/** Judges by the start of the body alone, so that even a broken envelope gets a fault. */
export async function soapOf(body: unknown): Promise<Soap | undefined> {
  const head = body instanceof Uint8Array ? await headOf(fileOf(body)) : '';
  if (rootName(head) !== 'Envelope') return undefined;
  return head.includes(SOAP_11.namespace) && !head.includes(SOAP_12.namespace) ? SOAP_11 : SOAP_12;
}

export function enveloped({ mediaType, output }: Answer, soap: Soap): Answer {
  if (!mediaType.endsWith('xml')) {
    throw invalidValue('responseFormat', `A SOAP answer cannot be ${mediaType}. Ask for XML.`);
  }
  return { mediaType: soap.mediaType, output: inEnvelope(output, soap) };
}

async function* inEnvelope(document: Output, { namespace }: Soap): Output {
  const start = xml`${XML_DECLARATION}\n<soap:Envelope xmlns:soap="${namespace}"><soap:Body>`;
  let isFirst = true;
  for await (const chunk of document) {
    // The envelope takes the place of the document's own declaration.
    yield isFirst
      ? Buffer.concat([Buffer.from(start.text), chunk.subarray(XML_DECLARATION.text.length)])
      : chunk;
    isFirst = false;
  }
  yield Buffer.from('</soap:Body></soap:Envelope>\n');
}
