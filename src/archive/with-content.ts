import { ChunkReader } from "./chunk-reader.js";
import { decompress } from "./compression/decompress.js";
import type { FileRange } from "./file-range.js";
import type { Reading } from "./reading.js";
import { formatOf, HEAD_SIZE } from "./signatures.js";
import { isTar } from "./tar/header-block.js";

/** Lends `use` the bytes of a range, decompressed if they are compressed. */
export async function withContent(
  range: FileRange,
  { options, budget }: Reading,
  use: (content: ChunkReader) => Promise<void>,
): Promise<void> {
  const head = range.read(0, HEAD_SIZE);
  // A tar starts with a file's name, which may spell a magic number.
  const format = isTar(head) ? undefined : formatOf(head);
  const isCompressed = format !== undefined && format !== "zip" && format !== "deb";
  const content = new ChunkReader(
    isCompressed ? decompress(format, range, options.env) : range.chunks(),
    budget,
  );
  try {
    await use(content);
  } finally {
    await content.close();
  }
}
