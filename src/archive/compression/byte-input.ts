import { truncated } from "../failures.js";
import type { FileRange } from "../file-range.js";

const BUFFER_SIZE = 256 << 10;

/** A decoder's input. Reading past its end throws, so no loop that reads can run for ever. */
export class ByteInput {
  private buffer: Buffer = Buffer.alloc(0);
  private bufferStart = 0;
  private index = 0;

  constructor(
    private readonly data: FileRange,
    private readonly format: string,
  ) {}

  get position(): number {
    return this.bufferStart + this.index;
  }

  get remaining(): number {
    return this.data.size - this.position;
  }

  byte(): number {
    if (this.index === this.buffer.length) this.refill(1);
    return this.buffer[this.index++] as number;
  }

  bytes(length: number): Buffer {
    if (this.index + length > this.buffer.length) this.refill(length);
    this.index += length;
    return this.buffer.subarray(this.index - length, this.index);
  }

  /** Passes padding, and gives whether anything follows it. */
  skipZeros(): boolean {
    while (this.remaining > 0) {
      if (this.byte() !== 0) {
        this.index--;
        return true;
      }
    }
    return false;
  }

  private refill(length: number): void {
    if (length > this.remaining) throw truncated(this.format);
    this.bufferStart = this.position;
    this.buffer = this.data.read(this.bufferStart, Math.max(length, BUFFER_SIZE));
    this.index = 0;
  }
}
