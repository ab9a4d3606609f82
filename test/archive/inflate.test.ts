import { randomBytes } from "node:crypto";
import { closeSync, openSync } from "node:fs";
import { join } from "node:path";
import { deflateRawSync, gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { driveStream, gunzip, inflate } from "../../src/archive/compression/inflate.js";
import { driveEngine } from "../../src/archive/compression/zlib-engine.js";
import { CHUNK_SIZE, FileRange } from "../../src/archive/file-range.js";
import { scratchFolder, writeFile } from "../support/scratch.js";
import { sha256 } from "../support/tarball.js";

const TEXT = Buffer.concat([randomBytes(CHUNK_SIZE + 5), Buffer.alloc(3 * CHUNK_SIZE - 5, "ab")]);

describe.each([driveEngine, driveStream])("through %o", (drive) => {
  async function hashOf(decode, data) {
    const descriptor = openSync(writeFile(join(scratchFolder(), "data"), data), "r");
    const parts = [];
    try {
      for await (const part of decode(new FileRange(descriptor, 0, data.length), drive))
        parts.push(Buffer.from(part));
    } finally {
      closeSync(descriptor);
    }
    return sha256(Buffer.concat(parts));
  }

  test.each([0, 1, CHUNK_SIZE, TEXT.length])("%i bytes come back whole", async (size) => {
    const text = TEXT.subarray(0, size);

    expect([await hashOf(gunzip, gzipSync(text)), await hashOf(inflate, deflateRawSync(text))]).toEqual([
      sha256(text),
      sha256(text),
    ]);
  });

  test.each([-2, -1, 0, 1])("a second member may start %i bytes from the end of a read", async (offset) => {
    const stored = (size) => gzipSync(TEXT.subarray(0, size), { level: 0 });
    const size = 2 * CHUNK_SIZE + offset - stored(CHUNK_SIZE).length;
    const expected = sha256(Buffer.concat([TEXT.subarray(0, size), Buffer.from("tail")]));

    expect(stored(size).length).toBe(CHUNK_SIZE + offset);
    for (const padding of [0, 700]) {
      expect(
        await hashOf(gunzip, Buffer.concat([stored(size), Buffer.alloc(padding), gzipSync("tail")])),
      ).toBe(expected);
    }
  });

  test("a cut and a wrong checksum are told apart", async () => {
    const data = gzipSync(TEXT);

    await expect(hashOf(gunzip, data.subarray(0, -3))).rejects.toThrow("truncated");
    await expect(hashOf(gunzip, data.subarray(0, CHUNK_SIZE))).rejects.toThrow("truncated");
    await expect(hashOf(gunzip, data.fill(0, data.length - 8, data.length - 4))).rejects.toThrow("corrupt");
  });
});
