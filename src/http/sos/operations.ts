import { quote } from '../../errors/faults.ts';
import { choices } from '../../errors/suggest.ts';
import { NAMESPACES, type Prefix } from '../../formats/waterml/namespaces.ts';
import { SERVICE, VERSION, type Answer, type Call, type Operation } from './call.ts';
import { describeSensor } from './describe-sensor.ts';
import { invalidRequest, missingValue, notAmong, OwsException } from './exceptions.ts';
import { getAvailability } from './get-availability.ts';
import { getCapabilities } from './get-capabilities.ts';
import { getFeatures } from './get-features.ts';
import { getObservation } from './get-observation.ts';
import { insertObservation } from './insert-observation.ts';
import { optional, required } from './parameters.ts';

/** Each with the prefix of its namespace. */
const OPERATIONS = new Map<string, readonly [Operation, Prefix]>([
  ['GetCapabilities', [getCapabilities, 'sos']],
  ['GetFeatureOfInterest', [getFeatures, 'sos']],
  ['GetFeature', [getFeatures, 'sos']],
  ['GetObservation', [getObservation, 'sos']],
  ['DescribeSensor', [describeSensor, 'swes']],
  ['GetDataAvailability', [getAvailability, 'gda']],
  ['InsertObservation', [insertObservation, 'sos']],
]);

export const OPERATION_NAMES = [...OPERATIONS.keys()];

// The capabilities of FEWS itself list 1.0.0, though it speaks 2.0.0.
const VERSIONS = { sos: [VERSION], fews: [VERSION, '1.0.0'] };

export function perform(call: Call): Promise<Answer> {
  const name = required(call.parameters, 'request');
  const [operation, prefix] = OPERATIONS.get(name) ?? [];
  if (!operation || !prefix) throw unknownOperation(name, call);
  const element = `${name}@${NAMESPACES[prefix]}`;
  // In XML, the schema of GetCapabilities has a default for `service`.
  const isCapabilities = operation === getCapabilities;
  const isStrict = call.dialect === 'sos' && !(isCapabilities && call.posted);
  const check = (key: 'service' | 'version', allowed: readonly string[]): void => {
    const value = optional(call.parameters, key);
    if (value !== undefined && !allowed.includes(value)) throw notAmong(key, value, allowed);
    if (value !== undefined || !isStrict) return;
    // The OGC test suite expects these very words.
    if (call.posted) throw invalidRequest(`Expected attribute: ${key} in element ${element}`);
    throw missingValue(key);
  };
  check('service', [SERVICE]);
  if (!isCapabilities) check('version', VERSIONS[call.dialect]);
  return operation(call);
}

function unknownOperation(name: string, { posted, parameters }: Call): OwsException {
  const detail = `There is no operation ${quote(name)}.${choices(name, OPERATION_NAMES)}`;
  const isRequest = !posted || parameters.has('service');
  return new OwsException(isRequest ? 'OperationNotSupported' : 'InvalidRequest', name, detail);
}
