import { existsSync, readdirSync, readFileSync, renameSync, rmSync, statSync } from "node:fs";
import { expect, test } from "vitest";
import { GitStore, git } from "../../support/git-store.js";
import { STANDALONE } from "../../support/home.js";
import { pkg, WRONG_SHA256 } from "../../support/package-builder.js";
import { anotherMachine, projectWith, WITHOUT_GIT } from "../../support/project.js";
import { scratchFolder } from "../../support/scratch.js";

const tool = (name) => pkg(name).release("1.0.0");

test("one command makes the home, clones the store and installs in one transaction", async () => {
  const home = await projectWith(tool("a"), tool("b").release("1.10.0").release("2.0.0"));
  home.declare("packages:\n  a: '*'\n  b: 1.10");

  await home.ok("sync");

  expect(await home.installed()).toEqual({ a: "1.0.0", b: "1.10.0" });
  expect(await home.json("history")).toHaveLength(1);
  expect((await home.ok("search", "b")).stdout).toContain("The b tool");
});

test("a second run changes nothing, and needs neither network nor git", async () => {
  const home = await projectWith(tool("a"));
  home.declare("packages: [a]");
  await home.ok("sync");
  const [requests, lock] = [home.server.requests.length, statSync(home.path("clyde.lock"))];

  for (const _ of ["with the index", "without it"]) {
    expect(await home.ok("sync", WITHOUT_GIT)).toMatchObject({ stdout: "Already in sync\n", stderr: "" });
    rmSync(`${home.root}/index`, { recursive: true });
  }

  expect(home.server.requests).toHaveLength(requests);
  expect(statSync(home.path("clyde.lock")).mtimeMs).toBe(lock.mtimeMs);
  expect(await home.json("history")).toHaveLength(1);
});

test.skipIf(STANDALONE).each(["", "home: .clyde", "# home: no\n'home': \"my tools\" # ours"])(
  "a second run loads no parser and no git library, with %j",
  async (line) => {
    const home = await projectWith(tool("a"));
    home.declare(`packages: [a]\n${line}`);
    const markers = ["parseDocument", "safeParse", "getSearchPlacesForDir", "runGit"];
    const loadedBySync = async () => {
      const folder = scratchFolder();
      await home.ok("sync", { env: { NODE_V8_COVERAGE: folder } });
      const coverage = readdirSync(folder)
        .map((name) => readFileSync(`${folder}/${name}`, "utf8"))
        .join();
      return markers.filter((name) => new RegExp(`"functionName":"_?${name}\\d*"`).test(coverage));
    };

    expect(await loadedBySync()).toEqual(markers);
    expect(await loadedBySync()).toEqual([]);
  },
);

test("sync notices an uninstall, a lost lock and a nearer manifest since its last run", async () => {
  const home = await projectWith(tool("a"), tool("b"));
  home.declare("packages: [a]", ".clyderc");
  await home.ok("sync");

  await home.ok("uninstall", "a");
  expect((await home.ok("sync")).stdout).toBe("Installed a 1.0.0\n");
  rmSync(home.path("clyde.lock"));
  expect((await home.ok("sync")).stdout).toContain("Wrote");
  home.declare("packages: [b]");
  expect((await home.ok("sync")).stdout).toContain("Installed b");
});

test("sync removes what it installed, and what was installed by hand only with --prune", async () => {
  const home = await projectWith(tool("listed"), tool("both"), tool("manual"));
  home.declare("packages: [listed, both]");
  await home.ok("sync");
  await home.ok("install", "both", "manual");
  home.declare("packages: []");

  await home.ok("sync");
  expect(Object.keys(await home.installed())).toEqual(["both", "manual"]);
  await home.ok("sync", "--prune");
  expect(home.snapshot()).toEqual({});
});

test("one bad download stops every change, and the lock stays", async () => {
  const home = await projectWith(tool("a"), tool("b"), pkg("bad").release("1.0.0", { sha256: WRONG_SHA256 }));
  home.declare("packages: [a]");
  await home.ok("sync");
  const lock = home.read("clyde.lock");
  home.declare("packages: [b, bad]");

  expect(await home.fails("sync")).toContain(WRONG_SHA256);
  expect(home.read("clyde.lock")).toBe(lock);
});

test("a group is installed only while it is asked for, and is always locked", async () => {
  const home = await projectWith(tool("a"), tool("helm"));
  home.declare("packages: [a]\ngroups:\n  k8s: {helm: '*'}");

  await home.ok("sync");
  expect([await home.installed(), home.locked()]).toEqual([{ a: "1.0.0" }, { a: "1.0.0", helm: "1.0.0" }]);
  expect((await home.ok("sync", "--group", "k8s", "--locked")).stdout).toBe("Installed helm 1.0.0\n");
  expect((await home.ok("sync")).stdout).toBe("Removed helm 1.0.0\n");
  expect(await home.fails("sync", "--group", "k9s")).toContain("did you mean `k8s`");
});

test("platforms limits where a package is installed", async () => {
  const home = await projectWith(pkg("mac").release("1.0.0", { platforms: ["aarch64-macos"] }), tool("arm"));
  home.env.CLYDE_PLATFORM = "aarch64-linux";
  home.declare("packages: [mac]");
  expect(await home.fails("sync")).toMatch(/mac.*aarch64-linux\nhint: .*platforms:/);

  home.declare("packages:\n  mac: {platforms: [macos]}\n  arm: {version: 1, platforms: aarch64}");
  await home.ok("sync");
  expect(await home.installed()).toEqual({ arm: "1.0.0" });
  expect(home.locked()).toHaveProperty("mac");
});

test("--dry-run and --check tell the difference and leave no trace", async () => {
  const home = await projectWith(tool("a"));
  home.declare("packages: [a]");

  expect((await home.ok("sync", "--dry-run")).stdout).toContain("Would install a 1.0.0\nWould lock a 1.0.0");
  expect((await home.clyde("sync", "--check")).exitCode).toBe(1);
  expect([existsSync(home.root), existsSync(home.path("clyde.lock")), home.server.requests]).toEqual([
    false,
    false,
    [],
  ]);

  expect(await home.json("sync")).toMatchObject({
    changes: [{ action: "install", name: "a" }],
    lock: { changed: true, changes: [{ name: "a", from: null, to: "1.0.0" }] },
  });
  await home.ok("sync", "--check");
  await home.ok("install", home.write("extra.yaml", tool("extra").toYaml(home.server)));
  await home.ok("sync", "--check");
  expect(await home.clyde("sync", "--check", "--prune")).toMatchObject({
    exitCode: 1,
    stdout: "Would remove extra 1.0.0\n",
  });
});

test("--offline installs from the cache, and names what it lacks", async () => {
  const home = await projectWith(tool("a"), tool("b"));
  home.declare("packages: [a]");
  await home.ok("sync");
  await home.ok("uninstall", "a");
  home.server.requests.length = 0;

  await home.ok("sync", "--offline");
  home.declare("packages: [a, b]");
  expect(await home.fails("sync", "--offline")).toContain("b 1.0.0");
  expect(home.server.requests).toEqual([]);
});

test("stores count in the manifest's order, STORE/NAME picks one, and a folder is relative to the manifest", async () => {
  const home = await projectWith(tool("a"), tool("b"));
  await home.ok("setup", "--url", home.store.folder);
  for (const name of ["a", "b"])
    home.write(`project/tools/${name}.yaml`, pkg(name).release("0.5.0").toYaml(home.server));
  const file = home.write(
    "project/m.yaml",
    `stores:\n  work: ./tools\n  main: ${home.store.folder}\npackages: [a, main/b]\n`,
  );

  await home.ok("sync", "--file", file);

  expect(await home.installed()).toEqual({ a: "0.5.0", b: "1.0.0" });
  expect(home.read("project/clyde.lock")).not.toContain(home.userHome);
});

test("a store name that stands for another URL is an error naming both, even with a complete lock", async () => {
  const home = await projectWith(tool("a"));
  home.declare("packages: [a]");
  await home.ok("sync");
  const other = new GitStore(home.server).publish(tool("a"));
  home.write("clyde.config.yaml", `stores: {main: '${other.folder}'}\npackages: [a]\n`);

  const stderr = await home.fails("sync");

  expect(stderr).toContain(home.store.folder);
  expect(stderr).toContain(other.folder);
});

test("a manifest's stores are there for other commands, although the lock did without them", async () => {
  const first = await projectWith(tool("a"), tool("b"));
  first.declare("packages: [a]");
  await first.ok("lock");
  const [plain, locked] = [await anotherMachine(first), await anotherMachine(first)];

  await plain.ok("sync");
  await plain.ok("install", "b");

  await locked.ok("sync", "--locked", WITHOUT_GIT);
  await locked.ok("update");
  await locked.ok("install", "b");
});

test("a store follows the manifest's ref, although the lock keeps its versions", async () => {
  const home = await projectWith(tool("a"));
  git(home.store.folder, "branch", "stable");
  home.store.publish(tool("b"));
  const declareAt = (ref) =>
    home.write(".clyderc", `stores: {main: {url: '${home.store.folder}', ref: ${ref}}}\npackages: [a]\n`);
  declareAt("stable");
  await home.ok("sync");
  await home.fails("show", "b");

  declareAt("main");
  await home.ok("sync");

  await home.ok("show", "b");
});

test("a package that is newer than the store's clone is found", async () => {
  const home = await projectWith(tool("a"));
  home.declare("packages: [a]");
  await home.ok("sync");
  home.store.publish(tool("b"), pkg("a").release("2.0.0"));
  home.declare("packages: [a, b]");

  await home.ok("sync");

  expect(await home.installed()).toEqual({ a: "1.0.0", b: "1.0.0" });
});

test("a manifest with no stores gets the default one on a new machine", async () => {
  const home = await projectWith(tool("a"));
  // Git reads the local store in its place, and may use no other protocol.
  home.write(
    ".gitconfig",
    `[url "${home.store.folder}"]\n\tinsteadOf = https://github.com/agateau/clyde-store\n`,
  );
  home.write("clyde.config.yaml", "packages: [a]\n");

  await home.ok("sync", { env: { CLYDE_DEFAULT_STORES: undefined } });

  expect(await home.run("a")).toBe("1.0.0");
});

test("home: gives a project its own prefix, and never takes over a folder in use", async () => {
  const home = await projectWith(tool("a"));
  home.write("project/work/notes.txt", "mine");
  const inProject = { cwd: home.path("project/work") };

  home.declare("packages: [a]\nhome: .", "project/.clyderc");
  expect(await home.fails("sync", inProject)).toContain("is not a clyde home");
  home.declare("packages: [a]\nhome: .clyde", "project/.clyderc");
  await home.ok("sync", inProject);

  expect(home.read("project/.clyde/inst/bin/a")).toContain("1.0.0");
  expect(home.read("project/.clyde/.gitignore")).toBe("*\n");
  expect(home.read("project/work/notes.txt")).toBe("mine");
  expect(existsSync(home.root)).toBe(false);
});

test("a project's home is not offered for the start-up file, and follows the project when it moves", async () => {
  const home = await projectWith(tool("a"));
  home.declare("packages: [a]\nhome: .clyde", "old/.clyderc");
  const { stderr } = await home.ok("sync", { cwd: home.path("old") });
  expect(stderr).toContain("clyde exec -- COMMAND");
  expect(stderr).not.toContain("start-up file");

  renameSync(home.path("old"), home.path("new"));
  const moved = { cwd: home.path("new") };
  await home.ok("sync", moved);

  expect(home.read("new/.clyde/scripts/activate.sh")).toContain(home.path("new/.clyde"));
  expect((await home.ok("exec", "--", "clyde", "list", moved)).stdout).toContain("1.0.0");
});

test("two manifests share a home until their requirements clash", async () => {
  const home = await projectWith(tool("shared").release("2.0.0"), tool("a"));
  const one = home.declare("packages: [shared@1, a]", "one/.clyderc");
  const two = home.declare("packages: [shared@=1.0.0]", "two/.clyderc");
  for (const file of [one, two]) await home.ok("sync", "--file", file);
  await home.ok("sync", "--check", "--prune", "--file", one);

  home.declare("packages: [shared@2]", "two/.clyderc");
  expect(await home.fails("sync", "--file", two)).toMatch(
    /shared suits both claims\n {2}\^1 {2}listed in .*one.*\n {2}\^2 {2}listed in .*two/,
  );
  home.declare("packages: []", "two/.clyderc");
  await home.ok("sync", "--file", two);
  expect(await home.installed()).toEqual({ a: "1.0.0", shared: "1.0.0" });
});

test("a manifest that has moved still removes its packages", async () => {
  const home = await projectWith(tool("a"), tool("b"));
  home.declare("packages: [a, b]", ".clyderc");
  await home.ok("sync");
  renameSync(home.path(".clyderc"), home.path("clyde.config.yaml"));
  await home.ok("sync");

  home.declare("packages: [a]");
  expect((await home.ok("sync")).stdout).toContain("Removed b");
});
