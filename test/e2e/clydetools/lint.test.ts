import { existsSync } from "node:fs";
import { basename, join } from "node:path";
import { expect, test } from "vitest";
import { emptyHome } from "../../support/home.js";
import { PROJECT_ROOT, SHARED } from "../../support/scratch.js";

const SHA256 = "ab".repeat(32);
const tool = (name, { files = `${name}: bin/`, more = "" } = {}) => `name: ${name}
releases:
  1.0.0:
    any: {url: "https://example.com/a.zip", sha256: ${SHA256}}
installs:
  1.0.0:
    any:
      files: {${files}}
${more}`;

async function findingsOf(files, ...flags) {
  const home = await emptyHome();
  for (const [path, content] of Object.entries(files)) home.write(`store/packages/${path}`, content);
  const { exitCode, stdout } = await home.clydetools("lint", "--json", "store", ...flags);
  const findings = JSON.parse(stdout);
  const places = findings.map(({ file, line, rule }) => `${basename(file)}:${line} ${rule}`);
  return { exitCode, findings, places };
}

test("each mistake is found at its line", async () => {
  const { exitCode, places } = await findingsOf({
    "tool.yaml": `name: tool
hompage: https://example.com
depends: {absent: "*", just: ">=999"}
releases:
  0.9.0:
    x86_64-unknown-linux:
      url: example.com/a.zip
      sha256: '0'
  1.0.0:
    assets:
      x86_64-linux: {url: "npm:tool@1.0.0", sha256: ${SHA256}}
      x86_64-windows: {url: "npm:tool@1.0.0", sha256: ${SHA256}}
      amd64-linux: {}
installs:
  1.0.0:
    any-linux:
      files:
        tool\${exe}: bin/
        doc: ../doc
      extra_files:
        launcher: bin/
      tests:
        - tool 'open
fetcher: !GitHub
  include: "("
build:
  version: 1.0.0
  sources: [{git: repo, commit: main}]
  steps: {install: [make], test: [make]}
`,
  });
  expect(exitCode).toBe(1);
  expect(places.map((place) => place.replace("tool.yaml:", ""))).toEqual([
    "2 unknown-key",
    "3 dependency",
    "3 dependency",
    "5 no-install-rule",
    "7 url",
    "8 checksum",
    "9 no-install-rule",
    "13 unknown-platform",
    "18 unknown-variable",
    "19 mapping",
    "21 missing-file",
    "23 test",
    "25 fetcher",
    "28 schema",
    "29 schema",
  ]);
});

test("a broken file does not hide the others' faults, nor one schema fault the next", async () => {
  const { places } = await findingsOf({
    "a.yaml": "name: a\nname: b\n",
    "b.yaml": "name: b\nmessage: [x]\nreleases:\n  1.0: {}\n",
    "c.yaml": tool("other"),
  });
  expect(places).toEqual(["a.yaml:2 schema", "b.yaml:2 schema", "b.yaml:4 schema", "c.yaml:1 name"]);
});

test("two packages may share a folder, but not a file", async () => {
  const store = {
    "a.yaml": tool("a", { files: "a: bin/tool, man: share/man, dist/bin: bin/" }),
    "b.yaml": tool("b", { files: "tool: bin/, man: share/man, out/bin: bin/" }),
  };
  const { findings } = await findingsOf(store);
  expect(findings).toMatchObject([
    { line: 8, message: `b and a (${join("packages", "a.yaml")}:8) both claim bin/tool on x86_64-linux` },
  ]);
  expect(await findingsOf(store, "--ignore", "path-conflict")).toMatchObject({ exitCode: 0, findings: [] });
});

test("dependencies are found in the store, and cycles are told", async () => {
  const { findings } = await findingsOf({
    "a.yaml": tool("a", { more: "depends: {b: '1', c: '*'}" }),
    "b.yaml": tool("b", { more: "depends: {a: }" }),
    "c/index.yaml": tool("c"),
  });
  expect(findings.map(({ message }) => message)).toEqual([
    "dependencies form a cycle: a -> b -> a",
    "dependencies form a cycle: b -> a -> b",
  ]);
});

test("a warning is printed as a compiler would, and does not fail", async () => {
  const home = await emptyHome();
  home.write("tool.yaml", tool("tool", { more: "licence: MIT" }));
  expect(await home.clydetools("lint", "tool.yaml")).toMatchObject({
    exitCode: 0,
    stdout:
      'tool.yaml:9:1: warning: the unknown key "licence" is ignored; did you mean `license`? [unknown-key]\n',
  });
  expect(existsSync(home.root)).toBe(false);
});

test("the starter store is clean", async () => {
  const result = await (await emptyHome()).clydetools("lint", join(PROJECT_ROOT, "store-schema", "starter"));
  expect(result).toMatchObject({ exitCode: 0, stdout: "" });
});

test.skipIf(!existsSync(SHARED))("the public store has only its known faults", async () => {
  const store = join(SHARED, "clyde-store");
  const { stdout } = await (await emptyHome()).clydetools("lint", "--json", "--ignore=missing-file", store);
  expect(JSON.parse(stdout).map(({ file, rule }) => `${basename(file, ".yaml")} ${rule}`)).toEqual([
    "ch no-install-rule",
    "ch checksum",
    "dive checksum",
    "dust checksum",
    "nushell path-conflict",
    "presenterm no-install-rule",
    "presenterm checksum",
  ]);
});
