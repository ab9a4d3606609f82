import type { PartialFile } from "./partial-file.js";
import { TUNING } from "./tuning.js";

/** Writes a run of chunks in few system calls. The writes block, which is all the back-pressure we need. */
export class BatchWriter {
  private chunks: Buffer[] = [];
  private size = 0;
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly file: PartialFile,
    private position: number,
  ) {}

  add(chunk: Buffer): void {
    this.chunks.push(chunk);
    this.size += chunk.length;
    if (this.size >= TUNING.batchBytes) this.flush();
    else this.timer ??= setTimeout(() => this.flushQuietly(), TUNING.batchDelayMs);
  }

  flush(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    if (this.size > 0) this.file.write(this.position, this.chunks);
    this.position += this.size;
    [this.chunks, this.size] = [[], 0];
  }

  private flushQuietly(): void {
    try {
      this.flush();
    } catch {
      // The chunks are still here, so the next flush fails alike, where someone can hear it.
    }
  }
}
