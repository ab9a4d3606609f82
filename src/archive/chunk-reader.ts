import type { Budget } from "./budget.js";
import type { Chunks } from "./reading.js";

/** Reads a stream by lengths of the caller's choosing. Each method gives less than asked only at the end. */
export class ChunkReader {
  private readonly source: Iterator<Buffer> | AsyncIterator<Buffer>;
  private pending: Buffer = Buffer.alloc(0);

  constructor(
    chunks: Chunks,
    private readonly budget: Budget,
  ) {
    this.source = Symbol.asyncIterator in chunks ? chunks[Symbol.asyncIterator]() : chunks[Symbol.iterator]();
  }

  async peek(length: number): Promise<Buffer> {
    if (this.pending.length >= length) return Buffer.from(this.pending.subarray(0, length));
    const data = await this.take(length);
    this.pending = Buffer.concat([data, this.pending]);
    return data;
  }

  async take(length: number): Promise<Buffer> {
    if (this.pending.length >= length) return Buffer.from(this.advance(length));
    const parts: Buffer[] = [];
    await this.pass(length, (part) => parts.push(Buffer.from(part)));
    return Buffer.concat(parts);
  }

  /** Hands the next bytes to `receive` without copying them, so they are valid only during that call, and gives their count. */
  async pass(length: number, receive?: (part: Buffer) => void): Promise<number> {
    let done = 0;
    while (done < length && (this.pending.length > 0 || (await this.refill()))) {
      const part = this.advance(length - done);
      done += part.length;
      receive?.(part);
    }
    return done;
  }

  /** Stops whatever decodes the stream. */
  async close(): Promise<void> {
    await this.source.return?.();
  }

  private advance(length: number): Buffer {
    const part = this.pending.subarray(0, length);
    this.pending = this.pending.subarray(part.length);
    return part;
  }

  private async refill(): Promise<boolean> {
    await this.budget.giveWay();
    const { done, value } = await this.source.next();
    if (!done) this.pending = value;
    return !done;
  }
}
