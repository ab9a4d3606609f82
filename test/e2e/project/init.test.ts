import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { importFrom } from "../../../src/manifest/importers/import-folder.js";
import { emptyHome, homeWith } from "../../support/home.js";
import { pkg } from "../../support/package-builder.js";
import { scratchFolder, writeFile } from "../../support/scratch.js";

function imported(file, text) {
  const folder = scratchFolder();
  writeFile(join(folder, file), text);
  const { tools, leftOut } = importFrom(folder, 1e6);
  return [
    ...tools.map(({ locator, requirement }) => `${locator.name ?? locator.project} ${requirement}`),
    ...leftOut.map(({ what }) => `not ${what}`),
  ];
}

test.each([
  [
    ".tool-versions",
    "nodejs 20\r\ngolang 1.9 # old\n\n\tterraform\t1.9.5",
    ["node ^20", "go ~1.9", "terraform =1.9.5"],
  ],
  [
    ".tool-versions",
    "python 3.12 2.7\nruby system\nzig ref:main\njq",
    ["python ~3.12", "not python 2.7", "not ruby system", "not zig ref:main", "not jq"],
  ],
  [".nvmrc", "\ufeffv20.11.1\n", ["node =20.11.1"]],
  [".nvmrc", "# ours\nlts/iron", ["node ^20"]],
  [".nvmrc", "lts/*", ["not node lts/*"]],
  [".node-version", "22.x", ["node ^22"]],
  [".python-version", "pypy3.10-7.3", ["not python pypy3.10-7.3"]],
  [".go-version", "1.20", ["go ~1.20"]],
  [".terraform-version", "latest", ["terraform *"]],
  [".terraform-version", "latest:^1.5", ["not terraform latest:^1.5"]],
  [
    ".mise.toml",
    'tools.node = 20\ntools.go = 1.20\ntools.a = ["0.4", "0.3"]',
    ["node ^20", "a ~0.4", "not go", "not a 0.3"],
  ],
  [
    "mise.toml",
    '[tools]\n"ubi:a/b" = "1.2.3"\n"aqua:c/d" = "1"\n"npm:e" = "1"',
    ["github:a/b =1.2.3", "c/d ^1", "not npm:e 1"],
  ],
  [
    "mise.toml",
    '[tools.go]\nversion = "prefix:1.22"\nos = ["linux"]\n[tasks.a]',
    ["go ~1.22", "not the os option of go", "not tasks"],
  ],
  ["mise.toml", "[tools", ["not the whole file"]],
])("%s with %j", (file, text, expected) => {
  expect(imported(file, text)).toEqual(expected);
});

test("init writes a project that syncs to the versions that the other tools would take", async () => {
  const home = await homeWith(pkg("go").release("1.9.5").release("1.9.7").release("1.10.0"));
  const mise =
    '[tools]\ngolang = "1.9"\n[env]\nA = "1.10"\nB = "{{env.HOME}}"\nPATH = "x"\n_.file = ".env"\n';
  const file = home.write("mise.toml", mise);
  home.write(".go-version", "1.10\n");

  const { stderr } = await home.ok("init");

  expect(parse(readFileSync(join(home.userHome, "clyde.config.yaml"), "utf8"))).toEqual({
    project: true,
    packages: { go: "~1.9" },
    env: { A: "1.10" },
  });
  expect(stderr.match(/(?<=left out )[^:]+/g)).toEqual(["env.B", "env.PATH", "env._.file", "go ~1.10"]);
  expect(readFileSync(file, "utf8")).toBe(mise);
  expect((await home.ok("sync")).stdout).toContain("Installed go 1.9.7");
});

test("init leaves out a tool that no store has", async () => {
  const home = await homeWith(pkg("go").release("1.9.5"));
  home.write(".tool-versions", "golang 1\nelm 0.19\n");

  expect((await home.ok("init")).stderr.match(/(?<=left out )\w+/g)).toEqual(["elm"]);
  expect(readFileSync(join(home.userHome, "clyde.config.yaml"), "utf8")).toMatch(/^# .*elm@~0.19$/m);
  await home.ok("sync");
});

test.each([
  [".clyderc", "packages: []"],
  ["package.json", '{"clyde": {}}'],
])("init leaves %s as the manifest", async (name, text) => {
  const home = await emptyHome();
  const file = home.write(name, text);

  expect(await home.fails("init")).toContain(`already a manifest, ${file}`);
});
