import { setImmediate } from "node:timers/promises";
import { ClydeError } from "../system/error.js";
import type { ReadOptions } from "./visitor.js";

/** What any archive may spend on headers and padding, however low the limit. */
const FREE_OVERHEAD = 1 << 20;
const TURN_MILLISECONDS = 10;

/** What one read of an asset may use: bytes, entries, and time on the main thread. */
export class Budget {
  private entries = 0;
  private content = 0;
  private overhead = -FREE_OVERHEAD;
  private turnStart = performance.now();

  constructor(private readonly options: ReadOptions) {}

  addEntries(count: number): void {
    const { maxEntries } = this.options;
    this.entries += count;
    if (this.entries > maxEntries) {
      throw new ClydeError("limit", `the archive holds more than ${maxEntries} entries`, {
        hint: "if you trust the package, raise CLYDE_MAX_ENTRIES",
      });
    }
  }

  addContent(size: number): void {
    this.content += size;
    this.checkSize(this.content);
  }

  /** Bytes that are decoded but belong to no file. */
  addOverhead(size: number): void {
    this.overhead += size;
    this.checkSize(this.overhead);
  }

  /** Now and then lets downloads, progress bars and Ctrl-C have their turn. */
  async giveWay(): Promise<void> {
    if (performance.now() - this.turnStart > TURN_MILLISECONDS) {
      await setImmediate();
      this.turnStart = performance.now();
    }
    this.options.signal?.throwIfAborted();
  }

  private checkSize(size: number): void {
    const { maxUnpackedSize } = this.options;
    if (size > maxUnpackedSize) {
      throw new ClydeError("limit", `the asset unpacks to more than ${maxUnpackedSize} bytes`, {
        hint: "if you trust the package, raise CLYDE_MAX_UNPACKED_SIZE",
      });
    }
  }
}
