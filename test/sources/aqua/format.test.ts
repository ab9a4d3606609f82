import { describe, expect, test } from "vitest";
import { aquaImporter } from "../../../src/manifest/importers/aqua.js";
import { digestIn } from "../../../src/sources/aqua/checksum-file.js";
import { readBlockYaml } from "../../../src/sources/aqua/format/block-yaml.js";
import { holds } from "../../../src/sources/aqua/format/expression.js";
import { isInRange } from "../../../src/sources/aqua/format/range.js";
import { splitRegistry } from "../../../src/sources/aqua/format/split-registry.js";
import { renderTemplate } from "../../../src/sources/aqua/format/template.js";
import { withInstalledNames } from "../../../src/sources/aqua/installed-names.js";

describe("a template", () => {
  const render = (template) => renderTemplate(template, { Version: "v1.2.3", OS: "linux", Vars: {} });

  test.each([
    ['{{.Version | trimV | replace "." "$&"}}', "1$&2$&3"],
    ['{{if eq .OS "a"}}A{{else if eq .OS "b" "linux"}}B{{else}}C{{end}}', "B"],
    ["a {{- title .OS -}} b", "aLinuxb"],
    ['{{(semver .Version).Minor}}{{index (splitList "." .Version) 2}}', "23"],
    ['{{trimPrefix (trimV "vv") .Version}}', "1.2.3"],
  ])("%s gives %s", (template, text) => expect(render(template)).toBe(text));

  test.each([
    ["{{constructor .OS}}", "the function constructor is unknown"],
    ["{{.Vars.__proto__}}", "has no value"],
    ["{{.OS", "}} is missing"],
    ["{{if .OS}}a", "an if has no end"],
    ["{{end}}", "without an if"],
    ['{{replace "a" .OS}}', "wrong number of arguments"],
    [`{{.OS ${'| replace "" "xxxxxxxx" '.repeat(20)}}}`, "characters long"],
    [`{{${"(".repeat(500)}.OS${")".repeat(500)}}}`, "levels deep"],
  ])("%#: is refused", (template, message) => expect(() => render(template)).toThrow(message));
});

describe("an expression", () => {
  const check = (source, Version = "v1.2.3") => holds(source, { Version, SemVer: Version, subject: Version });

  test.each([
    ['false and false or Version in ["a", "v1.2.3"]', true],
    ['not Version startsWith "v1" && true', false],
    ['Version not in ["v1.2.3"]', false],
    ['let words = ["x", "2"];\nany(words, {Version matches #})\n', true],
  ])("%s is %s", (source, truth) => expect(check(source)).toBe(truth));

  test("cannot take long", () => {
    const nested = `let l = [1,2,3,4,5,6,7,8,9]; ${"any(l, {".repeat(9)}false${"})".repeat(9)}`;

    expect(() => check(nested)).toThrow("steps");
    expect(check('Version matches "^(a+)+$"', `${"a".repeat(200)}!`)).toBe(false);
  });

  test.each(["process.exit(1)", "Version", 'semver("~1")', "true true"])("%s is refused", (source) =>
    expect(() => check(source)).toThrow("the expression"),
  );
});

test.each([
  ["< 1.0.0", "1.0.0-rc1", true],
  ["< 1.0.0-rc9", "1.0.0rc10", true],
  ["< 1-alpha", "1-alpha.beta", true],
  ["> 1-alpha", "1-alpha.1", true],
  ["= 1.2", "v01.2.0.0+build", true],
  ["!= 1", "nightly", false],
  ["!= 1", "1".repeat(40), false],
])("the range %s and %s: %s", (range, version, truth) => expect(isInRange(range, version)).toBe(truth));

test("a checksum file is read as its entry says", () => {
  const [ours, other] = ["a", "b"].map((digit) => digit.repeat(64));
  const pattern = { checksum: "=(\\w+)$", file: "^(\\S+)=" };

  expect(digestIn(`${other}  tool.zip.sig\n${ours}\t./x/tool.zip`, "tool.zip", {})).toBe(ours);
  expect(digestIn(`b.zip=${other}\r\na.zip=${ours}\r\n`, "a.zip", { file_format: "regexp", pattern })).toBe(
    ours,
  );
  expect(digestIn(`${other}  other.zip`, "tool.zip", {})).toBeUndefined();
  expect(digestIn(ours, "tool.zip", { algorithm: "sha512" })).toBeUndefined();
});

test("a registry is cut at its entries, unless they share an anchor", () => {
  const texts = splitRegistry(
    "# top\r\npackages:\r\n\r\n- name: a\r\n  x:\r\n  - y\r\n- name: b\r\nother: 1\r\n",
  );

  expect(texts.map(({ text, linesBefore }) => [readBlockYaml(text), linesBefore])).toEqual([
    [[{ name: "a", x: ["y"] }], 3],
    [[{ name: "b" }], 6],
  ]);
  expect(splitRegistry("packages:\n- &base\n  name: a\n- <<: *base\n")).toBeUndefined();
});

test("installed names are unique, and short where that is unambiguous", () => {
  const packages = {
    "a/jq": "jq",
    "cli/cli": "gh",
    "b/cli": "jq",
    "x/y/lite": "z z2",
    "B/cli": "jq",
    "c/b-cli": "q",
  };
  const named = withInstalledNames(
    Object.entries(packages).map(([name, commands]) => ({ package: name, commands: commands.split(" ") })),
  );

  expect(named.map(({ name }) => name)).toEqual(["jq", "gh", "b-cli-2", "x-y-lite", "b-cli-3", "b-cli"]);
});

test("aqua.yaml is imported with its exact tags, and what cannot be is named", () => {
  const text = `packages:
    - name: biomejs/biome@@biomejs/biome@2.5.10
    - {name: a/b, version: 1.10}
    - {name: c/d@v1, registry: work}
    - import: tools/*.yaml`;

  expect(aquaImporter.read(text, "aqua.yaml")).toMatchObject([
    { locator: { store: "aqua", name: "biomejs/biome" }, requirement: "=@biomejs/biome@2.5.10" },
    { locator: { store: "aqua", name: "a/b" }, requirement: "=1.10" },
    { kind: "left-out", what: "c/d@v1" },
    { kind: "left-out", what: "tools/*.yaml" },
  ]);
});
