import { corrupt } from "../failures.js";
import { CHUNK_SIZE, type FileRange } from "../file-range.js";
import { ByteInput } from "./byte-input.js";
import { HuffmanCode } from "./huffman.js";

// Windows writes Deflate64 for large files, and zlib does not read it. It is Deflate with a 64 KiB window, two
// more distance codes, and a last length code that takes 16 extra bits.

const WINDOW_SIZE = 1 << 16;
const MAX_MATCH = 65538;
const END_OF_BLOCK = 256;
const LENGTH_ORDER = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];

const FIXED_CODES = {
  literals: new HuffmanCode(new Uint8Array(288).fill(8).fill(9, 144, 256).fill(7, 256, 280)),
  distances: new HuffmanCode(new Uint8Array(32).fill(5)),
};

/** Least significant bit first. */
class BitInput extends ByteInput {
  private held = 0;
  private count = 0;

  bits(count: number): number {
    for (; this.count < count; this.count += 8) this.held |= this.byte() << this.count;
    const value = this.held & ((1 << count) - 1);
    this.held >>= count;
    this.count -= count;
    return value;
  }

  bit(): number {
    return this.bits(1);
  }

  symbol(code: HuffmanCode): number {
    let start = 0;
    for (let count = 0; count < code.shortest; count++) start = (start << 1) | this.bit();
    const symbol = code.read(start, this);
    if (symbol < 0) throw corrupt("deflate64");
    return symbol;
  }

  storedBlock(): Buffer {
    this.bits(this.count);
    const length = this.bits(16);
    if ((length ^ this.bits(16)) !== 0xffff) throw corrupt("deflate64");
    return this.bytes(length);
  }
}

export function* decodeDeflate64(data: FileRange): Generator<Buffer> {
  const input = new BitInput(data, "deflate64");
  const window = Buffer.allocUnsafe(CHUNK_SIZE + MAX_MATCH);
  let [start, end] = [0, 0];
  const flush = (): Buffer => {
    const output = Buffer.from(window.subarray(start, end));
    start = end = window.copy(window, 0, Math.max(0, end - WINDOW_SIZE), end);
    return output;
  };
  for (let isLast = false; !isLast; ) {
    isLast = input.bit() === 1;
    const type = input.bits(2);
    if (type === 3) throw corrupt("deflate64");
    if (type === 0) end += input.storedBlock().copy(window, end);
    else {
      const { literals, distances } = type === 1 ? FIXED_CODES : readCodes(input);
      for (let symbol = input.symbol(literals); symbol !== END_OF_BLOCK; symbol = input.symbol(literals)) {
        if (symbol < END_OF_BLOCK) window[end++] = symbol;
        else {
          const length = 3 + (symbol === 285 ? input.bits(16) : readValue(input, symbol - 257, 2));
          const distance = 1 + readValue(input, input.symbol(distances), 1);
          if (symbol > 285 || distance > end) throw corrupt("deflate64");
          for (const stop = end + length; end < stop; end++) window[end] = window[end - distance] as number;
        }
        if (end >= CHUNK_SIZE) yield flush();
      }
    }
    if (isLast || end >= CHUNK_SIZE) yield flush();
  }
}

/** A length's or distance's code holds its size class and its `topBits` leading bits. The rest follow. */
function readValue(input: BitInput, code: number, topBits: number): number {
  const step = 1 << topBits;
  if (code < 2 * step) return code;
  const extraBits = (code >> topBits) - 1;
  return ((step | (code % step)) << extraBits) + input.bits(extraBits);
}

function readCodes(input: BitInput): typeof FIXED_CODES {
  const literalCount = input.bits(5) + 257;
  const lengths = new Uint8Array(literalCount + input.bits(5) + 1);
  const lengthsOfLengths = new Uint8Array(LENGTH_ORDER.length);
  for (const symbol of LENGTH_ORDER.slice(0, input.bits(4) + 4)) lengthsOfLengths[symbol] = input.bits(3);
  const code = new HuffmanCode(lengthsOfLengths);
  if (code.coverage !== 1) throw corrupt("deflate64");
  for (let at = 0; at < lengths.length; ) {
    const symbol = input.symbol(code);
    const length = symbol < 16 ? symbol : symbol === 16 ? lengths[at - 1] : 0;
    const count = symbol < 16 ? 1 : symbol === 18 ? 11 + input.bits(7) : 3 + input.bits(symbol - 14);
    if (length === undefined || at + count > lengths.length) throw corrupt("deflate64");
    lengths.fill(length, at, at + count);
    at += count;
  }
  const literals = new HuffmanCode(lengths.subarray(0, literalCount));
  const distances = new HuffmanCode(lengths.subarray(literalCount));
  // An empty block has one code. PKZIP leaves gaps among the distances.
  const isEmptyBlock = literals.coverage === 0.5 && lengths[END_OF_BLOCK] === 1;
  if ((literals.coverage !== 1 && !isEmptyBlock) || distances.coverage > 1) throw corrupt("deflate64");
  return { literals, distances };
}
