const PROBABILITY_BITS = 11;
const CERTAIN = 1 << PROBABILITY_BITS;
const ADAPTATION_BITS = 5;
/** With this added, the step down that follows a 1 bit turns into the step up that follows a 0. */
const TOWARDS_CERTAIN = (1 << ADAPTATION_BITS) - 1 - CERTAIN;
/** Flipping this bit makes a signed comparison act as an unsigned one, and keeps V8 on 32-bit integers. */
const SIGN = 1 << 31;

/** LZMA's arithmetic decoder. Each bit is read with a probability, named by its index, that learns from it. */
export class RangeDecoder {
  private readonly probabilities: Uint16Array;
  private input: Uint8Array = Buffer.alloc(0);
  private at = 0;
  private range = 0;
  private code = 0;

  constructor(probabilityCount: number) {
    this.probabilities = new Uint16Array(probabilityCount);
  }

  forget(): void {
    this.probabilities.fill(CERTAIN / 2);
  }

  /** The input must have five bytes or more. */
  start(input: Buffer): void {
    this.input = input;
    this.at = 5;
    this.range = -1;
    this.code = input.readInt32BE(1);
  }

  /** Whether the input was used up exactly, as that of an undamaged chunk is. */
  get finished(): boolean {
    return this.at === this.input.length && this.code === 0;
  }

  bit(index: number): number {
    const probability = this.probabilities[index] as number;
    const bound = Math.imul(this.range >>> PROBABILITY_BITS, probability);
    let bit = 0;
    if ((this.code ^ SIGN) < (bound ^ SIGN)) {
      this.range = bound;
      this.probabilities[index] = probability + ((CERTAIN - probability) >> ADAPTATION_BITS);
    } else {
      this.range = (this.range - bound) | 0;
      this.code = (this.code - bound) | 0;
      this.probabilities[index] = probability - (probability >> ADAPTATION_BITS);
      bit = 1;
    }
    this.normalize();
    return bit;
  }

  /**
   * Reads a value from the top down, each bit in the context of those above. `known` holds a 1 and any bits
   * already read. This is `bit` in a loop, but without branches: these bits are the many that are hard to predict.
   */
  tree(base: number, bitCount: number, known = 1): number {
    const { probabilities, input } = this;
    let { range, code, at } = this;
    let node = known;
    while (node < 1 << bitCount) {
      const probability = probabilities[base + node] as number;
      const bound = Math.imul(range >>> PROBABILITY_BITS, probability);
      const difference = (code - bound) | 0;
      // All ones if the subtraction borrowed, which means a 0 bit.
      const ifZero = ((~code & bound) | (~(code ^ bound) & difference)) >> 31;
      range = (bound & ifZero) | ((range - bound) & ~ifZero);
      code = (code - (bound & ~ifZero)) | 0;
      probabilities[base + node] =
        probability - ((probability + (ifZero & TOWARDS_CERTAIN)) >> ADAPTATION_BITS);
      node = (node << 1) + 1 + ifZero;
      if (range >>> 24 === 0) {
        range <<= 8;
        code = (code << 8) | (input[at++] as number);
      }
    }
    this.range = range;
    this.code = code;
    this.at = at;
    return node - (1 << bitCount);
  }

  /** As `tree`, from the lowest bit up. */
  reverseTree(base: number, bitCount: number): number {
    const bits = this.tree(base, bitCount);
    let value = 0;
    for (let index = 0; index < bitCount; index++) value = (value << 1) | ((bits >> index) & 1);
    return value;
  }

  /** Bits that are as likely 0 as 1. */
  evenBits(count: number): number {
    let value = 0;
    for (let index = 0; index < count; index++) {
      this.range = (this.range >>> 1) | 0;
      const ifZero = (this.code - this.range) >> 31;
      this.code = (this.code - (this.range & ~ifZero)) | 0;
      value = (value << 1) + 1 + ifZero;
      this.normalize();
    }
    return value;
  }

  private normalize(): void {
    if (this.range >>> 24 === 0) {
      this.range <<= 8;
      this.code = (this.code << 8) | (this.input[this.at++] as number);
    }
  }
}
