import { Readable } from "node:stream";
import { createGunzip, createInflateRaw, type Gunzip, type InflateRaw, inflateRawSync } from "node:zlib";
import { systemCode } from "../../system/error.js";
import { corrupt, truncated } from "../failures.js";
import { CHUNK_SIZE, type FileRange } from "../file-range.js";
import { ByteInput } from "./byte-input.js";

/** The thread pool works a few chunks ahead of the reader. Object mode keeps them from being joined by a copy. */
const STREAM_OPTIONS = {
  chunkSize: CHUNK_SIZE,
  readableObjectMode: true,
  readableHighWaterMark: 4,
  writableHighWaterMark: 2 * CHUNK_SIZE,
};

/** Decodes every member. zlib itself goes from one to the next, but stops at padding. */
export async function* gunzip(data: FileRange): AsyncGenerator<Buffer> {
  for (let rest = data; rest.size > 0; ) {
    const stream = createGunzip(STREAM_OPTIONS);
    yield* pumped(rest, stream, "gzip");
    const padding = new ByteInput(rest.slice(stream.bytesWritten), "gzip");
    padding.skipZeros();
    rest = rest.slice(stream.bytesWritten + padding.position);
  }
}

export function inflate(data: FileRange): AsyncGenerator<Buffer> {
  return pumped(data, createInflateRaw(STREAM_OPTIONS), "deflate");
}

/** For small data, whose decoded size is known. */
export function inflateAtOnce(data: Buffer, size: number): Buffer {
  try {
    return inflateRawSync(data, { chunkSize: Math.max(64, size + 1), maxOutputLength: size + 1 });
  } catch (error) {
    throw failureOf(error, "deflate");
  }
}

async function* pumped(data: FileRange, stream: Gunzip | InflateRaw, format: string): AsyncGenerator<Buffer> {
  const input = Readable.from(data.chunks(), { highWaterMark: 1 });
  input.on("error", (error) => stream.destroy(error)).pipe(stream);
  try {
    yield* stream;
  } catch (error) {
    throw error === input.errored ? error : failureOf(error, format);
  } finally {
    input.destroy();
    stream.destroy();
  }
}

function failureOf(error: unknown, format: string): Error {
  return systemCode(error) === "Z_BUF_ERROR" ? truncated(format) : corrupt(format, error);
}
