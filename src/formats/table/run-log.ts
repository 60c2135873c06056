import { indexFrom } from '../../hydro/series/points.ts';

/** A list of whole numbers that takes no room while they go up in even steps, as lines do. */
export class RunLog {
  readonly #firstIndexes: number[] = [];
  readonly #firstValues: number[] = [];
  readonly #strides: number[] = [];
  #length = 0;
  #last = 0;
  #stride = 0;
  #runLength = 0;

  add(value: number): void {
    if (this.#runLength === 1) {
      this.#stride = this.#strides[this.#strides.length - 1] = value - this.#last;
    } else if (this.#runLength === 0 || value !== this.#last + this.#stride) {
      this.#firstIndexes.push(this.#length);
      this.#firstValues.push(value);
      this.#strides.push(0);
      this.#runLength = 0;
    }
    this.#last = value;
    this.#runLength++;
    this.#length++;
  }

  at(index: number): number {
    const run = indexFrom(this.#firstIndexes, index + 1) - 1;
    return this.#firstValues[run] + (index - this.#firstIndexes[run]) * this.#strides[run];
  }
}
