import { corrupt } from "../failures.js";
import { ByteInput } from "./byte-input.js";
import { HuffmanCode } from "./huffman.js";

const SYMBOLS_PER_GROUP = 50;

/** Most significant bit first. */
export class BitInput extends ByteInput {
  private held = 0;
  private count = 0;

  /** At most 24. */
  bits(count: number): number {
    for (; this.count < count; this.count += 8) this.held = (this.held << 8) | this.byte();
    this.count -= count;
    return (this.held >>> this.count) & ((1 << count) - 1);
  }

  bit(): number {
    return this.bits(1);
  }

  int32(): number {
    return (this.bits(16) << 16) | this.bits(16);
  }

  alignToByte(): void {
    this.count = 0;
  }
}

/** Undoes a block's Huffman, zero-run and move-to-front coding into `block`, and gives the length. */
export function readSortedBlock(input: BitInput, block: Int32Array): number {
  const recent = readUsedBytes(input);
  const codeCount = input.bits(3);
  if (recent.length === 0 || codeCount < 2 || codeCount > 6) throw corrupt("bzip2");
  const selectors = readSelectors(input, codeCount);
  const endOfBlock = recent.length + 1;
  const codes = Array.from({ length: codeCount }, () => readCode(input, endOfBlock + 1));
  let length = 0;
  let runWeight = 1;
  for (const selector of selectors) {
    const code = codes[selector] as HuffmanCode;
    for (let count = 0; count < SYMBOLS_PER_GROUP; count++) {
      const symbol = code.read(input.bits(code.shortest), input);
      if (symbol === endOfBlock) return length;
      // Symbols 0 and 1 are the digits, worth 1 and 2, of how often the latest byte repeats.
      const end = length + (symbol < 2 ? runWeight << symbol : 1);
      if (symbol < 0 || end > block.length) throw corrupt("bzip2");
      const byte = moveToFront(recent, symbol < 2 ? 0 : symbol - 1);
      while (length < end) block[length++] = byte;
      runWeight = symbol < 2 ? runWeight << 1 : 1;
    }
  }
  throw corrupt("bzip2");
}

function moveToFront(list: Uint8Array, index: number): number {
  const value = list[index] as number;
  if (index > 24) list.copyWithin(1, 0, index);
  else for (let at = index; at > 0; at--) list[at] = list[at - 1] as number;
  list[0] = value;
  return value;
}

function readUsedBytes(input: BitInput): Uint8Array {
  const used: number[] = [];
  const rows = input.bits(16);
  for (let row = 0; row < 16; row++) {
    if (!(rows & (0x8000 >> row))) continue;
    for (let column = 0; column < 16; column++) if (input.bit()) used.push(row * 16 + column);
  }
  return Uint8Array.from(used);
}

/** Which code each group of symbols uses. */
function readSelectors(input: BitInput, codeCount: number): Uint8Array {
  const recent = Uint8Array.of(0, 1, 2, 3, 4, 5);
  return new Uint8Array(input.bits(15)).map(() => {
    let index = 0;
    while (input.bit()) if (++index === codeCount) throw corrupt("bzip2");
    return moveToFront(recent, index);
  });
}

/** Each symbol's length is given as steps from the one before. */
function readCode(input: BitInput, symbolCount: number): HuffmanCode {
  let length = input.bits(5);
  const lengths = new Uint8Array(symbolCount).map(() => {
    while (input.bit()) length += input.bit() ? -1 : 1;
    if (length < 1 || length > 20) throw corrupt("bzip2");
    return length;
  });
  return new HuffmanCode(lengths);
}
