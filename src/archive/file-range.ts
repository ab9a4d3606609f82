import { readSync } from "node:fs";
import { truncated } from "./failures.js";

/** Large, so that the cost per chunk of streams and the thread pool vanishes. */
export const CHUNK_SIZE = 1 << 20;

/** A stretch of an open file. Reads are synchronous: an asset that was just hashed is in the page cache. */
export class FileRange {
  constructor(
    private readonly descriptor: number,
    private readonly start: number,
    readonly size: number,
  ) {}

  /** Shorter than asked where the range ends first. */
  slice(offset: number, length = this.size): FileRange {
    const from = Math.max(0, Math.min(offset, this.size));
    return new FileRange(this.descriptor, this.start + from, Math.min(length, this.size - from));
  }

  /** Shorter than asked where the range ends first. */
  read(offset: number, length: number): Buffer {
    return this.readInto(Buffer.allocUnsafe(this.slice(offset, length).size), offset);
  }

  /** Gives the part of `buffer` that was filled. */
  readInto(buffer: Buffer, offset: number): Buffer {
    const { start, size } = this.slice(offset, buffer.length);
    const data = buffer.subarray(0, size);
    for (let done = 0; done < size; ) {
      const count = readSync(this.descriptor, data, done, Math.min(size - done, 1 << 30), start + done);
      if (count === 0) throw truncated("file");
      done += count;
    }
    return data;
  }

  *chunks(): Generator<Buffer> {
    for (let offset = 0; offset < this.size; offset += CHUNK_SIZE) yield this.read(offset, CHUNK_SIZE);
  }
}
