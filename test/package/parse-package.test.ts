import { readFileSync } from "node:fs";
import { join } from "node:path";
import { toJsonSchema } from "@valibot/to-json-schema";
import Ajv from "ajv";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { parsePackage } from "../../src/package/definition/parse-package.js";
import { packageFileSchema } from "../../src/package/definition/schema.js";
import { parsePlatform } from "../../src/package/platform/platform.js";
import { selectRelease } from "../../src/package/select-release.js";
import { decodeText } from "../../src/system/text-file.js";
import { PROJECT_ROOT } from "../support/scratch.js";

const FOOBAR = readFileSync(join(PROJECT_ROOT, "fixtures/packages/foobar.yaml"), "utf8");
const read = (text) => parsePackage(text, "p.yaml", 100);

test("both release forms are read, oldest first, with scalars as written", () => {
  expect(read(FOOBAR)).toMatchObject({
    releases: [
      { version: "1.2.1", addedAt: null, assets: { "x86_64-macos": { sha256: "d".repeat(64) } } },
      {
        version: "1.10.0",
        assets: {
          "x86_64-linux": { sha256: "1234567890".repeat(7).slice(0, 64) },
          "x86_64-linux-musl": { sha256: "b".repeat(64) },
        },
      },
    ],
    installs: [{ version: "1.2.0", rules: { "any-any": { strip: 1, files: { "bin/foo${exe_ext}": "" } } } }],
  });
});

test.each([
  ["x86_64-linux", "foobar-1.10.0.tar.gz", []],
  ["x86_64-linux-musl", "foobar-1.10.0-musl.tar.gz", []],
  ["riscv64-freebsd", "foobar-1.10.0-freebsd.tar.gz", []],
  [
    "aarch64-macos",
    "foobar-1.2.1.tar.gz",
    [expect.stringContaining("taking 1.2.1"), expect.stringContaining("emulation")],
  ],
])("%s takes %s", (platform, file, notes) => {
  const criteria = {
    requirement: "*",
    platform: parsePlatform(platform),
    cooldownDays: 7,
    now: new Date(),
  };

  expect(selectRelease(read(FOOBAR), criteria)).toMatchObject({
    asset: { url: `https://example.com/${file}` },
    notes,
  });
});

test.each([
  ["a BOM", Buffer.from(`\ufeff${FOOBAR}`)],
  ["CRLF", Buffer.from(FOOBAR.replaceAll("\n", "\r\n"))],
  ["UTF-16LE", Buffer.from(`\ufeff${FOOBAR}`, "utf16le")],
  ["UTF-16BE", Buffer.from(`\ufeff${FOOBAR}`, "utf16le").swap16()],
  ["UTF-16 and no BOM", Buffer.from(FOOBAR, "utf16le")],
])("a file with %s reads the same", (_, bytes) => {
  expect(read(decodeText(bytes, "p.yaml"))).toEqual(read(FOOBAR));
});

test("a legacy code page is refused, not guessed", () => {
  expect(() => decodeText(Buffer.from(FOOBAR, "latin1"), "p.yaml")).toThrow(
    "p.yaml:2: the text is not valid UTF-8",
  );
});

test("an unknown platform is ignored, whatever it holds", () => {
  const { releases } = read("name: a\nreleases:\n  1.0.0:\n    z80-cpm: [1]\n    any: {url: u, sha256: s}\n");

  expect(releases[0].assets).toEqual({ "any-any": { url: "u", sha256: "s" } });
});

test.each([
  ["", { kind: "Auto" }],
  ["fetcher: Off", { kind: "Off" }],
  ["fetcher: !Script", { kind: "Script" }],
  ["fetcher: !GitHub", { kind: "GitHub" }],
  ["fetcher: !GitLab {arch: x86_64, os: null}", { kind: "GitLab", arch: "x86_64" }],
  ["fetcher: !Forgejo {base_url: u}", { kind: "Forgejo", baseUrl: "u" }],
])("the fetcher of %j", (line, fetcher) => {
  expect(read(`name: a\n${line}\n`).fetcher).toEqual(fetcher);
});

test.each([
  ["fetcher: !Forgejo {}", "p.yaml:2:1: fetcher: !Forgejo needs base_url"],
  ["releases: {1.0.0: {any: {url: u}}}", "releases.1.0.0.any.sha256: is missing"],
  ["releases: {1.0.0: {assets: {any: {url: u}}}}", "releases.1.0.0.assets.any.sha256: is missing"],
  ["releases: {1.0.0: {added_at: 01/02/2024, assets: {}}}", "added_at: must be a time"],
  ["installs: {1.0.0: {any: {files: [a]}}}", "files: must be a mapping, not a list"],
  ["installs: {1.0.0: {any: {strip: -1}}}", "strip: must be a whole number"],
  ["depends: {b: latest}", 'depends.b: "latest" is not a version requirement'],
  ["name: b", "p.yaml:2:1: Map keys must be unique"],
])("%j is refused", (line, message) => {
  expect(() => read(`name: a\n${line}\n`)).toThrow(message);
});

test("the JSON Schema is generated from the parser's schema; `npx vitest run -u` refreshes it", async () => {
  const schema = {
    title: "A clyde package file",
    ...toJsonSchema(packageFileSchema, { typeMode: "input", errorMode: "ignore" }),
  };
  const validate = new Ajv({ strict: false }).compile(schema);
  const data = parse(FOOBAR.replace(/sha256: (\d+)/, 'sha256: "$1"'), { logLevel: "error" });

  expect([validate(data), validate({ ...data, releases: { latest: {} } })]).toEqual([true, false]);
  await expect(`${JSON.stringify(schema, null, 2)}\n`).toMatchFileSnapshot(
    "../../store-schema/package.schema.json",
  );
});
