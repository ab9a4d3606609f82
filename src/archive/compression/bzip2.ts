import { cannotUnpack, corrupt } from "../failures.js";
import { CHUNK_SIZE, type FileRange } from "../file-range.js";
import { BitInput, readSortedBlock } from "./bzip2-block.js";

const BLOCK_MAGIC = 0x314159265359;
const END_MAGIC = 0x177245385090;
const MAX_RUN = 255;

const CRC_TABLE = new Int32Array(256).map((_, byte) => {
  let crc = byte << 24;
  for (let bit = 0; bit < 8; bit++) crc = (crc << 1) ^ (crc < 0 ? 0x04c11db7 : 0);
  return crc;
});

/** Decodes every stream. Like bzip2 itself, it ignores whatever else follows one. */
export function* decodeBzip2(data: FileRange): Generator<Buffer> {
  const input = new BitInput(data, "bzip2");
  let level = readLevel(input);
  if (level === undefined) throw corrupt("bzip2");
  for (; level !== undefined; level = input.remaining > 0 ? readLevel(input) : undefined) {
    yield* decodeStream(input, new Int32Array(level * 100_000));
  }
}

function readLevel(input: BitInput): number | undefined {
  for (const expected of Buffer.from("BZh")) if (input.byte() !== expected) return undefined;
  const level = input.byte() - 0x30;
  return level >= 1 && level <= 9 ? level : undefined;
}

function* decodeStream(input: BitInput, space: Int32Array): Generator<Buffer> {
  for (let streamCrc = 0; ; ) {
    const magic = input.bits(24) * 2 ** 24 + input.bits(24);
    const statedCrc = input.int32();
    if (magic === END_MAGIC && statedCrc === streamCrc) return input.alignToByte();
    if (magic !== BLOCK_MAGIC) throw corrupt("bzip2");
    if (input.bit()) throw cannotUnpack("the asset has a randomised bzip2 block");
    const origin = input.bits(24);
    const block = space.subarray(0, readSortedBlock(input, space));
    if (origin >= block.length) throw corrupt("bzip2");
    let crc = -1;
    for (const runs = new RunExpander(unsort(block, origin)); !runs.done; ) {
      const chunk = runs.next();
      crc = updateCrc(crc, chunk);
      yield chunk;
    }
    if (~crc !== statedCrc) throw corrupt("bzip2");
    streamCrc = ((streamCrc << 1) | (streamCrc >>> 31)) ^ statedCrc;
  }
}

/** Inverts the Burrows-Wheeler transform. Above its byte, each element gets the index of the one that follows. */
function unsort(block: Int32Array, origin: number): Uint8Array {
  const starts = new Int32Array(257);
  for (let at = 0; at < block.length; at++) (starts[(block[at] as number) + 1] as number)++;
  for (let byte = 1; byte < 256; byte++) (starts[byte] as number) += starts[byte - 1] as number;
  for (let at = 0; at < block.length; at++)
    (block[(starts[(block[at] as number) & 0xff] as number)++] as number) |= at << 8;
  const text = new Uint8Array(block.length);
  for (let at = 0, element = block[origin] as number; at < text.length; at++) {
    element = block[element >> 8] as number;
    text[at] = element;
  }
  return text;
}

/** Four equal bytes are followed by a count of further ones, so one block can hold 45 MB. */
class RunExpander {
  private at = 0;
  private previous = -1;
  private repeats = 0;

  constructor(private readonly text: Uint8Array) {}

  get done(): boolean {
    return this.at === this.text.length;
  }

  next(): Buffer {
    const limit = Math.min(CHUNK_SIZE, 64 * this.text.length);
    const output = Buffer.allocUnsafe(limit + MAX_RUN);
    const { text } = this;
    let { at, previous, repeats } = this;
    let length = 0;
    while (at < text.length && length < limit) {
      const byte = text[at++] as number;
      if (repeats === 4) {
        for (const end = length + byte; length < end; ) output[length++] = previous;
        repeats = 0;
      } else {
        repeats = byte === previous ? repeats + 1 : 1;
        output[length++] = previous = byte;
      }
    }
    Object.assign(this, { at, previous, repeats });
    return output.subarray(0, length);
  }
}

function updateCrc(start: number, data: Buffer): number {
  let crc = start;
  for (let at = 0; at < data.length; at++)
    crc = (crc << 8) ^ (CRC_TABLE[(crc >>> 24) ^ (data[at] as number)] as number);
  return crc;
}
