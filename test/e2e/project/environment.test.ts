import { execFileSync } from "node:child_process";
import { appendFileSync, existsSync, readdirSync, realpathSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { GitStore } from "../../support/git-store.js";
import { emptyHome, homeWith } from "../../support/home.js";
import { pkg, script } from "../../support/package-builder.js";
import { addProject } from "../../support/projects.js";

const tool = () => pkg("tool").release("1.0.0").release("2.0.0");
const kilobytesIn = (folder) =>
  Number.parseInt(execFileSync("du", ["-sk", folder], { encoding: "utf8" }), 10);

describe.skipIf(process.platform === "win32")("a project", () => {
  test("has its own versions, and leaves the user's prefix, pins and history alone", async () => {
    const home = await homeWith(tool(), pkg("other").release("1.0.0"));
    await home.ok("install", "tool@=2.0.0");
    const before = [home.snapshot(), await home.json("history"), await home.json("list")];
    const project = addProject(home, "app", 'packages: {tool: "1"}');

    expect((await project.ok("sync")).stdout).toContain("Installed tool 1.0.0");
    expect((await project.ok("sync")).stdout).toBe("Already in sync\n");
    await project.ok("add", "other");

    expect(await project.exec("tool; other")).toBe("1.0.0\n1.0.0");
    expect(await project.tools()).toEqual({ other: "1.0.0", tool: "1.0.0" });
    expect((await project.ok("why", "tool")).stdout).toMatch(/app\/clyde.config.yaml: tool 1.0.0 \(\^1\)/);
    expect((await project.ok("outdated", "--project")).stdout).toMatch(/tool +1.0.0 +1.0.0 +2.0.0/);
    expect(JSON.parse((await project.ok("sbom", "--project")).stdout).components).toHaveLength(2);
    expect((await project.ok("drop", "other")).stdout).toContain("Removed other");
    expect(await project.tools()).toEqual({ tool: "1.0.0" });
    expect(readdirSync(project.folder).sort()).toEqual(["clyde.config.yaml", "clyde.lock"]);
    expect([home.snapshot(), await home.json("history"), await home.json("list")]).toEqual(before);

    await project.ok("install", "other");
    expect(await home.installed()).toEqual({ other: "1.0.0", tool: "2.0.0" });
    expect(await project.tools()).toEqual({ tool: "1.0.0" });
  });

  test("shares each release with other projects and with run", async () => {
    const big = pkg("big").release("1.0.0", {
      entries: { "bin/big": `${script("big")}#${"x".repeat(3e6)}` },
    });
    const home = await homeWith(big, tool());
    const first = addProject(home, "one", "packages: [big]");
    await first.ok("sync");
    await home.ok("cache", "clean", "--all");
    const size = kilobytesIn(home.root);

    await addProject(home, "two", "packages: [big]").ok("sync");
    expect((await home.ok("run", "big")).stdout).toBe("big\n");
    expect(home.server.requests).toHaveLength(1);
    const third = addProject(home, "three", "packages: [big, tool]");
    const files = [await first.exec("command -v big"), await third.exec("command -v big")];

    expect(files[0]).not.toBe(files[1]);
    expect(statSync(files[0]).ino).toBe(statSync(files[1]).ino);
    expect(kilobytesIn(home.root) - size).toBeLessThan(500);
  });

  test("exec locks and builds once for several first runs, and goes back with no network", async () => {
    const home = await homeWith(tool());
    const project = addProject(home, "app", 'packages: {tool: "1"}');
    expect((await project.clyde("exec", "--locked", "--", "tool")).stderr).toContain("clyde lock");

    expect(await Promise.all([1, 2, 3].map(() => project.exec("tool")))).toEqual(Array(3).fill("1.0.0"));
    expect(home.server.requests).toHaveLength(1);
    const branch = project.save();
    project.declare('packages: {tool: "2"}');
    expect(await project.exec("tool")).toBe("2.0.0");

    branch.restore();
    expect(await project.ok("exec", "--", "tool")).toMatchObject({ stdout: "1.0.0\n", stderr: "" });
    expect(home.server.requests).toHaveLength(2);
  });

  test("keeps the groups of its last sync", async () => {
    const home = await homeWith(tool(), pkg("lint").release("1.0.0"));
    const project = addProject(home, "app", "groups: {ci: [lint]}");
    await project.ok("sync", "--group", "ci");
    project.declare("packages: [tool]\ngroups: {ci: [lint]}");

    expect(await project.exec("lint; tool")).toBe("1.0.0\n2.0.0");
    expect((await project.clyde("sync", "--check")).exitCode).toBe(1);
    await project.ok("sync");
    expect(await project.tools()).toEqual({ tool: "2.0.0" });
  });

  test("gives launchers, trees and variables its environment, while the user's keep the prefix", async () => {
    const launched = (name) =>
      pkg(name, { env: { [`${name.toUpperCase()}_HOME`]: `\${prefix}/opt/${name}` } }).release("1.0.0", {
        entries: {
          [`bin/${name}`]: `#!/bin/sh\nexec "$CLYDE_INST_DIR/opt/${name}/real"\n`,
          [`opt/${name}/real`]: { content: script(`real-${name}`), mode: 0o755 },
        },
      });
    const home = await homeWith(launched("jdk"), launched("own"));
    await home.ok("install", "own");
    const project = addProject(
      home,
      "app",
      "packages: [jdk]\nenv: {TEXT: '$(id) $HOME', N: 1.10, OFF: false}",
    );

    expect(
      (await project.exec('jdk; own; "$JDK_HOME/real"; echo "$OWN_HOME $TEXT $N $OFF"')).split("\n"),
    ).toEqual([...["real-jdk", "real-own", "real-jdk"], `${home.prefix}/opt/own $(id) $HOME 1.10 false`]);
    await project.ok("verify", "--project", "--untracked");
  });

  test("is restored by sync once a file is edited", async () => {
    const home = await homeWith(tool());
    const project = addProject(home, "app", "packages: [tool]");
    appendFileSync(await project.exec("command -v tool"), "echo edited\n");

    expect(await project.clyde("verify", "--project")).toMatchObject({
      exitCode: 1,
      stdout: "tool: bin/tool has changed content\n",
    });
    expect((await project.ok("sync")).stdout).toBe("Reinstalled tool 2.0.0\n");
    expect(await project.exec("tool")).toBe("2.0.0");
  });

  test("stays as it was when two packages clash", async () => {
    const home = await homeWith(
      tool(),
      pkg("twin").release("1.0.0", { entries: { "bin/tool": script("twin") } }),
    );
    const project = addProject(home, "app", "packages: [tool]");
    await project.ok("sync");
    const before = project.save().texts;

    expect((await project.clyde("add", "twin")).stderr).toMatch(
      /bin\/tool belongs to tool 2.0.0\nhint: a project/,
    );
    expect(project.save().texts).toEqual(before);
    expect(await project.exec("tool")).toBe("2.0.0");
  });

  test("keeps what it last synced through cache clean, until it is gone", async () => {
    const home = await homeWith(tool());
    const project = addProject(home, "app", 'packages: {tool: "1"}');
    const old = await project.exec("command -v tool");
    project.declare('packages: {tool: "2"}');
    const current = await project.exec("command -v tool");

    await home.ok("cache", "clean");
    expect((await home.ok("cache", "list")).stdout.match(/tool \S+/g)).toEqual(["tool 2.0.0"]);
    await home.ok("cache", "clean", "--all");
    expect([existsSync(old), await project.exec("tool")]).toEqual([false, "2.0.0"]);
    expect(home.server.requests).toHaveLength(2);

    rmSync(project.folder, { recursive: true });
    await home.ok("cache", "clean");
    expect([existsSync(current), readdirSync(join(home.root, "environments/releases"))]).toEqual([false, []]);
  });

  test("keeps its stores apart from the user's and from another project's", async () => {
    const home = await homeWith(tool());
    const stores = async () => (await home.ok("store", "list")).stdout;
    const before = await stores();
    for (const version of ["1.0.0", "3.0.0"]) {
      const { folder } = new GitStore(home.server).publish(pkg("inner").release(version));
      const project = addProject(home, version, `stores: {corp: ${folder}}\npackages: [inner, tool]`);
      expect(await project.exec("inner; tool")).toBe(`${version}\n2.0.0`);
      expect(await project.ok("outdated", "--project")).toMatchObject({
        stderr: "Everything is up to date\n",
      });
    }
    expect(await stores()).toBe(before);
  });

  test("is built from its bundle on a machine with no network", async () => {
    const home = await homeWith(tool());
    const project = addProject(home, "app", "packages: [tool]");
    const bundle = join(home.userHome, "tools.tar");
    await project.ok("bundle", "--output", bundle);
    const offline = await emptyHome({ server: home.server });
    const copy = addProject(offline, "app", "packages: [tool]");

    expect((await offline.clyde("sync", "--from", bundle)).stderr).toContain("is a project's bundle");
    await copy.ok("sync", "--from", bundle);

    expect(await copy.exec("tool")).toBe("2.0.0");
    expect([await offline.installed(), home.server.requests.length]).toEqual([{}, 1]);
  });

  test("that is not synced gives env and --project nothing", async () => {
    const home = await homeWith(tool());
    const project = addProject(home, "app", "packages: [tool]\nenv: {A: b}");

    const { stdout, stderr } = await project.ok("env", "--json");
    expect([JSON.parse(stdout).A, stderr]).toEqual([undefined, expect.stringContaining("clyde sync")]);
    expect(await home.fails("list", "--project", { cwd: project.folder })).toContain("clyde sync");
    expect(await home.fails("list", "--project")).toContain("clyde init");
    await project.ok("sync");
    const code = (await project.ok("env", "--shell", "sh")).stdout;
    expect(execFileSync("sh", ["-c", `${code}\ntool; echo $A`], { encoding: "utf8" })).toBe("2.0.0\nb\n");
  });

  test.each([
    ["home: .clyde", "cannot go with"],
    ["env: {PATH: x}", "belongs to the shell"],
    ["env: {CLYDE_ALLOW_POST_INSTALL: x}", "belongs to clyde"],
    ["env: {'a b': x}", "not the name of a variable"],
    ["env: {A: [x]}", "must be text"],
  ])("refuses %s", async (line, message) => {
    const home = await emptyHome();
    const { folder } = addProject(home, "app", line);
    expect(await home.fails("sync", { cwd: folder })).toContain(message);
  });

  test("gets the default stores on a new machine, when the starter store has no release that suits", async () => {
    const home = await emptyHome();
    const { folder } = new GitStore(home.server).publish(pkg("node").release("22.1.0"));
    home.env.CLYDE_DEFAULT_STORES = JSON.stringify({ main: folder });

    expect(await addProject(home, "app", 'packages: {node: "22"}').exec("node")).toBe("22.1.0");
  });

  test("with a home: uses the user's stores and downloads", async () => {
    const home = await homeWith(tool());
    await home.ok("install", "tool");
    const file = home.write("app/clyde.config.yaml", "home: .clyde\npackages: [tool]\n");

    await home.ok("sync", "--file", file);

    expect(existsSync(join(realpathSync(file), "../.clyde/inst/bin/tool"))).toBe(true);
    expect(home.server.requests).toHaveLength(1);
  });
});
