import { corrupt } from "../../failures.js";
import type { FileRange } from "../../file-range.js";
import { ByteInput } from "../byte-input.js";
import { crc32 } from "../crc32.js";
import { createCheck } from "./checks.js";
import { unfiltered } from "./filters.js";
import { Lzma2Decoder } from "./lzma2.js";

const HEADER_MAGIC = Buffer.from("\xfd7zXZ\0", "latin1");
const LZMA2 = 0x21;
const BLOCK_FLAGS = { filterCount: 0x03, reserved: 0x3c, compressedSize: 0x40, size: 0x80 };

/** What a stream's index says of each block. */
type BlockSizes = [unpadded: number, decoded: number];

interface BlockHeader {
  compressedSize: number | undefined;
  size: number | undefined;
  /** In the order in which they are undone. */
  filters: { id: number; properties: Buffer }[];
}

/** Decodes every stream of an .xz file, and verifies all that the format lets one verify. */
export function* decodeXz(data: FileRange): Generator<Buffer> {
  const input = new ByteInput(data, "xz");
  const decoder = new Lzma2Decoder();
  do {
    const header = input.bytes(12);
    const flags = header.subarray(6, 8);
    demand(
      header.subarray(0, 6).equals(HEADER_MAGIC) && flags[0] === 0 && crc32(flags) === header.readUInt32LE(8),
    );
    const blocks: BlockSizes[] = [];
    // Where a block's header would give its length, the index has a zero.
    for (let length = input.byte(); length !== 0; length = input.byte()) {
      blocks.push(yield* decodeBlock(input, length, flags.readUInt8(1), decoder));
    }
    checkEnd(input, blocks, flags);
  } while (input.skipZeros());
}

function* decodeBlock(
  input: ByteInput,
  headerLength: number,
  checkType: number,
  decoder: Lzma2Decoder,
): Generator<Buffer, BlockSizes> {
  const headerBytes = Buffer.concat([Buffer.of(headerLength), input.bytes(headerLength * 4 + 3)]);
  const header = parseBlockHeader(headerBytes);
  const [first, ...others] = header.filters;
  demand(first?.id === LZMA2 && first.properties.length === 1);
  const start = input.position;
  let chunks: Iterable<Buffer> = decoder.decode(input, first.properties.readUInt8());
  for (const { id, properties } of others) chunks = unfiltered(chunks, id, properties);
  const check = createCheck(checkType);
  let size = 0;
  for (const chunk of chunks) {
    size += chunk.length;
    check.update(chunk);
    yield chunk;
  }
  const compressedSize = input.position - start;
  demand((header.size ?? size) === size && (header.compressedSize ?? compressedSize) === compressedSize);
  const digest = check.digest();
  demand(isZeros(input.bytes(-compressedSize & 3)) && input.bytes(digest.length).equals(digest));
  return [headerBytes.length + compressedSize + digest.length, size];
}

function parseBlockHeader(header: Buffer): BlockHeader {
  const fields = header.subarray(0, -4);
  const flags = header.readUInt8(1);
  demand(crc32(fields) === header.readUInt32LE(fields.length) && !(flags & BLOCK_FLAGS.reserved));
  let at = 2;
  const take = (length: number): Buffer => {
    at += length;
    demand(at <= fields.length);
    return fields.subarray(at - length, at);
  };
  const number = (): number => {
    const byte = take(1).readUInt8();
    return byte < 0x80 ? byte : byte - 0x80 + 0x80 * number();
  };
  const compressedSize = flags & BLOCK_FLAGS.compressedSize ? number() : undefined;
  const size = flags & BLOCK_FLAGS.size ? number() : undefined;
  const count = (flags & BLOCK_FLAGS.filterCount) + 1;
  const filters = Array.from({ length: count }, () => ({ id: number(), properties: take(number()) }));
  demand(isZeros(fields.subarray(at)));
  return { compressedSize, size, filters: filters.reverse() };
}

/** The blocks determine every byte of the index and the footer. */
function checkEnd(input: ByteInput, blocks: BlockSizes[], flags: Buffer): void {
  const encoded = (value: number): number[] =>
    value < 0x80 ? [value] : [0x80 + (value % 0x80), ...encoded(Math.floor(value / 0x80))];
  const records = Buffer.from([0, blocks.length, ...blocks.flat()].flatMap(encoded));
  const index = Buffer.concat([records, Buffer.alloc(-records.length & 3)]);
  demand(
    input.bytes(index.length - 1).equals(index.subarray(1)) && input.bytes(4).readUInt32LE() === crc32(index),
  );
  const footer = input.bytes(12);
  demand(
    footer.readUInt32LE() === crc32(footer.subarray(4, 10)) && footer.readUInt32LE(4) === index.length / 4,
  );
  demand(footer.subarray(8, 10).equals(flags) && footer.toString("latin1", 10) === "YZ");
}

function isZeros(bytes: Buffer): boolean {
  return bytes.every((byte) => byte === 0);
}

function demand(condition: boolean): asserts condition {
  if (!condition) throw corrupt("xz");
}
