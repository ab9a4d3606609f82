import { statSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { entriesOf, noise, packed, textsOf, zipOf } from "../support/archives.js";
import { unpackedFolder } from "../support/staging.js";
import { tarOf } from "../support/tarball.js";

test("a tar's time of 0 is kept", async () => {
  const folder = await unpackedFolder(tarOf({ file: { content: "x", mtime: new Date(0) } }));

  expect(statSync(join(folder, "file")).mtimeMs).toBe(0);
});

test("a macOS zip gives its time of modification", async () => {
  const extra = packed([2, 0x5855], [2, 8], [4, 1_700_000_000], [4, 1_600_000_001]);

  expect(await entriesOf(zipOf([{ name: "a", extra }]))).toMatchObject([
    { modified: new Date(1_600_000_001_000) },
  ]);
});

test("a zip may have data both before and after it, but is not confused with one inside it", async () => {
  const inner = zipOf([{ name: "inner", content: "x" }]);
  const outer = Buffer.concat([
    noise(100),
    zipOf([{ name: "a.zip", content: inner, method: 0 }]),
    noise(100),
  ]);

  expect(Object.keys(await textsOf(outer))).toEqual(["a.zip"]);
  await expect(textsOf(outer.subarray(0, -110), { assetName: "cut.zip" })).rejects.toThrow("truncated");
});

test("what macOS adds to an archive is skipped", async () => {
  const names = [
    "._top",
    "top/._a",
    "__MACOSX/top/._a",
    "./__MACOSX/",
    "top/a",
    "top/a._b",
    "top/__MACOSX.txt",
  ];
  const archives = [tarOf(names.map((name) => [name, ""])), zipOf(names.map((name) => ({ name })))];

  for (const archive of archives)
    expect((await entriesOf(archive)).map(({ path }) => path)).toEqual(names.slice(4));
});
