import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { crc32 } from "../../src/archive/compression/crc32.js";
import { assetReader, entriesOf, lacks, noise, packed, shell, textsOf, zipOf } from "../support/archives.js";
import { scratchFolder, writeFile } from "../support/scratch.js";
import { snapshotOf } from "../support/snapshot.js";
import { unpacked } from "../support/staging.js";
import { sha256 } from "../support/tarball.js";

const TREE = `mkdir -p top/empty top/lib; seq 2000 > top/tool; chmod 755 top/tool; : > top/blank; echo é > top/café-日本
  seq 70000 > top/lib/a.so.1; ln -s a.so.1 top/lib/a.so; ln -s lib/a.so top/chain; zip -q top/nested.zip top/tool`;
const DOS = { system: 0, attributes: 0x20 };
const ONE = [{ name: "a", content: "one" }];

describe.skipIf(lacks("zip", "unzip"))("unpacks as Info-ZIP does", () => {
  test.each([
    ["deflate", "zip -qry a.zip top"],
    ["stored, with a nested zip", "zip -qry0 a.zip top"],
    ["bzip2", "zip -qry -Z bzip2 a.zip top"],
    ["zip64", "zip -qry -fz a.zip top"],
    // Some builds of zip store nothing uncompressed through a pipe, so the links are added afterwards.
    [
      "data descriptors",
      `zip -qr -n .none - top -x top/chain top/lib/a.so | cat > a.zip; zip -qyg a.zip top/chain top/lib/a.so
      unzip -Zv a.zip | grep -q 'extended local header: *yes'`,
    ],
    ["no folder entries or extra fields", "zip -qryDX a.zip top"],
    ["DOS names and no modes", "zip -qrk a.zip top/tool top/blank"],
    ["a long comment", "seq 9000 | zip -qryz a.zip top"],
    ["prepended data", "zip -qry b.zip top; seq 500 | cat - b.zip > a.zip"],
    [
      "prepended data and corrected offsets",
      "zip -qry b.zip top; seq 500 | cat - b.zip > a.zip; zip -qA a.zip",
    ],
    ["prepended data and zip64", "zip -qry -fz b.zip top; seq 500 | cat - b.zip > a.zip"],
    ["appended data", "zip -qry a.zip top; seq 500 >> a.zip"],
  ])("%s", async (_, command) => {
    const cwd = scratchFolder();
    // unzip exits with 1 after a warning.
    shell(`${TREE}; ${command}; unzip -q a.zip -d out || [ $? = 1 ]`, { cwd });
    const expected = snapshotOf(join(cwd, "out"));
    expect(expected).not.toEqual({});
    expect(await unpacked(readFileSync(join(cwd, "a.zip")))).toEqual(expected);
  });

  test.each([
    ["zip -qP secret a.zip top/tool", '"top/tool" in the zip is encrypted'],
    ["zip -qr0 -s 64k a.zip top", "one part of a split zip archive"],
  ])("`%s` is named", async (command, message) => {
    await expect(
      entriesOf(shell(`${TREE}; ${command}; cat a.zip`, { cwd: scratchFolder() })),
    ).rejects.toThrow(message);
  });
});

describe.skipIf(lacks("7z"))("Deflate64", () => {
  function deflate64Of(data) {
    const cwd = scratchFolder();
    writeFile(join(cwd, "file"), data);
    const body = shell("7z a -mm=Deflate64 -mx=3 a.zip file > /dev/null; cat a.zip", { cwd });
    expect(body.readUInt16LE(8)).toBe(9);
    return body;
  }

  test.each([
    ["a short text", () => Buffer.from("abc".repeat(30))],
    [
      "far matches and stored blocks",
      () => Buffer.concat([...Array(30).fill(noise(60_000)), noise(200_000, "b")]),
    ],
    ["a long text", () => shell("seq 200000")],
  ])("%s", async (_, make) => {
    const data = make();
    expect(sha256((await entriesOf(deflate64Of(data)))[0].content)).toBe(sha256(data));
  });

  test("damage is noticed", async () => {
    const read = assetReader();
    const body = deflate64Of(shell("seq 200"));
    for (let at = 40; at < 200; at++) {
      await expect(read(Buffer.from(body).fill(body[at] ^ 0xff, at, at + 1))).rejects.toMatchObject({
        code: "archive",
      });
    }
  });
});

test("Deflate64's last length code takes 16 more bits", async () => {
  // A fixed block: "a", length code 285 with 997 extra, distance 1, and the end.
  const bits = [
    "110",
    "10010001",
    "11000101",
    [...(997).toString(2).padStart(16, "0")].reverse().join(""),
    "0".repeat(13),
  ];
  const data = Buffer.from(
    bits
      .join("")
      .match(/.{8}/g)
      .map((byte) => Number.parseInt([...byte].reverse().join(""), 2)),
  );
  const content = "a".repeat(1001);
  expect(await textsOf(zipOf([{ name: "a", method: 9, data, content }]))).toEqual({ a: content });
});

test.for([
  ["xz", 95],
  ["zstd", 93],
])("members may be compressed with %s", async ([program, method], { skip }) => {
  skip(lacks(program));
  const data = shell(program, { input: "one" });
  expect(await textsOf(zipOf([{ name: "a", content: "one", method, data }]))).toEqual({ a: "one" });
});

test("a zip from Windows has backslashes and no modes", async () => {
  const body = zipOf([
    { ...DOS, name: "top\\empty\\" },
    { ...DOS, name: "top\\marked", attributes: 0x10 },
    { ...DOS, name: "top\\tool.exe", content: "MZ", attributes: 0x80020 },
    { ...DOS, name: "top\\locked", content: "a", attributes: 0x21 },
  ]);
  expect(await unpacked(body, { strip: 1 })).toEqual({
    empty: "folder",
    marked: "folder",
    "tool.exe": "644 MZ",
    locked: "444 a",
  });
});

test("Unix modes count whichever system wrote them, and may be absent", async () => {
  const body = zipOf([
    { name: "mac", system: 19, attributes: 0o100755 * 0x10000 + 0x4000 },
    { name: "dos", system: 0, attributes: 0o100755 * 0x10000 },
    { name: "no-type", attributes: 0o700 * 0x10000 },
    { name: "back\\slash", attributes: 0 },
  ]);
  expect(await unpacked(body)).toEqual({
    mac: "755 ",
    dos: "755 ",
    "no-type": "700 ",
    "back\\slash": "644 ",
  });
});

const unicodeField = (original, name) =>
  Buffer.concat([
    packed([2, 0x7075], [2, 5 + Buffer.byteLength(name)], [1, 1], [4, crc32(Buffer.from(original))]),
    Buffer.from(name),
  ]);

test.each([
  ["code page 437", { ...DOS, name: Buffer.from([0x80, 0x82, 0xe1, 0xfe]) }, "Çéß■"],
  ["flagged UTF-8", { ...DOS, name: "日本", flags: 0x800 }, "日本"],
  ["unflagged UTF-8", { name: "日本" }, "日本"],
  ["the Unicode path field", { ...DOS, name: "__", extra: unicodeField("__", "日本") }, "日本"],
  ["a stale Unicode path field", { ...DOS, name: "renamed", extra: unicodeField("__", "日本") }, "renamed"],
])("a name in %s", async (_, member, path) => {
  expect(await entriesOf(zipOf([member]))).toMatchObject([{ path }]);
});

test("a zip may list its top folder as /", async () => {
  expect(await unpacked(zipOf([{ name: "/" }, ...ONE]))).toEqual({ a: "644 one" });
});

test("the Unix time is preferred to the DOS time", async () => {
  const entries = await entriesOf(
    zipOf([{ name: "a" }, { name: "b", extra: packed([2, 0x5455], [2, 5], [1, 1], [4, 1e9]) }]),
  );
  expect(entries.map(({ modified }) => modified)).toEqual([new Date("2020-01-01T00:00Z"), new Date(1e12)]);
});

test.each([[[]], [[{ name: "decoy" }]]])("a comment may hold a zip of its own", async (members) => {
  expect(await textsOf(zipOf(ONE, zipOf(members)))).toEqual({ a: "one" });
});

test("members stay in order from one batch to the next", async () => {
  const members = Array.from({ length: 2001 }, (_, index) => ({
    name: `f${index}`,
    content: `${index}`,
    method: 0,
  }));
  expect(Object.entries(await textsOf(zipOf(members)))).toEqual(
    members.map(({ name, content }) => [name, content]),
  );
});

test("a cut at any byte is refused, even just behind a nested zip", async () => {
  const read = assetReader();
  const body = zipOf([{ name: "inner.zip", content: zipOf(ONE), method: 0 }, ...ONE], Buffer.from("comment"));
  for (let length = 1; length < body.length; length++) {
    await expect(read(body.subarray(0, length)), `cut at ${length}`).rejects.toThrow("truncated");
  }
});

test("a damaged byte never gives wrong content or an unexplained error", async () => {
  const read = assetReader();
  const body = zipOf([...ONE, { name: "b", content: "two", method: 0, extra: packed([2, 1], [2, 0]) }]);
  for (let at = 4; at < body.length; at++) {
    const outcome = await read(Buffer.from(body).fill(0xff, at, at + 1)).then(
      (entries) => entries.map(({ content }) => content).join(),
      (error) => error.code,
    );
    expect(["one,two", "archive", "limit"], `damage at ${at}`).toContain(outcome);
  }
});

test.each([
  [{ crc: 1 }, "does not match its CRC"],
  [{ crc: 1, content: noise(300_000) }, "does not match its CRC"],
  [{ size: 4 }, "does not have the size"],
  [{ size: 9, content: Buffer.alloc(99_999) }, "damaged"],
  [{ size: 300_000, content: Buffer.alloc(3_000_000) }, "does not have the size"],
  [{ method: 14 }, "compressed with LZMA"],
  [{ method: 99, flags: 1 }, "encrypted"],
])("a bad member is refused, unless nobody wants it: case %#", async (fault, message) => {
  const body = zipOf([{ name: "bad", content: "two", ...fault }, ...ONE]);
  await expect(entriesOf(body)).rejects.toThrow(message);
  expect(await textsOf(body, { wants: ({ path }) => path === "a" })).toEqual({ a: "one" });
});

test("limits count the members that nobody wants", async () => {
  const read = assetReader({ wants: () => false });
  const body = zipOf([...ONE, { name: "b", content: "two" }]);
  expect(await read(body, { maxUnpackedSize: 6, maxEntries: 2 })).toHaveLength(2);
  await expect(read(body, { maxUnpackedSize: 5 })).rejects.toThrow("more than 5 bytes");
  await expect(read(body, { maxEntries: 1 })).rejects.toThrow("more than 1 entries");
});

test.each([
  { name: "../up" },
  { name: "/absolute" },
  { ...DOS, name: "..\\up" },
  { ...DOS, name: "C:\\drive" },
  { name: "safe", extra: unicodeField("safe", "../up") },
  { name: "link", content: "../up", attributes: 0o120777 * 0x10000 },
])("the unmapped member $name may not leave its folder", async (member) => {
  await expect(unpacked(zipOf([...ONE, member]), { files: { a: "" } })).rejects.toMatchObject({
    code: "unsafe-path",
  });
});
