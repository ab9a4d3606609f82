import { readFileSync } from "node:fs";
import { join } from "node:path";
import Ajv from "ajv";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { SETTING_NAMES, SETTINGS } from "../../src/context/settings.js";
import { MANIFEST_KEYS } from "../../src/manifest/manifest.js";
import { ENTRY_KEYS } from "../../src/manifest/parse-entries.js";
import { parseManifest, STORE_KEYS } from "../../src/manifest/parse-manifest.js";
import { ARCHS, SYSTEMS } from "../../src/package/platform/platform.js";
import { PROJECT_ROOT } from "../support/scratch.js";

const schema = JSON.parse(readFileSync(join(PROJECT_ROOT, "store-schema/manifest.schema.json"), "utf8"));
const fitsSchema = new Ajv({ allowUnionTypes: true }).compile(schema);
const read = (text, file = "m.yaml") => parseManifest(text, { file, isUserConfig: false, maxAliases: 10 });

test("every form of entry is read, and a number stays as written", () => {
  const text = `format: 1
stores:
  main: https://example.com/store
  work: {url: "git@example.com:store.git", ref: 1.10}
packages:
  fd: 1.10
  any:
  work/deploy: =1.4.0
  gh: {version: ^2, platforms: [linux, x86_64-unknown-macos]}
  github:acme/fx: {asset: musl}
groups:
  k8s: [helm@~3.1, ./own.yaml]
home: .clyde
`;

  expect(read(text)).toMatchObject({
    stores: [{ name: "main" }, { name: "work", url: "git@example.com:store.git", ref: "1.10" }],
    entries: [
      { locator: { name: "fd" }, requirement: "^1.10", line: 6 },
      { locator: { name: "any" }, requirement: "*" },
      { locator: { store: "work", name: "deploy" }, requirement: "=1.4.0" },
      { requirement: "^2", platforms: ["linux", "x86_64-macos"] },
      { locator: { kind: "forge", project: "github:acme/fx", asset: "musl" } },
      { locator: { name: "helm" }, requirement: "~3.1", group: "k8s" },
      { locator: { kind: "file", path: "./own.yaml" }, group: "k8s" },
    ],
    home: ".clyde",
  });
  expect(fitsSchema(parse(text))).toBe(true);
  expect(read('{"clyde": {"packages": {"fd": 1.10}}}', "package.json").entries[0].requirement).toBe("^1.10");
});

test.each([
  ["- fd", /m.yaml:1:1: must be a mapping/, /packages:/],
  ["store: {}", /store: unknown key/, /`stores`/],
  ["packages: fd", /packages: must be a mapping/, /fd: ~10.2/],
  ["packages: [{fd: 1}]", /packages.0: must be text/, /fd@/],
  ["packages: {fd: {verison: 1}}", /1:17: packages.fd.verison: unknown key/, /`version`/],
  ["packages: {fd: {platforms: [linx]}}", /"linx" is not a platform/, /`linux`/],
  ["packages: {fd: [1]}", /must be text/, /fd: ~10.2/],
  ["groups: [fd]", /groups: must be a mapping/, /k8s/],
  ["stores: {a: {ref: x}}", /stores.a.url: is missing/, /url: URL/],
  ["stores: {../a: x}", /not a store name/, /letters/],
  ["home: [x]", /home: must be text/, /.clyde/],
  ["format: one", /format: must be 1/, /remove/],
])("%s is refused by the parser and by the schema", (text, message, hint) => {
  expect(() => read(text)).toThrow(
    expect.objectContaining({ message: expect.stringMatching(message), hint: expect.stringMatching(hint) }),
  );
  expect(fitsSchema(parse(text))).toBe(false);
});

test.each(["*", ">1", ">=1.2, <2"])(
  "an unquoted %s is never misread, and the hint is to quote it",
  (requirement) => {
    expect(() => read(`packages:\n  fd: ${requirement}\n  rg: 1\n`)).toThrow(
      expect.objectContaining({ hint: `put the requirement in quotes: "${requirement}"` }),
    );
  },
);

test("the schema has the parser's keys and platforms, and every setting", () => {
  const { properties, definitions } = schema;
  const defaults = Object.fromEntries(SETTING_NAMES.map((name) => [name, SETTINGS[name].fallback]));

  expect(Object.keys(properties).sort()).toEqual([...MANIFEST_KEYS, ...SETTING_NAMES].sort());
  expect(Object.keys(definitions.entry.properties)).toEqual(ENTRY_KEYS);
  expect(Object.keys(definitions.store.anyOf[1].properties)).toEqual(STORE_KEYS);
  expect(fitsSchema({ ...defaults, packages: { a: { platforms: [...ARCHS, ...SYSTEMS] } } })).toBe(true);
});
