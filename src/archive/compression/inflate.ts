import { Readable } from "node:stream";
import { createGunzip, createInflateRaw, type Gunzip, type InflateRaw, inflateRawSync } from "node:zlib";
import { systemCode } from "../../system/error.js";
import { corrupt, truncated } from "../failures.js";
import { CHUNK_SIZE, type FileRange } from "../file-range.js";
import { ByteInput } from "./byte-input.js";
import { CAN_DRIVE_ENGINE, driveEngine } from "./zlib-engine.js";

/** The thread pool works a few chunks ahead of the reader. Object mode keeps them from being joined by a copy. */
const STREAM_OPTIONS = {
  chunkSize: CHUNK_SIZE,
  readableObjectMode: true,
  readableHighWaterMark: 4,
  writableHighWaterMark: 2 * CHUNK_SIZE,
};

const DRIVE = CAN_DRIVE_ENGINE ? driveEngine : driveStream;

/** Decodes every member. zlib itself goes from one to the next, but stops at padding. */
export async function* gunzip(data: FileRange, drive = DRIVE): AsyncGenerator<Buffer> {
  try {
    for (let rest = data; rest.size > 0; ) {
      const consumed = yield* drive(rest, createGunzip(STREAM_OPTIONS));
      const padding = new ByteInput(rest.slice(consumed), "gzip");
      padding.skipZeros();
      rest = rest.slice(consumed + padding.position);
    }
  } catch (error) {
    throw failureOf(error, "gzip");
  }
}

export async function* inflate(data: FileRange, drive = DRIVE): AsyncGenerator<Buffer> {
  try {
    yield* drive(data, createInflateRaw(STREAM_OPTIONS));
  } catch (error) {
    throw failureOf(error, "deflate");
  }
}

/** For small data, whose decoded size is known. */
export function inflateAtOnce(data: Buffer, size: number): Buffer {
  try {
    return inflateRawSync(data, { chunkSize: Math.max(64, size + 1), maxOutputLength: size + 1 });
  } catch (error) {
    throw systemCode(error) === "ERR_BUFFER_TOO_LARGE"
      ? corrupt("deflate", error)
      : failureOf(error, "deflate");
  }
}

/** Like `driveEngine`, through the public API. */
export async function* driveStream(
  data: FileRange,
  stream: Gunzip | InflateRaw,
): AsyncGenerator<Buffer, number> {
  const input = Readable.from(data.chunks(), { highWaterMark: 1 });
  input.on("error", (error) => stream.destroy(error)).pipe(stream);
  try {
    yield* stream;
    return stream.bytesWritten;
  } finally {
    input.destroy();
    stream.destroy();
  }
}

function failureOf(error: unknown, format: string): unknown {
  if (systemCode(error) === "Z_BUF_ERROR") return truncated(format);
  return systemCode(error)?.startsWith("Z_") ? corrupt(format, error) : error;
}
