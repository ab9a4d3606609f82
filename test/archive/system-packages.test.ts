import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { assetReader, debOf, lacks, shell } from "../support/archives.js";
import { homeWith } from "../support/home.js";
import { pkg } from "../support/package-builder.js";
import { scratchFolder } from "../support/scratch.js";
import { snapshotOf } from "../support/snapshot.js";
import { unpacked, unpackedFiles } from "../support/staging.js";
import { tarballOf, tarOf } from "../support/tarball.js";

const ROOT = {
  "usr/lib/tool/run": { content: "text", mode: 0o4755 },
  "usr/bin/tool": { symlink: "/usr/lib/tool/run" },
};
const INSTALLED = { "usr/lib/tool/run": "755 text", "usr/bin/tool": "-> ../lib/tool/run" };

/** Signatures and control files are tars without an end marker. */
const segmentOf = (entries) => gzipSync(tarOf(entries).subarray(0, -1024));

test("a real Debian package unpacks as dpkg-deb unpacks it, and runs", async ({ skip }) => {
  const cwd = scratchFolder();
  const { status } = spawnSync("apt-get", ["download", "hostname"], { cwd, timeout: 60_000 });
  skip(status !== 0, "`apt-get download` does not work here");
  const [name] = readdirSync(cwd);
  const body = readFileSync(join(cwd, name));
  shell("dpkg-deb -x *.deb out", { cwd });
  const expected = snapshotOf(join(cwd, "out"));
  expect(await unpacked(body)).toEqual(expected);

  const program = Object.keys(expected).find((path) => path.endsWith("bin/hostname"));
  const home = await homeWith(
    pkg("hostname")
      .release("1.0.0", { body, fileName: name })
      .rule({ files: { [program]: "bin/" } }),
  );
  await home.ok("install", "hostname");
  expect(await home.run("hostname", "--version")).toMatch(/^hostname \d/);
});

test.for([
  ["", "cat"],
  [".gz", "gzip"],
  [".xz", "xz"],
  [".bz2", "bzip2"],
  [".zst", "zstd"],
])("a .deb gives its data.tar%s", async ([suffix, program], { skip }) => {
  skip(lacks(program));
  const body = debOf(`data.tar${suffix}`, shell(program, { input: tarOf(ROOT) }));
  expect(await unpackedFiles(body)).toEqual(INSTALLED);
  expect(await unpackedFiles(body, { settings: { system_decoders: false } })).toEqual(INSTALLED);
});

test("a .deb that is cut at any byte is refused", async () => {
  const read = assetReader();
  const body = debOf("data.tar.gz", tarballOf(ROOT));
  for (let length = 1; length < body.length; length++) {
    await expect(read(body.subarray(0, length)), `cut at ${length}`).rejects.toThrow("truncated");
  }
});

test.each([[[{ ".SIGN.RSA.key.pub": "signature" }]], [[]]])(
  "an .apk gives no control files",
  async (signatures) => {
    const control = [...signatures, { ".PKGINFO": "pkgname = tool", ".post-install": "exit 1" }].map(
      segmentOf,
    );
    expect(await unpackedFiles(Buffer.concat([...control, tarballOf(ROOT)]))).toEqual(INSTALLED);
    await expect(unpacked(Buffer.concat(control))).rejects.toThrow("holds: nothing");
  },
);

test("absolute links are allowed in an .mpf, but in no ordinary tarball", async () => {
  expect(await unpackedFiles(tarballOf(ROOT), { name: "tool.mpf" })).toEqual(INSTALLED);
  await expect(unpacked(tarballOf(ROOT), { name: "tool.tar.gz" })).rejects.toMatchObject({
    code: "unsafe-path",
  });
});

test("an absolute link follows its target through the mapping, and never leaves the prefix", async () => {
  const links = {
    "usr/bin/other": { symlink: "/etc/alternatives/other" },
    "usr/bin/up": { symlink: "/../../up" },
  };
  expect(await unpackedFiles(debOf("data.tar", tarOf({ ...ROOT, ...links })), { strip: 1 })).toEqual({
    "lib/tool/run": "755 text",
    "bin/tool": "-> ../lib/tool/run",
    "bin/other": "-> ../etc/alternatives/other",
    "bin/up": "-> ../up",
  });
});

test("a relative link may not leave a root file system", async () => {
  const body = debOf("data.tar", tarOf({ "usr/up": { symlink: "../../up" } }));
  await expect(unpacked(body)).rejects.toMatchObject({ code: "unsafe-path" });
});
