import {
  existsSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, test } from "vitest";
import { checkpoint, fault } from "../../support/faults.js";
import { GitStore, git } from "../../support/git-store.js";
import { emptyHome, STANDALONE } from "../../support/home.js";
import { pkg, script } from "../../support/package-builder.js";
import { runProcess } from "../../support/process.js";
import { RUST_PROGRAM, writeRustHome } from "../../support/rust-clyde.js";
import { PROJECT_ROOT } from "../../support/scratch.js";
import { furnishedHome } from "../../support/shells.js";
import { snapshotOf } from "../../support/snapshot.js";

const TOOL_FILES = { "bin/tool": script("1.0.0"), "share/doc/tool/read me é.md": "Hello" };
const RETIRED = { version: "0.5.0", files: { "bin/retired": script("0.5.0"), "bin/lost": null } };

async function rustHome(others = {}) {
  const home = await emptyHome({ folderName: "old home" });
  home.store = new GitStore(home.server).publish(pkg("tool").release("1.0.0", { entries: TOOL_FILES }));
  writeRustHome(home.root, { tool: { version: "1.0.0", requirement: "^1.0", files: TOOL_FILES }, ...others });
  git(home.root, "clone", "--depth=1", "--template=", `${pathToFileURL(home.store.folder)}`, "store");
  return home;
}

describe.skipIf(process.platform === "win32")("a home of the Rust Clyde", () => {
  test("is adopted by setup, with every package, requirement and file", async () => {
    const home = await rustHome({ retired: RETIRED });
    const { "share/doc/clyde": _, "share/doc/clyde/README.md": __, ...files } = home.snapshot();
    for (const command of [["list"], ["install", "tool"], ["update"], ["store", "add", "work", "."]])
      expect(await home.fails(...command)).toMatch(/run `.* setup` to adopt it/);

    const { stderr } = await home.ok("setup");

    expect(stderr).toContain("retired 0.5.0 stays installed, but cannot be repaired");
    expect(stderr).toContain("bin/lost of retired is missing");
    expect(JSON.parse(await home.run("clyde", "list", "--json"))).toEqual([
      { name: "retired", installed_version: "0.5.0", requested_version: "*" },
      { name: "tool", installed_version: "1.0.0", requested_version: "^1.0" },
    ]);
    expect(home.snapshot()).toEqual(files);
    await home.ok("verify", "--untracked");
    expect(home.server.requests).toEqual([]);
  });

  test("can then be repaired, updated, upgraded, rolled back and emptied", async () => {
    const home = await rustHome({ retired: RETIRED });
    await home.ok("setup", "--url", home.store.folder);

    rmSync(join(home.prefix, "bin/tool"));
    await home.ok("repair");
    expect(await home.run("tool")).toBe("1.0.0");

    expect((await home.publish(pkg("tool").release("1.1.0").release("2.0.0"))).stderr).toBe("");
    await home.ok("upgrade");
    expect(await home.run("tool")).toBe("1.1.0");
    await home.ok("rollback");
    expect(await home.run("tool")).toBe("1.0.0");

    await home.ok("uninstall", "tool", "retired");
    expect(home.snapshot()).toEqual({});
  });

  test("is adopted by the command in the hint, while the Rust one comes first on PATH", async () => {
    const home = await rustHome();
    const env = { ...home.env, PATH: `${home.prefix}/bin:${home.env.PATH}` };
    const [, command] = /run `(.*)` to adopt it/.exec(await home.fails("list", { env }));
    expect((await home.clyde("doctor")).stdout).toContain(command);

    expect(await runProcess("sh", ["-c", command], { env })).toMatchObject({ exitCode: 0 });

    expect(await home.installed()).toEqual({ tool: "1.0.0" });
  });

  test("without a program of its own is adopted, and handed back, through the one on PATH", async () => {
    const home = await rustHome({ clyde: null });
    const before = snapshotOf(home.root);
    const ours = await furnishedHome();
    const theirs = dirname(home.write("cargo/clyde", RUST_PROGRAM, 0o755));
    const withOurs = `${ours.prefix}/bin:${home.env.PATH}`;
    expect(await home.fails("setup", { env: { PATH: withOurs } })).toContain(
      "put any copy of the Rust Clyde on PATH",
    );
    home.env.PATH = `${withOurs}:${theirs}`;

    await home.ok("setup");
    expect(await home.installed()).toEqual({ tool: "1.0.0" });
    await home.ok("verify", "--untracked");

    await home.ok("setup", "--hand-back");
    expect(snapshotOf(home.root)).toEqual(before);
  });

  test.each(["bin", "share/doc"])("is refused, untouched, while its %s is a link", async (folder) => {
    const home = await rustHome();
    renameSync(join(home.prefix, folder), join(home.userHome, "elsewhere"));
    symlinkSync(join(home.userHome, "elsewhere"), join(home.prefix, folder));
    const before = snapshotOf(home.userHome);

    expect(await home.fails("setup")).toContain(`${join(home.prefix, folder)} is a link`);
    expect(snapshotOf(home.userHome)).toEqual(before);
  });

  test("loses its old downloads to `cache clean --all`, but only once it is adopted", async () => {
    const home = await rustHome();
    const asset = home.write("old home/download/tool.tar.gz", "12345");
    await home.clyde("cache", "clean", "--all");
    await home.ok("setup");
    await home.ok("cache", "clean");
    expect(existsSync(asset)).toBe(true);

    expect(JSON.parse((await home.ok("cache", "clean", "--all", "--json")).stdout).freed).toBe(5);
    expect(existsSync(asset)).toBe(false);
  });

  test("goes back by the documented command, exactly as it was, and can be adopted again", async () => {
    const home = await rustHome();
    const before = snapshotOf(home.root);
    await home.ok("setup");
    await home.ok("install", "--reinstall", "tool");
    await home.ok("search", "tool");
    const guide = readFileSync(join(PROJECT_ROOT, "docs/guides/migrating.md"), "utf8");
    const commands = /## Going back.*?```sh\n(.*?)```/s.exec(guide)[1];
    const env = { ...home.env, PATH: `${home.prefix}/bin:${home.env.PATH}` };

    expect(await runProcess("sh", ["-ec", commands], { env })).toMatchObject({ exitCode: 0, stderr: "" });

    expect(snapshotOf(home.root)).toEqual(before);
    expect(await home.clyde("setup", "--hand-back")).toMatchObject({ exitCode: 1 });
    await home.ok("setup");
    expect(await home.installed()).toEqual({ tool: "1.0.0" });
  });

  test("goes back after changes with a database that matches the files", async () => {
    const only = (name) => ({ version: "1.0.0", files: { [`bin/${name}`]: script("1.0.0") } });
    const home = await rustHome({ same: only("same"), gone: only("gone") });
    await home.ok("setup");
    await home.publish(pkg("tool").release("1.1.0"), pkg("added").release("1.0.0"));
    await home.ok("upgrade", "tool");
    await home.ok(
      "install",
      "added",
      home.write("own.yaml", pkg("own").release("1.0.0").toYaml(home.server)),
    );
    await home.ok("uninstall", "gone");

    const { stdout } = await home.ok("setup", "--hand-back");

    expect(stdout).toContain('clyde install added "tool@^1.0"');
    expect(stdout).toContain("not from the main store: own");
    const listed = JSON.parse(await home.run("clyde", "list", "--json"));
    expect(listed.map(({ name }) => name)).toEqual(["clyde", "same"]);
    expect(readdirSync(join(home.prefix, "bin"))).toEqual(["clyde", "same"]);
    expect(readdirSync(home.root)).toEqual(["clyde.sqlite", "inst", "scripts", "store"]);
  });

  const replaceProgram = (text) => (home) =>
    writeFileSync(join(home.prefix, "bin/clyde"), `#!/bin/sh\n${text}\n`);
  test.each([
    ["is missing", (home) => rmSync(join(home.prefix, "bin/clyde"))],
    ["only one may run", (home) => home.write("old home.running/lock", "")],
    ["makes no sense", replaceProgram(`echo '[{"name": "../up"}]'`)],
    ["cannot answer that", (home) => writeRustHome(home.root, { silent: { version: "1.0.0", files: {} } })],
    [
      "which is outside",
      (home) => writeRustHome(home.root, { a: { version: "1.0.0", files: { "../a": "" } } }),
    ],
  ])("stays as it is when the old program cannot be asked: %s", async (message, spoil) => {
    const home = await rustHome();
    spoil(home);
    const before = snapshotOf(home.root);

    expect(await home.fails("setup")).toContain(message);
    expect(snapshotOf(home.root)).toEqual(before);
  });

  test("is given up when the old program does not answer", async () => {
    const home = await rustHome();
    replaceProgram("exec sleep 600")(home);

    expect(await home.fails("setup", "--set", "timeout_seconds=0.2")).toContain("gave no answer");
  });

  test("is not adopted a second time over a lost database", async () => {
    const home = await rustHome();
    await home.ok("setup");
    await home.ok("install", "--reinstall", "tool");
    rmSync(join(home.root, "db/installed.json"));

    expect(await home.fails("setup")).toContain("clyde.sqlite is older");
  });

  test.skipIf(STANDALONE)(
    "can be adopted after a kill at any step",
    async () => {
      const home = await rustHome();
      const oldProgram = readFileSync(join(home.prefix, "bin/clyde"), "utf8");
      const reset = checkpoint(home);
      // The reserve of disk space is random.
      const withoutReserve = ({ reserve: _, ...files }) => files;
      const result = () =>
        ["db", "inst", "rust-clyde", "scripts"].map((name) =>
          withoutReserve(snapshotOf(join(home.root, name))),
        );
      await home.ok("setup");
      const adopted = result();
      const tried = new Set();
      let replacedButNotAdopted = false;

      for (let step = 1; ; step++) {
        reset();
        if (!(await home.clyde("setup", fault("kill", step))).signal) break;
        // Steps that differ only in a temporary file are one case.
        const state = JSON.stringify(
          result().map((files) => Object.entries(files).filter(([path]) => !path.endsWith(".tmp"))),
        );
        if (tried.has(state)) continue;
        tried.add(state);
        replacedButNotAdopted ||=
          !existsSync(join(home.root, "db/installed.json")) &&
          readFileSync(join(home.prefix, "bin/clyde"), "utf8") !== oldProgram;
        await home.ok("setup");
        expect(result(), `step ${step}`).toMatchObject(adopted);
      }
      expect(replacedButNotAdopted).toBe(true);
    },
    600_000,
  );
});
