import { quote } from '../../errors/faults.ts';
import { Refusal } from '../../errors/refusals.ts';
import { choices } from '../../errors/suggest.ts';

export type ExceptionCode =
  | 'MissingParameterValue'
  | 'InvalidParameterValue'
  | 'OperationNotSupported'
  | 'VersionNegotiationFailed'
  | 'InvalidRequest'
  | 'ResponseExceedsSizeLimit'
  | 'NoApplicableCode';

/** A refusal in the terms of OWS. The locator says where the fault is, mostly in which parameter. */
export class OwsException extends Refusal {
  readonly code: ExceptionCode;
  readonly locator: string | undefined;

  constructor(code: ExceptionCode, locator: string | undefined, detail: string) {
    super(detail);
    this.code = code;
    this.locator = locator;
  }
}

export function missingValue(name: string): OwsException {
  return new OwsException('MissingParameterValue', name, `${name} needs a value.`);
}

export function invalidValue(name: string, detail: string): OwsException {
  return new OwsException('InvalidParameterValue', name, detail);
}

export function notAmong(name: string, value: string, allowed: readonly string[]): OwsException {
  return invalidValue(name, `${quote(value)} is no ${name} here.${choices(value, allowed)}`);
}

export function invalidRequest(detail: string, locator = detail): OwsException {
  return new OwsException('InvalidRequest', locator, detail);
}

/** For `catch`: puts one kind of refusal in the terms of OWS, and lets all else pass. */
export function restating(
  kind: new (detail: string) => Refusal,
  restate: (detail: string) => OwsException,
): (error: unknown) => never {
  return (error) => {
    throw error instanceof kind ? restate(error.message) : error;
  };
}
