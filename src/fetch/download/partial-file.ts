import { createHash } from "node:crypto";
import * as fs from "node:fs";
import { setImmediate as nextTurn } from "node:timers/promises";
import { writeAtomically, writeFully } from "../../system/files.js";
import { TUNING } from "../tuning.js";
import { type ByteRange, sizeOf, withRange } from "./byte-ranges.js";
import { emptySlot, type Slot } from "./partial-slots.js";

const RANGES_FORMAT = 1;

let readBuffer: Buffer | undefined;

/** A download on its way: written in any order, and hashed from the front as the bytes there come in. */
export class PartialFile {
  /** What the file holds. */
  ranges: readonly ByteRange[] = [];
  /** The asset's size, once a server has told it. */
  total: number | undefined;
  /** Its bytes came from one answer, known to be whole, so a wrong hash is not of our making. */
  seamless = true;

  private descriptor: number | undefined;
  private hash = createHash("sha256");
  private hashed = 0;
  /** While a file has no gaps, its size tells how far it got. After that, a second file does. */
  private hasRangesFile = false;
  private saving: NodeJS.Timeout | undefined;

  constructor(
    private readonly slot: Slot,
    private readonly onProgress: () => void,
  ) {
    if (!slot.resumable) emptySlot(slot);
    // Not the append mode, in which writes ignore their position.
    this.descriptor = fs.openSync(slot.data, fs.constants.O_RDWR | fs.constants.O_CREAT);
    const { size } = fs.fstatSync(this.descriptor);
    this.hasRangesFile = fs.existsSync(slot.ranges);
    this.ranges = this.hasRangesFile ? readRanges(slot.ranges, size) : withRange([], [0, size]);
    this.seamless = this.received === 0;
  }

  get received(): number {
    return sizeOf(this.ranges);
  }

  /** How many bytes there are before the first gap. */
  get front(): number {
    return this.ranges[0]?.[0] === 0 ? this.ranges[0][1] : 0;
  }

  write(position: number, data: Buffer): void {
    if (position > this.front && !this.hasRangesFile) this.saveRanges();
    const size = data.length;
    writeFully(this.fd, data, position);
    this.ranges = withRange(this.ranges, [position, position + size]);
    if (position === this.hashed) {
      this.hash.update(data);
      this.hashed += size;
    }
    this.hashAhead();
    if (this.hasRangesFile)
      this.saving ??= setTimeout(() => this.trySaveRanges(), TUNING.saveProgressMs).unref();
    this.onProgress();
  }

  /** The sha256 of the bytes before the first gap. */
  async sha256(signal: AbortSignal | undefined): Promise<string> {
    while (this.hashAhead()) await nextTurn(undefined, { signal });
    return this.hash.copy().digest("hex");
  }

  head(size: number): Buffer {
    const buffer = Buffer.alloc(size);
    return buffer.subarray(0, fs.readSync(this.fd, buffer, 0, size, 0));
  }

  clear(): void {
    // Truncating even an empty file makes ext4 flush it to the disk when it is closed.
    if (fs.fstatSync(this.fd).size > 0) fs.ftruncateSync(this.fd);
    if (this.hasRangesFile) this.saveRanges([]);
    [this.ranges, this.total, this.seamless] = [[], undefined, true];
    [this.hash, this.hashed] = [createHash("sha256"), 0];
  }

  /** Closes the file, and gives its path. */
  finish(): string {
    // What an earlier run left beyond the end is not part of the hash.
    if (fs.fstatSync(this.fd).size > this.hashed) fs.ftruncateSync(this.fd, this.hashed);
    this.close();
    return this.slot.data;
  }

  /** Closes the file, if `finish` has not. What it holds stays for a later run if asked, and if one can use it. */
  leave({ keep }: { keep: boolean }): void {
    this.close();
    if (!keep || !this.slot.resumable || this.received === 0) emptySlot(this.slot);
    else if (this.hasRangesFile) this.trySaveRanges();
  }

  private get fd(): number {
    if (this.descriptor === undefined) throw new Error("the download is closed");
    return this.descriptor;
  }

  private close(): void {
    clearTimeout(this.saving);
    const { descriptor } = this;
    this.descriptor = undefined;
    if (descriptor !== undefined) fs.closeSync(descriptor);
  }

  /** Reads back some of what was written ahead of the hash. Tells whether more is waiting. */
  private hashAhead(): boolean {
    if (this.hashed >= this.front) return false;
    readBuffer ??= Buffer.allocUnsafe(TUNING.hashAheadBytes);
    const wanted = Math.min(readBuffer.length, this.front - this.hashed);
    const size = fs.readSync(this.fd, readBuffer, 0, wanted, this.hashed);
    this.hash.update(readBuffer.subarray(0, size));
    this.hashed += size;
    return size > 0 && this.hashed < this.front;
  }

  private saveRanges(ranges = this.ranges): void {
    writeAtomically(this.slot.ranges, JSON.stringify({ format: RANGES_FORMAT, ranges }));
    this.hasRangesFile = true;
  }

  private trySaveRanges(): void {
    this.saving = undefined;
    try {
      this.saveRanges();
    } catch {
      // The older list is still true, and only makes a later run fetch more.
    }
  }
}

/** A list that cannot be read, or that does not fit the file, means starting again. */
function readRanges(path: string, fileSize: number): ByteRange[] {
  try {
    const { format, ranges } = JSON.parse(fs.readFileSync(path, "utf8")) as {
      format: number;
      ranges: ByteRange[];
    };
    const fits = ([start, end]: ByteRange): boolean =>
      Number.isInteger(start) && Number.isInteger(end) && start >= 0 && end <= fileSize;
    return format === RANGES_FORMAT && ranges.every(fits) ? ranges.reduce<ByteRange[]>(withRange, []) : [];
  } catch {
    return [];
  }
}
