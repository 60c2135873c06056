const CHUNK_SIZE = 128 * 1024;
const FIRST_CAPACITY = 4096;
// Below this length a loop copies faster than a call of `set`.
const SHORT = 12;

/** Encodes text that is written many times, for `OutputBuffer.put`. */
export function literal(text: string): Uint8Array {
  return Buffer.from(text);
}

/** Gathers a document's bytes and hands them out in chunks that suit a socket. */
export class OutputBuffer {
  /** Read it anew after `reserve`, which may replace it. */
  bytes = Buffer.allocUnsafeSlow(FIRST_CAPACITY);
  length = 0;

  /** Makes room for `count` bytes at `length`, for those who fill `bytes` themselves. */
  reserve(count: number): void {
    if (this.length + count <= this.bytes.length) return;
    const larger = Buffer.allocUnsafeSlow(2 * (this.length + count));
    this.bytes.copy(larger, 0, 0, this.length);
    this.bytes = larger;
  }

  put(piece: Uint8Array): void {
    this.reserve(piece.length);
    const { bytes, length } = this;
    if (piece.length > SHORT) bytes.set(piece, length);
    else for (let i = 0; i < piece.length; i++) bytes[length + i] = piece[i];
    this.length = length + piece.length;
  }

  text(text: string): void {
    this.reserve(3 * text.length);
    this.length += this.bytes.write(text, this.length);
  }

  /** Calls `writeRow` for 0 to `count` − 1, and yields a chunk whenever there is enough for one. */
  *rows(count: number, writeRow: (index: number) => void): Generator<Uint8Array> {
    for (let row = 0; row < count;) {
      row = this.#fill(row, count, writeRow);
      if (this.isFull) yield this.take();
    }
  }

  get isFull(): boolean {
    return this.length >= CHUNK_SIZE;
  }

  /** All that was written since the last chunk, as a copy that is the caller's to keep. */
  take(): Uint8Array {
    const chunk = Buffer.from(this.bytes.subarray(0, this.length));
    this.length = 0;
    return chunk;
  }

  #fill(first: number, count: number, writeRow: (index: number) => void): number {
    let row = first;
    while (row < count && !this.isFull) writeRow(row++);
    return row;
  }
}
