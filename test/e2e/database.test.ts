import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { homeWith } from "../support/home.js";
import { pkg, script } from "../support/package-builder.js";
import { snapshotOf } from "../support/snapshot.js";
import { sha256 } from "../support/tarball.js";

async function homeWithTool() {
  const home = await homeWith(pkg("tool").release("1.0.0"), pkg("other").release("1.0.0"));
  await home.ok("install", "tool");
  return {
    home,
    index: join(home.root, "db/installed.json"),
    record: join(home.root, "db/records/1-tool.json"),
  };
}

test("each file is recorded with its hash and mode, apart from the index", async () => {
  const { index, record } = await homeWithTool();
  const content = script("1.0.0");

  expect(JSON.parse(readFileSync(record, "utf8"))).toMatchObject({
    format: 1,
    files: [{ path: "bin/tool", sha256: sha256(content), mode: 0o755, size: content.length }],
  });
  expect(readFileSync(index, "utf8")).not.toContain("bin/tool");
});

test.each([
  ["cut short", '{"format":1,"packa', "is damaged"],
  ["empty", "", "is damaged"],
  ["null", "null", "is damaged"],
  ["of the wrong shape", '{"format":1,"transaction":1,"packages":[{"name":"../x"}]}', "is damaged"],
  ["of a newer format", '{"format":3}', "newer than this clyde reads"],
])("a database that is %s is reported and left untouched", async (_, text, message) => {
  const { home, index } = await homeWithTool();
  writeFileSync(index, text);

  for (const command of [["list"], ["install", "other"], ["uninstall", "tool"], ["setup"]]) {
    expect(await home.fails(...command)).toContain(message);
  }
  expect(readFileSync(index, "utf8")).toBe(text);
});

test("a lost index is not taken for an empty home", async () => {
  const { home, index } = await homeWithTool();
  rmSync(index);

  expect(await home.fails("install", "other")).toContain("it is missing, yet packages are recorded");
});

test("a record cannot point outside the prefix", async () => {
  const { home, record } = await homeWithTool();
  writeFileSync(record, readFileSync(record, "utf8").replace('"path":"bin/tool"', '"path":"../../precious"'));
  const precious = home.write("precious", "mine");

  expect(await home.fails("uninstall", "tool")).toContain("is damaged");
  expect(readFileSync(precious, "utf8")).toBe("mine");
});

test("a login in an asset's URL is used, but never stored or printed", async () => {
  const home = await homeWith();
  const yaml = pkg("tool").release("1.0.0").toYaml(home.server).replace("http://", "http://me:secret@");
  const file = home.write("tool.yaml", yaml);

  const results = [
    await home.ok("install", "-v", file),
    await home.ok("resolve", file),
    await home.ok("sbom"),
  ];

  expect(home.server.requests[0].headers.authorization).toBe(`Basic ${btoa("me:secret")}`);
  expect(JSON.stringify([results, snapshotOf(join(home.root, "db"))])).not.toContain("secret");
});
