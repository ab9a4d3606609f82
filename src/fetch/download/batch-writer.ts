import { TUNING } from "../tuning.js";
import type { PartialFile } from "./partial-file.js";

/** Writes a run of chunks in few system calls. The writes block, which is all the back-pressure we need. */
export class BatchWriter {
  private readonly batch = Buffer.allocUnsafeSlow(TUNING.batchBytes);
  private size = 0;
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly file: PartialFile,
    private position: number,
  ) {}

  /** Keeps no reference to the chunk. */
  add(chunk: Buffer): void {
    if (this.size + chunk.length > this.batch.length) this.flush();
    if (chunk.length > this.batch.length) this.write(chunk);
    else {
      this.size += chunk.copy(this.batch, this.size);
      this.timer ??= setTimeout(() => this.flushQuietly(), TUNING.batchDelayMs);
    }
  }

  flush(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    if (this.size > 0) this.write(this.batch.subarray(0, this.size));
    this.size = 0;
  }

  private write(data: Buffer): void {
    this.file.write(this.position, data);
    this.position += data.length;
  }

  private flushQuietly(): void {
    try {
      this.flush();
    } catch {
      // The chunks are still here, so the next flush fails alike, where someone can hear it.
    }
  }
}
