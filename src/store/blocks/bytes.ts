/*
 * Whole numbers are varints: seven bits a byte, lowest first, the top bit set on all but the last.
 * They reach 2^53, so arithmetic stands in for the 32-bit operators wherever a number may be large.
 */

const LONGEST_VARINT = 8;
const RUN = 0;
const SHORTEST_RUN = 3;

export class BlockWriter {
  #bytes = Buffer.allocUnsafe(4096);
  #at = 0;

  whole(number: number): void {
    this.#reserve(LONGEST_VARINT);
    let rest = number;
    for (; rest >= 128; rest = Math.floor(rest / 128)) this.#bytes[this.#at++] = (rest % 128) + 128;
    this.#bytes[this.#at++] = rest;
  }

  /** Each number as its difference from the one before: 1 + its zigzag form, or a run of zeros. */
  column(numbers: ArrayLike<number>): void {
    let previous = 0;
    for (let i = 0; i < numbers.length;) {
      let end = i;
      while (end < numbers.length && numbers[end] === previous) end++;
      if (end - i >= SHORTEST_RUN) {
        this.whole(RUN);
        this.whole(end - i);
        i = end;
      } else {
        const change = numbers[i] - previous;
        this.whole(change < 0 ? -2 * change : 2 * change + 1);
        previous = numbers[i++];
      }
    }
  }

  /** Big-endian, which is the order in which SQL reads bits. */
  floats(values: Float64Array): void {
    this.#reserve(values.byteLength);
    const start = this.#at;
    this.#bytes.set(new Uint8Array(values.buffer, values.byteOffset, values.byteLength), start);
    this.#at += values.byteLength;
    if (LITTLE_ENDIAN) this.#bytes.subarray(start, this.#at).swap64();
  }

  text(text: string): void {
    const length = Buffer.byteLength(text);
    this.whole(length);
    this.#reserve(length);
    this.#at += this.#bytes.write(text, this.#at);
  }

  finish(): Buffer {
    return Buffer.from(this.#bytes.subarray(0, this.#at));
  }

  #reserve(length: number): void {
    if (this.#at + length <= this.#bytes.length) return;
    const larger = Buffer.allocUnsafe(2 * (this.#at + length));
    this.#bytes.copy(larger, 0, 0, this.#at);
    this.#bytes = larger;
  }
}

export class BlockReader {
  readonly #bytes: Buffer;
  #at = 0;

  constructor(bytes: Buffer) {
    this.#bytes = bytes;
  }

  whole(): number {
    let number = 0;
    for (let weight = 1; ; weight *= 128) {
      const byte = this.#bytes[this.#take(1)];
      if (byte < 128) return number + byte * weight;
      number += (byte - 128) * weight;
    }
  }

  /** Fills `numbers` with a column of its length. */
  column<Numbers extends Float64Array | Uint32Array | Uint8Array>(numbers: Numbers): Numbers {
    const bytes = this.#bytes;
    let current = 0;
    for (let i = 0; i < numbers.length;) {
      // Nearly every change fits one byte, and is then small enough for the bit operators.
      const byte = bytes[this.#at];
      if (byte > RUN && byte < 128) {
        this.#at++;
        numbers[i++] = current += byte & 1 ? byte >> 1 : -(byte >> 1);
        continue;
      }
      const code = this.whole();
      if (code === RUN) numbers.fill(current, i, (i += this.whole()));
      else numbers[i++] = current += code % 2 === 0 ? -code / 2 : (code - 1) / 2;
    }
    return numbers;
  }

  floats(count: number): Float64Array {
    const values = new Float64Array(count);
    const target = Buffer.from(values.buffer);
    this.#bytes.copy(target, 0, this.#take(values.byteLength), this.#at);
    if (LITTLE_ENDIAN) target.swap64();
    return values;
  }

  text(): string {
    return this.#bytes.toString('utf8', this.#take(this.whole()), this.#at);
  }

  expectEnd(): void {
    if (this.#at !== this.#bytes.length) throw new Error('A stored block is too long.');
  }

  /** Moves past `length` bytes and returns where they start. */
  #take(length: number): number {
    const start = this.#at;
    this.#at += length;
    if (this.#at > this.#bytes.length) throw new Error('A stored block is cut short.');
    return start;
  }
}

const LITTLE_ENDIAN = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1;
