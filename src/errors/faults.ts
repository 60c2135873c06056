import { InvalidInput, type Fault } from './refusals.ts';

const MOST_FAULTS = 20;
const LONGEST_QUOTE = 80;

/** A user's text for a message: quoted, escaped and cut to a readable length. */
export function quote(text: string): string {
  return JSON.stringify(text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text);
}

export function describeFault({ path, line, message }: Fault): string {
  const place = line === undefined ? path : `Line ${line}`;
  return place ? `${place}: ${message}` : message;
}

/** A refusal whose detail names the first fault, for clients that show nothing else. */
export function invalid(...faults: readonly [Fault, ...Fault[]]): InvalidInput {
  const others = faults.length - 1;
  const more = others === 0 ? '' : ` (and ${others} more ${others === 1 ? 'fault' : 'faults'})`;
  return new InvalidInput(describeFault(faults[0]) + more, faults);
}

/** Gathers faults so that they are reported together. It throws by itself once it has plenty. */
export class FaultList {
  readonly #faults: Fault[] = [];

  add(fault: Fault): void {
    if (this.#faults.push(fault) >= MOST_FAULTS) this.throwIfAny();
  }

  throwIfAny(): void {
    const first = this.#faults.at(0);
    if (first) throw invalid(first, ...this.#faults.slice(1));
  }
}
