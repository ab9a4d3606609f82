import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ZSTDDecoder } from "zstddec/stream";
import { PROJECT_ROOT } from "../support/scratch.js";

// What archive/compression/zstd.ts takes from inside zstddec. inflate.test.ts does the same for Node's zlib.

test("zstddec is pinned to one version", () => {
  const { devDependencies } = JSON.parse(readFileSync(join(PROJECT_ROOT, "package.json"), "utf8"));

  expect(devDependencies.zstddec).toMatch(/^\d+\.\d+\.\d+$/);
});

test("zstddec hands its WebAssembly to _init, with the functions that we call", async () => {
  const decoder = new ZSTDDecoder();
  let names = [];
  decoder._init = ({ instance }) => {
    names = Object.keys(instance.exports);
  };

  await decoder.init();

  const used = ["memory", "malloc", "free", "ZSTD_createDCtx", "ZSTD_freeDCtx", "ZSTD_decompressStream"];
  expect(names).toEqual(expect.arrayContaining(used));
});
