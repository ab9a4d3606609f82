const MAX_LENGTH = 20;

/** A canonical Huffman code, as bzip2 and Deflate both define it: by each symbol's length. */
export class HuffmanCode {
  readonly shortest: number;
  /** The share of all strings of bits that start with a code. Over 1, some codes clash. */
  readonly coverage: number;
  /** By length: the first code that is too large, and what to add to a code to find it in `symbols`. */
  private readonly limits = new Int32Array(MAX_LENGTH + 1);
  private readonly offsets = new Int32Array(MAX_LENGTH + 1);
  private readonly symbols: Uint16Array;

  /** A length of 0 marks an unused symbol. */
  constructor(lengths: Uint8Array) {
    this.symbols = new Uint16Array(lengths.length);
    let [code, count, shortest] = [0, 0, 0];
    for (let length = 1; length <= MAX_LENGTH; length++) {
      code *= 2;
      this.offsets[length] = count - code;
      for (let at = lengths.indexOf(length); at >= 0; at = lengths.indexOf(length, at + 1)) {
        this.symbols[count++] = at;
        code++;
        shortest ||= length;
      }
      this.limits[length] = code;
    }
    this.shortest = shortest || 1;
    this.coverage = code / 2 ** MAX_LENGTH;
  }

  /** Reads one symbol, or gives -1 if the bits spell none. `start` is the first `shortest` bits of its code. */
  read(start: number, input: { bit(): number }): number {
    let code = start;
    for (let length = this.shortest; length <= MAX_LENGTH; length++) {
      if (code < (this.limits[length] as number))
        return this.symbols[code + (this.offsets[length] as number)] as number;
      code = (code << 1) | input.bit();
    }
    return -1;
  }
}
