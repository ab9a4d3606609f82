import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { assetReader, entriesOf, lacks, lacksGnuTar, shell, textsOf } from "../support/archives.js";
import { scratchFolder } from "../support/scratch.js";
import { snapshotOf } from "../support/snapshot.js";
import { unpacked, unpackedFolder } from "../support/staging.js";
import { sha256, tarballOf, tarOf } from "../support/tarball.js";

const SHORT_NAMES = `mkdir -p top/empty top/lib; cd top; echo one > tool; chmod 755 tool; : > blank; echo é > café-日本
  chmod 400 blank; echo so > lib/a.so.1.2; ln -s a.so.1.2 lib/a.so.1; ln -s a.so.1 lib/a.so; ln -s lib lib64
  ln tool twin; ln -s nowhere dangling; ln -s . self; echo x > 'line
break'`;
const DEEP_NAMES = `d=${"d".repeat(70)}/${"é".repeat(30)}; mkdir -p $d; echo deep > $d/${"f".repeat(60)}`;
const LONG_NAMES = `n=${"ü".repeat(110)}; echo long > $d/$n; ln -s $d/$n long-link; ln $d/$n long-twin; echo y > "$n
"`;

function madeByTar(script, options) {
  const cwd = scratchFolder();
  shell(script, { cwd });
  return shell(`tar -cf - ${options}`, { cwd });
}

async function expectAsGnuTar(body, strip = 0) {
  const cwd = scratchFolder();
  shell(`tar -xf - --strip-components=${strip}`, { cwd, input: body });
  const expected = snapshotOf(cwd);
  expect(expected).not.toEqual({});
  expect(await unpacked(body, { strip })).toEqual(expected);
}

/** Changes the first header, and sums its bytes anew. */
function withHeader(tar, offset, text, Bytes = Uint8Array) {
  tar.write(text, offset, "latin1");
  const sum = new Bytes(tar.fill(" ", 148, 156).subarray(0, 512)).reduce((total, byte) => total + byte, 0);
  tar.write(`${sum.toString(8).padStart(6, "0")}\0`, 148);
  return tar;
}

describe.skipIf(lacksGnuTar)("unpacks as GNU tar does", () => {
  test.each([
    ["v7", [SHORT_NAMES]],
    ["ustar", [SHORT_NAMES, DEEP_NAMES]],
    ["oldgnu", [SHORT_NAMES, DEEP_NAMES, LONG_NAMES]],
    ["gnu", [SHORT_NAMES, DEEP_NAMES, LONG_NAMES]],
    ["pax", [SHORT_NAMES, DEEP_NAMES, LONG_NAMES]],
  ])("the %s format", (format, scripts) =>
    expectAsGnuTar(madeByTar(scripts.join("\n"), `--format=${format} top`)),
  );

  test.each([
    [".", 0],
    [".", 1],
    [".", 2],
    ["././top", 3],
    ["top", 1],
  ])("an archive of %s with strip %i", (top, strip) => expectAsGnuTar(madeByTar(SHORT_NAMES, top), strip));

  test.each([
    ["a file hard-linked to itself", "top top/tool"],
    ["a volume label", "--label=release top"],
    ["a global pax header", "--format=pax --pax-option=comment=abc top"],
    ["an incremental dump", "--listed-incremental=state top"],
  ])("%s", (_, options) => expectAsGnuTar(madeByTar(SHORT_NAMES, options)));

  test.each([
    [
      "a file given twice",
      [
        ["a", "old"],
        ["b", { hardlink: "a" }],
        ["a", "new"],
      ],
    ],
    [
      "a file over a link",
      [
        ["b", "kept"],
        ["a", { symlink: "b" }],
        ["a", "new"],
      ],
    ],
    [
      "a file over an empty folder",
      [
        ["a/", ""],
        ["a", "new"],
      ],
    ],
    [
      "a folder over a file",
      [
        ["a", "old"],
        ["a/", { mode: 0o755 }],
        ["a/b", "new"],
      ],
    ],
    [
      "a folder over a link",
      [
        ["b/c", "kept"],
        ["a", { symlink: "b" }],
        ["a/", { mode: 0o755 }],
        ["a/d", "new"],
      ],
    ],
    [
      "a file below a link",
      [
        ["b/c", "old"],
        ["a", { symlink: "b" }],
        ["a/c", "new"],
      ],
    ],
    [
      "a hard link to a symlink",
      [
        ["a", "text"],
        ["b", { symlink: "a" }],
        ["c", { hardlink: "b" }],
      ],
    ],
    ["a first name that spells a magic number", [["BZh91AY", "text"]]],
  ])("%s", (_, entries) => expectAsGnuTar(tarOf(entries)));

  test.each([
    ["a signed checksum", () => withHeader(tarOf({ é: "text" }), 0, "", Int8Array)],
    ["a stray link name", () => withHeader(tarOf({ a: "text" }), 157, "stray")],
    ["an unknown type", () => withHeader(tarOf({ a: "text" }), 156, "Z")],
    ["a size in base 256", () => withHeader(tarOf({ a: "text" }), 124, `\x80${"\0".repeat(10)}\x04`)],
    ["no end marker", () => tarOf({ a: "text" }).subarray(0, -1024)],
    ["half an end marker", () => tarOf({ a: "text" }).subarray(0, -512)],
    ["garbage after the end marker", () => Buffer.concat([tarOf({ a: "text" }), Buffer.alloc(999, "x")])],
  ])("%s", (_, make) => expectAsGnuTar(make()));

  test.each(["gnu", "pax --sparse-version=0.0", "pax --sparse-version=0.1", "pax --sparse-version=1.0"])(
    "sparse files in the format %s",
    async (format) => {
      const cwd = scratchFolder();
      const holey = "h".repeat(120);
      const fill = `for at in $(seq 60); do echo $at | dd of=${holey} bs=20000 seek=$at conv=notrunc; done`;
      shell(`${fill}; truncate -s 3M ${holey} hole; echo after > last`, { cwd });
      const body = shell(`tar -cSf - --format=${format} ${holey} hole last`, { cwd });

      expect(body.length).toBeLessThan(1 << 20);
      expect((await entriesOf(body)).map(({ path, content }) => [path, sha256(content)])).toEqual(
        [holey, "hole", "last"].map((path) => [path, sha256(readFileSync(join(cwd, path)))]),
      );
      const limited = entriesOf(body, { maxUnpackedSize: 2 << 20, wants: () => false });
      await expect(limited).rejects.toMatchObject({ code: "limit" });
    },
  );

  test("a named pipe is left out", async () => {
    expect(await unpacked(madeByTar("mkfifo pipe; echo a > file", "pipe file"))).toEqual({ file: "644 a\n" });
  });
});

test.for(["gzip", "xz", "bzip2", "zstd"])(
  "a tar is found inside %s, whatever its name",
  async (program, { skip }) => {
    skip(lacks(program));
    const body = shell(program, { input: tarOf({ a: "one", b: "two" }) });
    expect(await textsOf(body, { assetName: "tool.zip" })).toEqual({ a: "one", b: "two" });
  },
);

test("a name that is not UTF-8 is read as Latin-1", async () => {
  expect(await textsOf(withHeader(tarOf({ cafe: "text" }), 3, "\xe9"))).toEqual({ café: "text" });
});

test("files keep their time, and hard links stay hard links", async () => {
  const root = await unpackedFolder(tarOf({ a: "text", b: { hardlink: "a" } }));
  expect(statSync(join(root, "b"))).toMatchObject({ mtimeMs: 1e12, ino: statSync(join(root, "a")).ino });
});

test("a cut anywhere inside an entry is refused", async () => {
  const read = assetReader({ assetName: "tool.tar" });
  const body = tarOf({ a: "one", b: { symlink: "a" }, c: "x".repeat(600) });
  for (let length = 32; length < body.length - 512; length += 32) {
    const endsAnEntry = [1024, 1536, 3072].includes(length);
    if (endsAnEntry) continue;
    const cut = body.subarray(0, length);
    await expect(read(cut), `cut at ${length}`).rejects.toThrow("truncated");
    await expect(read(gzipSync(cut)), `cut at ${length}, then compressed`).rejects.toThrow("truncated");
  }
});

test("damage behind the end marker is noticed", async () => {
  const body = tarballOf({ a: "one" });
  await expect(entriesOf(body.subarray(0, -1))).rejects.toThrow("truncated");
  await expect(entriesOf(body.fill(0, body.length - 8, body.length - 4))).rejects.toThrow(
    "gzip data is corrupt",
  );
});

test.each([0, 1024])("a damaged header at %i is refused", async (offset) => {
  const body = tarOf({ a: "one", b: "two" }).fill("z", offset, offset + 1);
  await expect(entriesOf(body)).rejects.toThrow("does not match its checksum");
});

test.each(["0 path=a\n", "99 path=a\n", "path=a\n", "11 size=-1\n", "21 GNU.sparse.size=9\n"])(
  "the pax record %j is refused",
  async (record) => {
    await expect(entriesOf(withHeader(tarOf({ pax: record, a: "one" }), 156, "x"))).rejects.toThrow(
      "corrupt",
    );
  },
);

test("limits are exact, and count what nobody wants", async () => {
  const read = assetReader({ wants: () => false });
  const body = tarballOf({ "d/": "", a: "12345", b: "67890" });
  expect(await read(body, { maxUnpackedSize: 10, maxEntries: 3 })).toHaveLength(3);
  await expect(read(body, { maxUnpackedSize: 9 })).rejects.toThrow("more than 9 bytes");
  await expect(read(body, { maxEntries: 2 })).rejects.toThrow("more than 2 entries");
});

test("endless padding counts towards the limit", async () => {
  const body = gzipSync(Buffer.concat([tarOf({ a: "one" }), Buffer.alloc(3 << 20)]));
  await expect(entriesOf(body, { maxUnpackedSize: 1000 })).rejects.toMatchObject({ code: "limit" });
});
