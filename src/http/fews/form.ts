import { invalid, quote } from '../../errors/faults.ts';

const FIELDS = ['piTimeSeriesXmlContent', 'piTimeSeriesJsonContent'];
const WAY_OUT = `Send a form with the document in ${FIELDS.join(' or ')}.`;
const [AMPERSAND, EQUALS, PLUS, PERCENT, SPACE] = Buffer.from('&=+% ');
const HEX = Int8Array.from({ length: 256 }, (_, byte) =>
  '0123456789abcdef'.indexOf(String.fromCharCode(byte).toLowerCase()),
);
const MOST_FIELDS = 100;

/** The document in a form. It stays bytes, since it may declare an encoding of its own. */
export function postedDocument(body: Buffer): Buffer {
  if (isUnencoded(body)) return body;
  const given = fieldsOf(body).filter(({ value }) => value.length > 0);
  const other = given.find(({ name }) => !FIELDS.includes(name));
  if (other) {
    const message = `The field ${quote(other.name)} is not read. ${WAY_OUT} Options go in the URL.`;
    throw invalid({ message });
  }
  if (given.length === 1) return given[0].value;
  throw invalid({ message: `The request holds ${given.length} documents. ${WAY_OUT}` });
}

function fieldsOf(body: Buffer): { name: string; value: Buffer }[] {
  const fields = [];
  for (let rest = body; rest.includes(EQUALS) && fields.length < MOST_FIELDS;) {
    const equals = rest.indexOf(EQUALS);
    const name = rest.toString('latin1', 0, Math.min(equals, 256)).replace(/^&+/, '');
    rest = rest.subarray(equals + 1);
    // hkvfewspy does not encode its document, so any & or + in the rest is a part of that.
    if (isUnencoded(rest)) return [...fields, { name, value: rest }];
    const end = rest.includes(AMPERSAND) ? rest.indexOf(AMPERSAND) : rest.length;
    fields.push({ name, value: decoded(rest.subarray(0, end)) });
    rest = rest.subarray(end + 1);
  }
  return fields;
}

function isUnencoded(bytes: Buffer): boolean {
  return /^\s*(<|\{\s*")/.test(bytes.toString('utf8', 0, 256));
}

function decoded(encoded: Buffer): Buffer {
  const bytes = Buffer.allocUnsafe(encoded.length);
  let length = 0;
  for (let i = 0; i < encoded.length; i++) {
    const byte = encoded[i];
    if (byte === PERCENT && HEX[encoded[i + 1]] >= 0 && HEX[encoded[i + 2]] >= 0) {
      bytes[length++] = 16 * HEX[encoded[i + 1]] + HEX[encoded[i + 2]];
      i += 2;
    } else bytes[length++] = byte === PLUS ? SPACE : byte;
  }
  return bytes.subarray(0, length);
}
