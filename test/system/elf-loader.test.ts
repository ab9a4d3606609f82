import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { expect, test } from "vitest";
import { elfLoaderOf } from "../../src/system/processes/elf-loader.js";
import { programAskingFor } from "../support/elf.js";
import { hasCommand } from "../support/process.js";
import { scratchFolder, writeFile } from "../support/scratch.js";

const loaderIn = (bytes) => elfLoaderOf(writeFile(join(scratchFolder(), "program"), bytes));

test.each([32, 64].flatMap((bits) => [true, false].map((littleEndian) => ({ bits, littleEndian }))))(
  "the loader of %o is read, and a program cut before it has none",
  (kind) => {
    const program = programAskingFor("/lib/ld.so", kind);

    expect(loaderIn(program)).toBe("/lib/ld.so");
    for (let length = 0; length < program.length - 11; length += 7)
      expect(loaderIn(program.subarray(0, length))).toBeUndefined();
  },
);

test.skipIf(process.platform !== "linux" || !hasCommand("readelf"))("readelf names the same loader", () => {
  expect(execFileSync("readelf", ["-l", process.execPath], { encoding: "utf8" })).toContain(
    `: ${elfLoaderOf(process.execPath)}]`,
  );
});
