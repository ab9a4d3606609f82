import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { assetReader, entriesOf, lacks, noise, packed, shell } from "../support/archives.js";
import { scratchFolder, writeFile } from "../support/scratch.js";
import { sha256 } from "../support/tarball.js";

const SYSTEM = { env: { PATH: process.env.PATH } };
const TEXT = Buffer.from(`#!/bin/sh\n${"echo one two three\necho four\n".repeat(9)}`);

const compressed = (command, input) => shell(command, { input });

/** Real machine code, bytes that do not compress, and a long run: each takes another way through a decoder. */
function mixedData(size) {
  const code = shell(`head -c 9000000 "${process.execPath}" | tail -c ${size}`);
  return Buffer.concat([TEXT, code, noise(150_000), Buffer.alloc(2_500_000, 7), code.subarray(0, 5001)]);
}

async function expectDecoded(body, original, options) {
  const [{ content }] = await entriesOf(body, options);
  expect(sha256(content)).toBe(sha256(original));
}

for (const program of ["gzip", "xz", "bzip2", "zstd"]) {
  describe.skipIf(lacks(program))(program, () => {
    test("decodes mixed data, built in or by the system", async () => {
      const data = mixedData(1_200_000);
      const body = compressed(`${program} -1`, data);
      await expectDecoded(body, data);
      await expectDecoded(body, data, SYSTEM);
    });

    test.each([0, 3, 4, 2_200_000])("decodes several streams and %i bytes of padding", async (padding) => {
      const streams = [TEXT, Buffer.alloc(0), noise(999)];
      const body = Buffer.concat([
        ...streams.map((data) => compressed(program, data)),
        Buffer.alloc(padding),
      ]);
      await expectDecoded(body, Buffer.concat(streams));
      await expectDecoded(body, Buffer.concat(streams), SYSTEM);
    });

    test("refuses a cut at any byte", async () => {
      const read = assetReader();
      const body = compressed(program, TEXT);
      for (let length = 1; length < body.length; length++) {
        await expect(read(body.subarray(0, length)), `cut at ${length}`).rejects.toThrow("truncated");
      }
    });

    test("never gives wrong content for a damaged byte", async () => {
      const read = assetReader();
      const data = Buffer.concat([TEXT, Buffer.from(noise(150).toString("hex"))]);
      const body = compressed(program, data);
      for (let at = 6; at < body.length; at++) {
        const damaged = Buffer.from(body);
        damaged[at] ^= 1 << (at % 8);
        const outcome = await read(damaged).then(
          ([{ content }]) => content.equals(data),
          (error) => error.code,
        );
        expect([true, "archive"], `damage at ${at}`).toContain(outcome);
      }
    });

    test("fails alike with and without the system's decoder", async () => {
      const body = compressed(program, Buffer.concat([TEXT, noise(300_000)]));
      const damaged = Buffer.from(body).fill(0x55, 200_000, 200_010);
      for (const bad of [damaged, body.subarray(0, -9)]) {
        const { message } = await entriesOf(bad).catch((error) => error);
        expect(message).toContain(`its ${program} data`);
        await expect(entriesOf(bad, SYSTEM)).rejects.toThrow(message);
      }
    });

    test.each([{}, SYSTEM])("stops at the limit on size", async (options) => {
      const body = compressed(`${program} -1`, Buffer.alloc(6_000_000));
      await expect(entriesOf(body, { maxUnpackedSize: 1e6, ...options })).rejects.toMatchObject({
        code: "limit",
      });
    });
  });
}

test("gzip members may have padding between them", async () => {
  const body = Buffer.concat([gzipSync(TEXT), Buffer.alloc(512), gzipSync(TEXT)]);
  await expectDecoded(body, Buffer.concat([TEXT, TEXT]));
});

describe.skipIf(lacks("xz"))("xz options", () => {
  test.each([
    "--check=none",
    "--check=crc32",
    "--check=sha256",
    "-9",
    "-T2 --block-size=70000",
    "--lzma2=lc=0,lp=4,pb=4",
    "--lzma2=lc=4,lp=0,pb=0",
    "--delta=dist=3 --lzma2",
    "--delta=dist=256 --x86=start=4096 --lzma2",
  ])("%s", async (options) => {
    const data = mixedData(100_000);
    await expectDecoded(compressed(`xz -0 ${options}`, data), data);
  });

  test("matches reach back across a slide of the window", async () => {
    const data = Buffer.concat(
      Array.from({ length: 150 }, (_, index) => [noise(65_001), Buffer.of(index)]).flat(),
    );
    await expectDecoded(compressed("xz --lzma2=preset=0,dict=64KiB,lp=1,lc=2", data), data);
  });

  test.for(["x86", "powerpc", "ia64", "arm", "armthumb", "sparc", "arm64"])(
    "the %s filter",
    async (filter, { skip }) => {
      skip(!shell("xz --long-help").includes(`--${filter}`), "this xz lacks the filter");
      // These bytes make up calls, some of which overlap.
      const likely = [0xe8, 0xe9, 0x00, 0xff, 0x40, 0x7f, 0xf0, 0xf8];
      const calls = noise(200_000, "calls").map((byte) => (byte < 200 ? likely[byte % 8] : byte));
      const data = Buffer.concat([TEXT, noise(300_001), calls]);
      await expectDecoded(compressed(`xz --${filter} --lzma2=preset=0`, data), data);
    },
  );
});

test.skipIf(lacks("zstd"))("skippable zstd frames are skipped, the first frame too", async () => {
  const skippable = Buffer.concat([packed([4, 0x184d2a53], [4, 5]), Buffer.from("hello")]);
  const frame = compressed("zstd", TEXT);
  await expectDecoded(
    Buffer.concat([skippable, frame, skippable, frame, skippable]),
    Buffer.concat([TEXT, TEXT]),
  );
});

test.skipIf(lacks("zstd"))("a zstd frame is whole even if its output fills the last chunk", async () => {
  const data = Buffer.alloc(2 << 20, 1);
  await expectDecoded(compressed("zstd --no-check", data), data);
});

test.skipIf(lacks("zstd"))("a zstd window that would exhaust memory is named", async () => {
  await expect(entriesOf(compressed("zstd --long=30", TEXT))).rejects.toThrow("window above 128 MiB");
});

describe.skipIf(lacks("xz", "sh"))("the system's decoder", () => {
  function systemWith(script) {
    const folder = scratchFolder();
    writeFile(
      join(folder, "xz"),
      `#!/bin/sh\nPATH='${process.env.PATH}'\ncd '${folder}'\n${script}\n`,
      0o755,
    );
    return { folder, env: { PATH: folder, XZ_OPT: "--format=lzma" } };
  }

  test("runs with threads, and without the user's options", async () => {
    const { folder, env } = systemWith('echo "$* [$XZ_OPT]" >> calls; xz "$@"');
    await expectDecoded(compressed("xz", TEXT), TEXT, { env });
    expect(readFileSync(join(folder, "calls"), "utf8")).toMatch(/^-dc --threads=0 .* \[\]\n/);
  });

  test("is tried again with plain arguments if it is old", async () => {
    const { folder, env } = systemWith('[ $# = 1 ] || exit 1; touch used; xz "$@"');
    await expectDecoded(compressed("xz", TEXT), TEXT, { env });
    expect(existsSync(join(folder, "used"))).toBe(true);
  });

  test.each(["exit 1", "exit 0", "xz -dc | head -c 70000; exit 1", "xz -dc | head -c 99; kill -9 $$"])(
    "hands over to the built-in one after `%s`",
    async (script) => {
      const data = Buffer.concat([TEXT, noise(200_000)]);
      await expectDecoded(compressed("xz -0", data), data, systemWith(script));
    },
  );
});

test.skipIf(lacks("xz"))("a built-in decoder lets timers run, and stops when told to", async () => {
  const body = Buffer.concat(Array(500).fill(compressed("xz -0", Buffer.alloc(2_000_000))));
  const stop = new AbortController();
  const wants = () => void setTimeout(() => stop.abort());
  await expect(entriesOf(body, { signal: stop.signal, wants })).rejects.toMatchObject({ name: "AbortError" });
});
