import { expect, test } from "vitest";
import { emptyHome } from "../support/home.js";
import { pkg } from "../support/package-builder.js";

const withFiles = (files) => pkg("tool").release("1.0.0").rule({ files });
const ALIAS_BOMB = [
  "name: tool",
  "a0: &a0 [x, x]",
  ...Array.from({ length: 30 }, (_, n) => `a${n + 1}: &a${n + 1} [*a${n}, *a${n}]`),
].join("\n");

test.each([
  ["broken YAML", "name: tool\nreleases:\n  a: b\n c: d\n", /tool\.yaml:4:\d+: /],
  [
    "a version that is not SemVer",
    "name: tool\nreleases:\n  1.10: {}\n",
    /tool\.yaml:3:3: releases\.1\.10: must be a version/,
  ],
  ["a name that leaves its folder", "name: ../tool\n", /tool\.yaml:1:1: name: must have only/],
  ["an alias bomb", ALIAS_BOMB, /more than 1000 YAML aliases[\s\S]*CLYDE_MAX_YAML_ALIASES/],
  [
    "an unknown variable",
    withFiles({ bin: "${docdir}" }),
    /unknown variable \$\{docdir\}[\s\S]*did you mean `doc_dir`/,
  ],
  [
    "a mapping that matches nothing",
    withFiles({ nope: "bin/" }),
    /"nope" matches nothing; the archive holds: bin\/tool/,
  ],
  ["a destination that climbs", withFiles({ bin: "../../x" }), /would leave its folder/],
  ["an absolute destination", withFiles({ bin: "/tmp/x" }), /would leave its folder/],
  [
    "an extra file from elsewhere",
    pkg("tool")
      .release("1.0.0")
      .rule({ extra_files: { "../tool.yaml": "bin/" } }),
    /would leave its folder/,
  ],
  ["a placeholder checksum", pkg("tool").release("1.0.0", { sha256: "0" }), /has no valid sha256/],
])("%s gives one clear error", async (_, source, message) => {
  const home = await emptyHome();
  const file = home.write("tool.yaml", typeof source === "string" ? source : source.toYaml(home.server));

  expect(await home.fails("install", file)).toMatch(message);
});

test("the limit on YAML size can be changed", async () => {
  const home = await emptyHome();
  const file = home.write("tool.yaml", pkg("tool").release("1.0.0").toYaml(home.server));

  expect(await home.fails("install", file, "--set", "max_yaml_size=100")).toContain("CLYDE_MAX_YAML_SIZE");
  await home.ok("install", file, { env: { CLYDE_MAX_YAML_SIZE: "1MB" } });
});

test.each(["../tool", "/etc/passwd", "a/b/../c", ".hidden", "..\\tool"])(
  "%s is no package name",
  async (name) => {
    const home = await emptyHome();

    expect(await home.fails("install", name)).toContain("is not a package name");
  },
);
