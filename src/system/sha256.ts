import { createHash } from "node:crypto";
import { closeSync, openSync, readSync } from "node:fs";

let readBuffer: Buffer | undefined;

export function sha256Of(data: string | Uint8Array): string {
  return createHash("sha256").update(data).digest("hex");
}

export function sha256OfFile(path: string): string {
  readBuffer ??= Buffer.allocUnsafe(1 << 20);
  const hash = createHash("sha256");
  const descriptor = openSync(path, "r");
  try {
    for (let size = readSync(descriptor, readBuffer); size > 0; size = readSync(descriptor, readBuffer)) {
      hash.update(readBuffer.subarray(0, size));
    }
  } finally {
    closeSync(descriptor);
  }
  return hash.digest("hex");
}
