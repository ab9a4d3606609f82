import { execFileSync } from "node:child_process";
import { chownSync, existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { expect, test } from "vitest";
import { git } from "../../support/git-store.js";
import { homeWith } from "../../support/home.js";
import { pkg, WRONG_SHA256 } from "../../support/package-builder.js";
import { ordinaryUser } from "../../support/program-copy.js";
import { projectWith } from "../../support/project.js";
import { PROJECT_ROOT } from "../../support/scratch.js";

const tool = (name, fields) => pkg(name, fields).release("1.0.0");

test("an empty manifest removes nothing, and `packages: {}` removes all", async () => {
  const home = await homeWith(tool("a"));
  home.write("clyde.config.yaml", "");
  await home.ok("add", "a");

  for (const text of ["", "\n\n", "# packages: [a]\n", "---\n"]) {
    home.write("clyde.config.yaml", text);
    for (const command of ["sync", "lock"])
      expect(await home.fails(command)).toMatch(/is empty\nhint: .*packages: \{\}/);
  }
  home.write("clyde.config.yaml", "packages: {}");
  await home.ok("sync");
  expect(await home.installed()).toEqual({});
});

test("an empty `project:` is refused, and does not install into the prefix", async () => {
  const home = await projectWith(tool("a"));
  home.declare("project:\npackages: [a]");

  expect(await home.fails("sync")).toContain("project: must be true or false");
});

test("an empty version is a warning", async () => {
  const home = await projectWith(tool("a"));
  home.declare("packages:\n  a:\n    version:");

  expect((await home.ok("sync")).stderr).toMatch(/warning: .*yaml:5:5: packages.a.version: is empty/);
});

test.each(["$HOME/tools", "${HOME}/tools", "~/tools"])(
  "`home: %s` is below the user's home",
  async (path) => {
    const home = await projectWith(tool("a"));
    const file = home.declare(`home: "${path}"\npackages: [a]`, "project/clyde.config.yaml");

    await home.ok("sync", "--file", file);

    expect(existsSync(home.path("tools/inst/bin/a"))).toBe(true);
  },
);

test.each([
  ["a.YAML", "2020-01-02T03:04:05+1200", "2020-01-02T03:04:05+12:00"],
  ["a.yml", "2020-01-02 03:04:05 -03", "2020-01-02T03:04:05-03:00"],
])("the package file %s, added at %s, installs", async (name, addedAt, shown) => {
  const home = await homeWith();
  home.write(name, pkg("a").release("1.0.0", { addedAt }).toYaml(home.server));

  await home.ok("install", name);

  expect((await home.json("show", "a")).available_versions[0].added_at).toBe(shown);
});

test("a no-break space and a comment in JSON are named, unless they are in quotes", async () => {
  const home = await homeWith(tool("a"));
  const sync = (name, text) => ["sync", "--file", home.write(name, text)];

  expect(await home.fails(...sync("a.yaml", "packages:\n\u00a0\u00a0a: 1\n"))).toMatch(
    /a.yaml:2:1: .*no-break space/,
  );
  for (const text of ["packages:\u00a0[a]\n", "packages:\n-\u00a0a\n"])
    expect(await home.fails(...sync("a.yaml", text))).toContain("no-break space");
  for (const comment of ["// tools", "/* tools */"])
    expect(await home.fails(...sync("a.json", `{\n  ${comment}\n  "packages": ["a"]\n}`))).toMatch(
      /a.json:2:3: JSON has no comments/,
    );
  await home.ok(...sync("b.json", '{"$schema": "see // this", "packages": ["a"]}'));
});

test("add says so when it edits the user's config from inside a repository", async () => {
  const home = await homeWith(tool("a"), tool("b"));
  const config = home.configure({});
  const cwd = join(home.write("repository/src/file", ""), "..");
  expect((await home.ok("add", "a", { cwd })).stderr).not.toContain("your own");
  git(join(cwd, ".."), "init");

  expect((await home.ok("add", "b", { cwd })).stderr).toContain(`your own is edited: ${config}`);
});

test.skipIf(process.platform !== "linux")("a sync with nothing to do works in a read-only home", async () => {
  const home = await projectWith(tool("a"), tool("b"));
  home.declare("packages: [a]");
  await home.ok("sync");
  const user = ordinaryUser();
  execFileSync("chmod", ["-R", "a+rX,a-w", home.root]);
  if (user.uid) chownSync(home.userHome, user.uid, user.gid);
  try {
    home.declare("# Edited, so that the short cut does not apply\npackages: [a]");
    expect((await home.ok("sync", user)).stdout).toBe("Already in sync\n");
    home.declare("packages: []");
    expect(await home.fails("sync", user)).toContain("cannot write to the home");
  } finally {
    execFileSync("chmod", ["-R", "u+w", home.root]);
  }
});

test.skipIf(process.platform !== "linux")(
  "openHome takes HOME and XDG_* from the environment that it is given",
  async () => {
    const { openHome } = createRequire(import.meta.url)(join(PROJECT_ROOT, "dist/index.cjs"));
    const { userHome } = await homeWith();
    const before = { ...process.env };
    const elsewhere = join(userHome, "elsewhere");

    expect((await openHome({ env: { HOME: userHome } })).path).toBe(join(userHome, ".local/share/clyde"));
    expect((await openHome({ env: { HOME: userHome, XDG_DATA_HOME: elsewhere } })).path).toBe(
      join(elsewhere, "clyde"),
    );
    expect(process.env).toEqual(before);
  },
);

test("default_groups are synced where a manifest has them, and a sync that removes a group names the setting", async () => {
  const home = await projectWith(tool("a"), tool("helm"));
  home.declare("packages: [a]\ngroups: {k8s: [helm]}");
  await home.ok("sync", "--group", "k8s");

  expect((await home.ok("sync")).stderr).toMatch(/k8s group goes.*default_groups/);
  home.configure({ default_groups: ["k8s", "absent"] });
  await home.ok("sync");
  expect(await home.installed()).toEqual({ a: "1.0.0", helm: "1.0.0" });
});

test("a trigger runs once after a transaction that changes its folder", async () => {
  const font = (name) => pkg(name).release("1.0.0", { entries: { [`share/fonts/${name}.ttf`]: "" } });
  const home = await homeWith(
    font("a"),
    font("b"),
    pkg("c").release("1.0.0", { entries: { "share/fonts-old/c": "" } }),
  );
  const log = home.write("log", "");
  home.configure({ triggers: { "share/fonts": `echo ran >> "${log}"` } });
  const runs = () => readFileSync(log, "utf8").split("ran").length - 1;

  await home.ok("install", "a", "b");
  await home.ok("install", "c");
  expect(runs()).toBe(1);
  await home.ok("uninstall", "a");
  await home.ok("rollback");
  expect(runs()).toBe(3);
});

test("a successor that cannot be installed leaves what it would replace", async () => {
  const home = await homeWith(
    tool("exa"),
    tool("other"),
    pkg("eza", { replaces: ["exa"] }).release("1.0.0", { sha256: WRONG_SHA256 }),
  );
  await home.ok("install", "exa");

  expect((await home.clyde("install", "eza", "other")).exitCode).toBe(1);

  expect(await home.installed()).toEqual({ exa: "1.0.0", other: "1.0.0" });
});
