/** One thing that is wrong, and where: a field's path or a file's line. */
export interface Fault {
  readonly path?: string;
  readonly line?: number;
  readonly message: string;
}

/** A request that is turned down for a reason its sender can read. Each door words it its own way. */
export abstract class Refusal extends Error {
  readonly faults: readonly Fault[];

  constructor(detail: string, faults: readonly Fault[] = []) {
    super(detail);
    this.name = new.target.name;
    this.faults = faults;
  }
}

/** The input is wrong in itself. */
export class InvalidInput extends Refusal {}

/** The input contradicts what is stored. */
export class Conflict extends Refusal {}

/** The input, or the answer that it asks for, is past a limit. */
export class TooLarge extends Refusal {}

/** What the sender last saw is no longer what is stored. */
export class Outdated extends Refusal {}

/** There is no valid token. */
export class Unauthenticated extends Refusal {}

/** The token is valid, but this request is not allowed. */
export class Forbidden extends Refusal {}

/** An id names nothing. `kind` says what was looked for, such as "location". */
export class NotFound extends Refusal {
  readonly kind: string;

  constructor(kind: string, detail: string) {
    super(detail);
    this.kind = kind;
  }
}
