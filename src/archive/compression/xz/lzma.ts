import { corrupt } from "../../failures.js";
import { RangeDecoder } from "./range-decoder.js";

// Where each family of probabilities starts. There are 12 states, and up to 16 classes of position.
const IS_MATCH = 0;
const IS_REPEAT = IS_MATCH + 12 * 16;
const IS_OLDER_THAN_0 = IS_REPEAT + 12;
const IS_OLDER_THAN_1 = IS_OLDER_THAN_0 + 12;
const IS_OLDER_THAN_2 = IS_OLDER_THAN_1 + 12;
const IS_LONG_REPEAT = IS_OLDER_THAN_2 + 12;
const DISTANCE_SLOT = IS_LONG_REPEAT + 12 * 16;
const NEAR_DISTANCE = DISTANCE_SLOT + 4 * 64;
const DISTANCE_LOW_BITS = NEAR_DISTANCE + 128;
const LENGTHS = { short: 2, medium: 2 + 16 * 8, long: 2 + 2 * 16 * 8, size: 2 + 2 * 16 * 8 + 256 };
const MATCH_LENGTH = DISTANCE_LOW_BITS + 16;
const REPEAT_LENGTH = MATCH_LENGTH + LENGTHS.size;
const LITERAL = REPEAT_LENGTH + LENGTHS.size;
const LITERAL_SIZE = 0x300;

/** States below this one follow a literal. */
const AFTER_MATCH = 7;

/** Decodes LZMA chunks: literal bytes, and matches that copy earlier output. */
export class LzmaDecoder {
  private readonly bits = new RangeDecoder(LITERAL + 16 * LITERAL_SIZE);
  /** The last four distances, less one each, latest first. */
  private readonly distances = new Int32Array(4);
  private state = 0;
  private contextBits = 0;
  private literalPositionMask = 0;
  private positionMask = 0;

  configure(properties: number): void {
    const literalPositionBits = Math.floor(properties / 9) % 5;
    this.contextBits = properties % 9;
    if (properties >= 9 * 5 * 5 || this.contextBits + literalPositionBits > 4) throw corrupt("xz");
    this.literalPositionMask = (1 << literalPositionBits) - 1;
    this.positionMask = (1 << Math.floor(properties / 45)) - 1;
  }

  reset(): void {
    this.bits.forget();
    this.distances.fill(0);
    this.state = 0;
  }

  /** Fills `window` from `start` to `end`. What lies before `start` is the earlier output. */
  decode(input: Buffer, window: Uint8Array, start: number, end: number): void {
    if (input.length < 5 || input[0] !== 0) throw corrupt("xz");
    this.bits.start(input);
    this.fill(window, start, end);
    if (!this.bits.finished) throw corrupt("xz");
  }

  private fill(window: Uint8Array, start: number, end: number): void {
    for (let at = start; at < end; ) {
      const position = at & this.positionMask;
      if (this.bits.bit(IS_MATCH + this.state * 16 + position) === 0) {
        window[at] = this.readLiteral(window, at);
        at++;
        continue;
      }
      const stop =
        at + (this.bits.bit(IS_REPEAT + this.state) ? this.readRepeat(position) : this.readMatch(position));
      let from = at - (this.distances[0] as number) - 1;
      if (from < 0 || from >= at || stop > end) throw corrupt("xz");
      while (at < stop) window[at++] = window[from++] as number;
    }
  }

  private readLiteral(window: Uint8Array, at: number): number {
    const { bits, state, contextBits } = this;
    const previous = at > 0 ? (window[at - 1] as number) : 0;
    const base =
      LITERAL +
      LITERAL_SIZE * (((at & this.literalPositionMask) << contextBits) + (previous >> (8 - contextBits)));
    this.state = state < 4 ? 0 : state < 10 ? state - 3 : state - 6;
    let node = 1;
    if (state >= AFTER_MATCH) {
      // The byte that would have continued the match guides the bits, until one differs from it.
      const guide = window[at - (this.distances[0] as number) - 1] as number;
      for (let shift = 7; shift >= 0; shift--) {
        const expected = (guide >> shift) & 1;
        node = (node << 1) | bits.bit(base + ((1 + expected) << 8) + node);
        if ((node & 1) !== expected) break;
      }
    }
    return bits.tree(base, 8, node);
  }

  /** A match at a new distance. Gives its length. */
  private readMatch(position: number): number {
    const length = this.readLength(MATCH_LENGTH, position);
    this.state = this.state < AFTER_MATCH ? 7 : 10;
    this.promote(3, this.readDistance(length));
    return length;
  }

  /** A match at one of the last four distances. Gives its length. */
  private readRepeat(position: number): number {
    const { bits, state } = this;
    if (bits.bit(IS_OLDER_THAN_0 + state)) {
      const age = bits.bit(IS_OLDER_THAN_1 + state) ? 2 + bits.bit(IS_OLDER_THAN_2 + state) : 1;
      this.promote(age, this.distances[age] as number);
    } else if (bits.bit(IS_LONG_REPEAT + state * 16 + position) === 0) {
      this.state = state < AFTER_MATCH ? 9 : 11;
      return 1;
    }
    this.state = state < AFTER_MATCH ? 8 : 11;
    return this.readLength(REPEAT_LENGTH, position);
  }

  private promote(replaced: number, distance: number): void {
    const { distances } = this;
    for (let age = replaced; age > 0; age--) distances[age] = distances[age - 1] as number;
    distances[0] = distance;
  }

  private readLength(base: number, position: number): number {
    const { bits } = this;
    if (bits.bit(base) === 0) return 2 + bits.tree(base + LENGTHS.short + position * 8, 3);
    if (bits.bit(base + 1) === 0) return 10 + bits.tree(base + LENGTHS.medium + position * 8, 3);
    return 18 + bits.tree(base + LENGTHS.long, 8);
  }

  private readDistance(length: number): number {
    const { bits } = this;
    const slot = bits.tree(DISTANCE_SLOT + Math.min(length - 2, 3) * 64, 6);
    if (slot < 4) return slot;
    const bitCount = (slot >> 1) - 1;
    const top = (2 | (slot & 1)) << bitCount;
    if (slot < 14) return top | bits.reverseTree(NEAR_DISTANCE + top - slot, bitCount);
    return top | (bits.evenBits(bitCount - 4) << 4) | bits.reverseTree(DISTANCE_LOW_BITS, 4);
  }
}
