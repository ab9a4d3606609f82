import { existsSync, lstatSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { PackageEditor } from "../../../src/authoring/edit/package-editor.js";
import { writeRelease } from "../../../src/authoring/edit/write-release.js";
import { packageFilesOf } from "../../../src/authoring/package-files.js";
import { testContext } from "../../support/context.js";
import { SHARED, writeFile } from "../../support/scratch.js";

const NOW = new Date("2026-05-06T07:08:09.123Z");
const ASSET = { url: "https://example.com/new.zip", sha256: "ab".repeat(32) };
const OLD = "  1.0.0:\n    any: {url: u, sha256: s}\n";
const added = (version = "2.0.0", step = "  ") =>
  [
    `${step}${version}:`,
    `${step.repeat(2)}added_at: 2026-05-06T07:08:09Z`,
    `${step.repeat(2)}assets:`,
    `${step.repeat(3)}x86_64-linux:`,
    `${step.repeat(4)}url: ${ASSET.url}`,
    `${step.repeat(4)}sha256: ${ASSET.sha256}\n`,
  ].join("\n");

async function opened(content) {
  const context = await testContext();
  const file = writeFile(join(context.host.cwd, "tool.yaml"), content);
  return { context, file, editor: PackageEditor.open(context, file) };
}

async function edited(content, version = "2.0.0", assets = { "x86_64-linux": ASSET }) {
  const { file, editor } = await opened(content);
  writeRelease(editor, version, assets, NOW);
  editor.save();
  return typeof content === "string" ? readFileSync(file, "utf8") : readFileSync(file);
}

describe("a new release", () => {
  const newer = OLD.replace("1.0.0", "10.0.0");
  test.each([
    [
      "goes last",
      `releases:\n${OLD}\n# Rules\ninstalls:\n`,
      `releases:\n${OLD}${added()}\n# Rules\ninstalls:\n`,
    ],
    ["goes between", `releases:\n${OLD}  # ten\n${newer}`, `releases:\n${OLD}${added()}  # ten\n${newer}`],
    ["goes above a comment", `releases:\n  # ten\n${newer}`, `releases:\n${added()}  # ten\n${newer}`],
    ["follows a newest-first order", `releases:\n${OLD}  0.9.0:\n`, `releases:\n${added()}${OLD}  0.9.0:\n`],
    ["leaves an inner comment be", `releases:\n${OLD}    # why\n`, `releases:\n${OLD}    # why\n${added()}`],
    [
      "follows an empty one",
      "releases:\n  1.0.0:\n\ninstalls:\n",
      `releases:\n  1.0.0:\n${added()}\ninstalls:\n`,
    ],
    ["fills a bare key", "releases: # none\ninstalls:\n", `releases: # none\n${added()}installs:\n`],
    ["fills a key above a comment", "releases:\n# x\ninstalls:\n", `releases:\n${added()}# x\ninstalls:\n`],
    ["fills {}", "releases: {}  # none\n", `releases:  # none\n${added()}`],
    ["fills null", "releases: null\n", `releases:\n${added()}`],
    ["makes the section", "tests:\n- a\n\n# end\n", `tests:\n- a\nreleases:\n${added()}\n# end\n`],
    ["follows a block of text", "comment: |\n  a\n  b\n", `comment: |\n  a\n  b\nreleases:\n${added()}`],
    ["adds no final newline", `releases:\n${OLD}`.trimEnd(), `releases:\n${OLD}${added()}`.trimEnd()],
    [
      "takes the file's indentation",
      "releases:\n    1.0.0:\n",
      `releases:\n    1.0.0:\n${added("2.0.0", "    ")}`,
    ],
  ])("%s", async (_, before, after) => {
    expect(await edited(`name: tool\n${before}`)).toBe(`name: tool\n${after}`);
  });

  test("keeps a JSON file JSON", async () => {
    const result = await edited('{"name": "tool", "releases": {"1.0.0": {}}}');
    expect(JSON.parse(result).releases).toEqual({
      "1.0.0": {},
      "2.0.0": { added_at: "2026-05-06T07:08:09Z", assets: { "x86_64-linux": ASSET } },
    });
  });

  test("quotes a checksum that other readers would take for a number", async () => {
    const sha256 = "12".repeat(32);
    expect(await edited("name: tool\n", "1.0.0", { "any-any": { ...ASSET, sha256 } })).toContain(
      `"${sha256}"`,
    );
  });
});

describe("a release that exists", () => {
  test("keeps its older form", async () => {
    const asset = `    x86_64-linux:\n      url: ${ASSET.url}\n      sha256: ${ASSET.sha256}\n`;
    expect(await edited(`name: tool\nreleases:\n${OLD}`, "1.0.0")).toBe(
      `name: tool\nreleases:\n${OLD}${asset}`,
    );
  });

  test("keeps its date, its quotes and its spelling of the platform", async () => {
    const file = ({ url, sha256 }) =>
      `name: tool\nreleases:\n  "1.0.0":\n    added_at: null\n    assets:\n      x86_64-unknown-linux:\n        url: '${url}' # mirror\n        sha256: "${sha256}"\n`;
    expect(await edited(file({ url: "u", sha256: "0" }), "1.0.0")).toBe(file(ASSET));
  });

  test.each([
    ["an alias", "1.1.0", "is shared through a YAML alias"],
    ["an anchor", "1.0.0", "cannot change without changing other entries"],
  ])("is refused when it is %s", async (_, version, message) => {
    const file = "name: tool\nreleases:\n  1.0.0: &same\n    any: {url: u, sha256: s}\n  1.1.0: *same\n";
    await expect(edited(file, version)).rejects.toThrow(message);
  });
});

test.each([
  ["CRLF", (text) => Buffer.from(text.replaceAll("\n", "\r\n"))],
  ["CR", (text) => Buffer.from(text.replaceAll("\n", "\r"))],
  ["mixed line endings", (text) => Buffer.from(text.replace("\n", "\r\n"))],
  ["a byte-order mark", (text) => Buffer.from(`\ufeff${text}`)],
  ["UTF-16LE", (text) => Buffer.from(`\ufeff${text}`, "utf16le")],
  ["UTF-16BE", (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16()],
])("a file keeps %s", async (_, encode) => {
  const file = (more) => `name: tool # é 🙂\nreleases:\n${OLD}${more}installs:\n`;
  expect(await edited(encode(file("")))).toEqual(encode(file(added())));
});

test.skipIf(process.platform === "win32")("a link stays a link, and the file keeps its mode", async () => {
  const context = await testContext();
  const file = writeFile(join(context.host.cwd, "real.yaml"), "name: tool\n", 0o640);
  const link = join(context.host.cwd, "tool.yaml");
  symlinkSync(file, link);
  const editor = PackageEditor.open(context, link);
  writeRelease(editor, "2.0.0", { "x86_64-linux": ASSET }, NOW);
  editor.save();
  expect(lstatSync(link).isSymbolicLink()).toBe(true);
  expect(statSync(file).mode & 0o777).toBe(0o640);
  expect(readFileSync(file, "utf8")).toContain(ASSET.url);
});

test("a change that someone made meanwhile is not overwritten", async () => {
  const { file, editor } = await opened("name: tool\n");
  writeRelease(editor, "2.0.0", { "x86_64-linux": ASSET }, NOW);
  writeFile(file, "name: tool # edited\n");
  expect(() => editor.save()).toThrow("changed while the command ran");
  expect(readFileSync(file, "utf8")).toBe("name: tool # edited\n");
});

const STORE = join(SHARED, "clyde-store");

test.skipIf(!existsSync(STORE))(
  "every file of the public store gains six lines and changes no other",
  async () => {
    const context = await testContext();
    const files = packageFilesOf(context, [STORE]);
    expect(files).toHaveLength(136);
    for (const file of files) {
      const before = readFileSync(file, "utf8");
      const after = await edited(before, "99999.0.0");
      expect(after, file).toContain(added("99999.0.0"));
      expect(after.replace(added("99999.0.0"), ""), file).toBe(before);
    }
  },
);
