import { spawnSync } from "node:child_process";
import { closeSync, openSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { decompress } from "../../../src/archive/compression/decompress.js";
import { FileRange } from "../../../src/archive/file-range.js";
import { assetReader, lacks, lacksGnuTar, noise, shell, zipOf } from "../../support/archives.js";
import { scratchFolder, writeFile } from "../../support/scratch.js";

const MAX_SIZE = 4 << 20;

const WORDS = Array.from(noise(1500), (byte) => `word${byte % 23}${" \n\xe8\0"[byte % 4]}`).join("");
const CONTENT = Buffer.concat([Buffer.from(WORDS, "latin1"), noise(300), Buffer.alloc(700, "a")]);

/**
 * Each format has `samples`, and two readers of the same bytes. `ours` throws what it refuses. `theirs` runs the
 * system's tool, and gives its `output` and whether it `accepted` the input. `reseal` mends checksums, so that
 * an edit gets past them.
 */
export const FORMATS = {
  tar: { isMissing: lacksGnuTar, open: tarFormat },
  zip: { isMissing: lacks("zip", "unzip"), open: zipFormat },
  deflate64: { isMissing: lacks("7z", "unzip"), open: deflate64Format },
  xz: streamFormat("xz", [
    "-C none",
    "-C crc32 --block-size=4096",
    "-C none --x86 --delta --lzma2",
    "-C sha256",
    "-C none --lzma2=lc=0,lp=2,pb=0",
  ]),
  bzip2: streamFormat("bzip2", ["-1", "-9"]),
  gzip: streamFormat("gzip", ["-n1", "-n9"]),
  zstd: streamFormat("zstd", ["--no-check", "-19"]),
};

function toolRunner() {
  const file = join(scratchFolder(), "input");
  return (bytes, program, ...args) => {
    const options = {
      maxBuffer: 2 * MAX_SIZE,
      timeout: 10_000,
      env: { PATH: process.env.PATH, LC_ALL: "C" },
    };
    const { status, stdout } = spawnSync(program, [...args, writeFile(file, bytes)], options);
    return { accepted: status === 0, output: stdout };
  };
}

function decoder(compression) {
  const file = join(scratchFolder(), "stream");
  return async (bytes) => {
    const descriptor = openSync(writeFile(file, bytes), "r");
    const parts = [];
    try {
      for await (const part of decompress(compression, new FileRange(descriptor, 0, bytes.length)))
        parts.push(Buffer.from(part));
    } finally {
      closeSync(descriptor);
    }
    return Buffer.concat(parts);
  };
}

function streamFormat(program, variants) {
  const open = () => {
    const run = toolRunner();
    const samples = variants.map((flags) => shell(`${program} -c ${flags}`, { input: CONTENT }));
    return {
      samples: [...samples, Buffer.concat(samples.slice(0, 2))],
      ours: decoder(program),
      theirs: (bytes) => run(bytes, program, "-dc"),
    };
  };
  return { isMissing: lacks(program), open };
}

/** The archives that these commands make of one small tree. */
function archivesOf(commands) {
  const cwd = scratchFolder();
  writeFile(join(cwd, "t/bin/tool"), CONTENT.subarray(0, 1300));
  writeFile(join(cwd, `t/${"long".repeat(20)}/${"name".repeat(20)}`), "deep");
  writeFile(join(cwd, "t/empty"), "");
  shell("truncate -s 20000 t/holes; echo end >> t/holes; ln -s bin/tool t/link; ln t/bin/tool t/twin", {
    cwd,
  });
  shell("find t -exec touch -h -d @1600000000 {} +", { cwd });
  return commands.map((command) => {
    shell(`rm -f a.zip; find t | sort | ${command}`, { cwd });
    return readFileSync(join(cwd, command.startsWith("tar") ? "a.tar" : "a.zip"));
  });
}

function offsetsOf(bytes, mark) {
  return [...bytes.toString("latin1").matchAll(mark)].map(({ index }) => index);
}

function tarFormat() {
  const [run, read] = [toolRunner(), assetReader({ assetName: "a.tar", maxUnpackedSize: MAX_SIZE })];
  const tar = "tar -b1 -cf a.tar --no-recursion --owner=0 --group=0";
  const pax = "-H pax --pax-option=delete=atime,delete=ctime,exthdr.name=pax";
  const variants = ["-H gnu -S", "-H ustar --exclude=holes", `${pax} -S`, `${pax} -S --sparse-version=0.0`];
  const headersOf = (bytes) => offsetsOf(bytes, /ustar/g).map((offset) => offset - 257);
  return {
    samples: archivesOf(variants.map((flags) => `${tar} ${flags} -T -`)),
    landmarks: (bytes) => headersOf(bytes).flatMap((start) => [start, start + 100, start + 345, start + 512]),
    reseal(bytes) {
      for (const start of headersOf(bytes).filter(
        (at) => at % 512 === 0 && at >= 0 && at + 512 <= bytes.length,
      )) {
        const block = bytes.subarray(start, start + 512).fill(" ", 148, 156);
        const sum = block.reduce((total, byte) => total + byte, 0);
        block.write(`${sum.toString(8).padStart(6, "0")}\0`, 148);
      }
    },
    ours: async (bytes) => Buffer.concat((await read(bytes)).flatMap(({ content }) => content ?? [])),
    theirs: (bytes) => run(bytes, "tar", "-xOf"),
  };
}

function zipFormat() {
  const [run, read] = [toolRunner(), assetReader({ assetName: "a.zip", maxUnpackedSize: MAX_SIZE })];
  const variants = ["-0 -x t/holes", "-9", "-fz", "-fd -x t/link", "-Z bzip2"];
  const bytesOf = ({ content, target = "" }) => content ?? Buffer.from(target);
  return {
    samples: archivesOf(variants.map((flags) => `TZ=UTC zip -qyX@ a.zip ${flags}`)),
    landmarks: (bytes) => offsetsOf(bytes, /PK\p{Cc}{2}/gu),
    ours: async (bytes) => Buffer.concat((await read(bytes)).map(bytesOf)),
    theirs: (bytes) => run(bytes, "unzip", "-p", "-P", ""),
  };
}

/** The bare stream, so that no checksum hides a wrong decoding. unzip gets it in a zip, with the CRC of what we read. */
function deflate64Format() {
  const [run, cwd] = [toolRunner(), scratchFolder()];
  const farApart = Buffer.concat([CONTENT, Buffer.alloc(50_000, "xy"), CONTENT]);
  const samples = [CONTENT, farApart, Buffer.from("short short short short short")].map((content) => {
    writeFile(join(cwd, "file"), content);
    const zip = shell("rm -f a.zip; 7z a -mm=Deflate64 a.zip file >&2; cat a.zip", { cwd });
    return zip.subarray(30 + zip.readUInt16LE(26) + zip.readUInt16LE(28)).subarray(0, zip.readUInt32LE(18));
  });
  return {
    samples,
    ours: decoder("deflate64"),
    theirs: (data, content) => run(zipOf([{ name: "file", method: 9, data, content }]), "unzip", "-p"),
  };
}
