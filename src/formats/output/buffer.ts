const CHUNK_SIZE = 128 * 1024;
const FIRST_CAPACITY = 4096;
const WORD = 4;

/** Encoded text, padded so that it can be copied by words, which beats `set` on short pieces. */
export interface Literal {
  readonly view: DataView;
  readonly length: number;
}

/** Encodes text that is written many times, for `OutputBuffer.put`. */
export function literal(text: string): Literal {
  const padded = Buffer.from(text + '\0'.repeat(WORD));
  return { view: viewOf(padded), length: padded.length - WORD };
}

function viewOf(bytes: Buffer): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** Gathers a document's bytes and hands them out in chunks that suit a socket. */
export class OutputBuffer {
  #bytes = Buffer.allocUnsafeSlow(FIRST_CAPACITY);
  #view = viewOf(this.#bytes);
  #capacity = FIRST_CAPACITY;
  length = 0;

  get isFull(): boolean {
    return this.length >= CHUNK_SIZE;
  }

  /** Makes room for `count` bytes at `length`, for those who set them and move `length` on. */
  reserve(count: number): DataView {
    if (this.length + count > this.#capacity) this.#grow(2 * (this.length + count));
    return this.#view;
  }

  put({ view: piece, length }: Literal): void {
    const view = this.reserve(length + WORD);
    const at = this.length;
    for (let i = 0; i < length; i += WORD) view.setInt32(at + i, piece.getInt32(i, true), true);
    this.length = at + length;
  }

  text(text: string): void {
    this.reserve(3 * text.length);
    this.length += this.#bytes.write(text, this.length);
  }

  /** Calls `writeRow` for 0 to `count` − 1, and yields a chunk whenever there is enough for one. */
  *rows(count: number, writeRow: (index: number) => void): Generator<Uint8Array> {
    for (let row = 0; row < count;) {
      row = this.#fill(row, count, writeRow);
      if (this.isFull) yield this.take();
    }
  }

  /** All that was written since the last chunk, as a copy that is the caller's to keep. */
  take(): Uint8Array {
    const chunk = Buffer.from(this.#bytes.subarray(0, this.length));
    this.length = 0;
    return chunk;
  }

  #fill(first: number, count: number, writeRow: (index: number) => void): number {
    let row = first;
    while (row < count && !this.isFull) writeRow(row++);
    return row;
  }

  #grow(capacity: number): void {
    const larger = Buffer.allocUnsafeSlow(capacity);
    this.#bytes.copy(larger, 0, 0, this.length);
    [this.#bytes, this.#view, this.#capacity] = [larger, viewOf(larger), capacity];
  }
}
