// Many files, and huge assets.

import { execFileSync } from "node:child_process";
import { randomBytes } from "node:crypto";
import { appendFileSync } from "node:fs";
import { join } from "node:path";
import { constants, crc32, deflateRawSync } from "node:zlib";
import { Header } from "tar";
import { compared, peakMegabytes, samplesOf, timed } from "./measure.mjs";
import { ASSETS, clyde, remove, run, sha256Of, smallFilesAsset, userWanting } from "./workspace.mjs";

const BLOCK = randomBytes(16_000_000);
const BLOCKS = 125;
const FILE = "top/huge";

const userWith = (server, asset) =>
  userWanting([{ name: "tool", url: `${server}/${asset}`, sha256: sha256Of(asset) }]);

export function* files(server) {
  const install = (count) => () => {
    const home = userWith(server, smallFilesAsset(count));
    run("sync", []);
    return timed(clyde(home, ["sync"]));
  };
  const [ours, baseline] = samplesOf(3, [install(50_000), install(5000)]);
  yield {
    name: "A package of 50,000 files",
    ...compared(ours, baseline),
    against: "5,000 files",
    target: 11,
  };
}

/** The start, the repeated block and the end. Each is a stream of its own, so that one block is compressed once. */
function tarParts(compressor) {
  const header = new Header({ path: FILE, type: "File", mode: 0o644, size: BLOCK.length * BLOCKS });
  header.encode();
  // bzip2 would take minutes over random bytes. Its memory is set by its block size, whatever the data.
  const block = compressor === "bzip2" ? Buffer.from(BLOCK).fill(0, 1_000_000) : BLOCK;
  return [header.block, block, Buffer.alloc(1024)].map((input) =>
    execFileSync(compressor, [], { input, maxBuffer: 1e8 }),
  );
}

function zipParts() {
  const [block, last] = [deflateRawSync(BLOCK, { finishFlush: constants.Z_FULL_FLUSH }), deflateRawSync("")];
  const packed = block.length * BLOCKS + last.length;
  const crc = Array.from({ length: BLOCKS }).reduce((value) => crc32(BLOCK, value), 0);
  const u16 = (...values) => Buffer.from(Uint16Array.from(values).buffer);
  const u32 = (...values) => Buffer.from(Uint32Array.from(values).buffer);
  const common = Buffer.concat([
    u16(20, 0, 8, 0, 33),
    u32(crc, packed, BLOCK.length * BLOCKS),
    u16(FILE.length, 0),
  ]);
  const local = Buffer.concat([u32(0x04034b50), common, Buffer.from(FILE)]);
  const central = Buffer.concat([
    u32(0x02014b50),
    u16(20),
    common,
    u16(0, 0, 0),
    u32(0, 0),
    Buffer.from(FILE),
  ]);
  const end = Buffer.concat([
    u32(0x06054b50),
    u16(0, 0, 1, 1),
    u32(central.length, local.length + packed),
    u16(0),
  ]);
  return [local, block, Buffer.concat([last, central, end])];
}

export async function* memory(server) {
  const formats = {
    tar: "cat",
    "tar.gz": "gzip",
    "tar.xz": "xz",
    "tar.zst": "zstd",
    "tar.bz2": "bzip2",
    zip: undefined,
  };
  for (const [extension, compressor] of Object.entries(formats)) {
    const asset = `huge.${extension}`;
    const [start, block, end] = compressor ? tarParts(compressor) : zipParts();
    remove(join(ASSETS, asset));
    for (const part of [start, ...Array(BLOCKS).fill(block), end]) appendFileSync(join(ASSETS, asset), part);
    for (const system of ["xz", "zstd", "bzip2"].includes(compressor) ? [true, false] : [true]) {
      const home = userWith(server, asset);
      const megabytes = await peakMegabytes(
        clyde(home, ["sync", "--quiet"], { CLYDE_SYSTEM_DECODERS: String(system) }),
      );
      remove(home);
      yield { name: `A 2 GB .${extension}${system ? "" : ", built-in decoder"}`, megabytes };
    }
    remove(join(ASSETS, asset));
  }
}
