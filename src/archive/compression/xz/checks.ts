import { createHash } from "node:crypto";
import { cannotUnpack } from "../../failures.js";
import { crc32 } from "../crc32.js";

export interface IntegrityCheck {
  update(data: Buffer): void;
  /** As a block stores it. */
  digest(): Buffer;
}

export function createCheck(type: number): IntegrityCheck {
  if (type === 0) return { update: () => {}, digest: () => Buffer.alloc(0) };
  if (type === 1) return new Crc32();
  if (type === 4) return new Crc64();
  if (type === 10) return createHash("sha256");
  throw cannotUnpack(`the asset is xz data with the unknown check ${type}`);
}

function littleEndian(...words: number[]): Buffer {
  const bytes = Buffer.alloc(4 * words.length);
  for (const [index, word] of words.entries()) bytes.writeInt32LE(word | 0, 4 * index);
  return bytes;
}

class Crc32 implements IntegrityCheck {
  private value = 0;

  update(data: Buffer): void {
    this.value = crc32(data, this.value);
  }

  digest(): Buffer {
    return littleEndian(this.value);
  }
}

// The halves of four tables. Entry 256 * N + BYTE is the CRC of that byte followed by N zeros.
const LOW = new Int32Array(4 * 256);
const HIGH = new Int32Array(4 * 256);
for (let byte = 0; byte < 256; byte++) {
  let [low, high] = [byte, 0];
  for (let entry = byte; entry < LOW.length; entry += 256) {
    for (let bit = 0; bit < 8; bit++) {
      const ifOdd = -(low & 1);
      low = ((low >>> 1) | (high << 31)) ^ (0xd7870f42 & ifOdd);
      high = (high >>> 1) ^ (0xc96c5795 & ifOdd);
    }
    LOW[entry] = low;
    HIGH[entry] = high;
  }
}

function lookUp(table: Int32Array, word: number): number {
  return (
    (table[768 + (word & 0xff)] as number) ^
    (table[512 + ((word >>> 8) & 0xff)] as number) ^
    (table[256 + ((word >>> 16) & 0xff)] as number) ^
    (table[word >>> 24] as number)
  );
}

/** In 32-bit halves, since BigInt would be slower than the decoding itself. */
class Crc64 implements IntegrityCheck {
  private low = -1;
  private high = -1;

  update(data: Buffer): void {
    const whole = data.length & ~3;
    this.addWords(new DataView(data.buffer, data.byteOffset, whole));
    for (const byte of data.subarray(whole)) {
      const entry = (this.low ^ byte) & 0xff;
      this.low = ((this.low >>> 8) | (this.high << 24)) ^ (LOW[entry] as number);
      this.high = (this.high >>> 8) ^ (HIGH[entry] as number);
    }
  }

  private addWords(view: DataView): void {
    for (let at = 0, end = view.byteLength; at < end; at += 4) {
      const word = this.low ^ view.getInt32(at, true);
      this.low = this.high ^ lookUp(LOW, word);
      this.high = lookUp(HIGH, word);
    }
  }

  digest(): Buffer {
    return littleEndian(~this.low, ~this.high);
  }
}
