import { closeSync, openSync, readSync } from "node:fs";

const PT_INTERP = 3;
const LONGEST_PATH = 4096;

/** The dynamic loader that an ELF program asks for. Anything else, or a static program, gives `undefined`. */
export function elfLoaderOf(file: string): string | undefined {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(file, "r");
    return readLoader(descriptor);
  } catch {
    // It cannot be read, or its tables point past its end.
    return undefined;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

function readLoader(descriptor: number): string | undefined {
  const read = (position: number, length: number): Buffer => {
    const bytes = Buffer.alloc(length);
    return bytes.subarray(0, readSync(descriptor, bytes, 0, length, position));
  };
  const header = read(0, 64);
  if (header.toString("latin1", 0, 4) !== "\x7fELF") return undefined;
  const [wide, littleEndian] = [header[4] === 2, header[5] === 1];
  const number = (bytes: Buffer, offset: number, size: number): number =>
    littleEndian ? bytes.readUIntLE(offset, size) : bytes.readUIntBE(offset, size);
  // Of a 64-bit offset, the low six bytes are plenty.
  const offsetAt = (bytes: Buffer, narrowPlace: number, widePlace: number): number =>
    wide ? number(bytes, widePlace + (littleEndian ? 0 : 2), 6) : number(bytes, narrowPlace, 4);

  const entrySize = wide ? 56 : 32;
  const table = read(offsetAt(header, 28, 32), entrySize * number(header, wide ? 56 : 44, 2));
  for (let start = 0; start < table.length; start += entrySize) {
    const entry = table.subarray(start);
    if (number(entry, 0, 4) !== PT_INTERP) continue;
    const path = read(offsetAt(entry, 4, 8), Math.min(offsetAt(entry, 16, 32), LONGEST_PATH));
    return path.toString().split("\0")[0] || undefined;
  }
  return undefined;
}
