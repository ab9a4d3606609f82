import { existsSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { GitStore, git } from "../../support/git-store.js";
import { emptyHome, homeWith } from "../../support/home.js";
import { pkg } from "../../support/package-builder.js";
import { writeFile } from "../../support/scratch.js";

const tool = (version) => pkg("tool").release(version);
const listed = async (home) => JSON.parse((await home.ok("store", "list", "--json")).stdout);
const offered = async (home, name) => (await home.json("resolve", name))[0].version;

test("a repository is cloned, a folder is read in place, and the list gives their order", async () => {
  const home = await homeWith(tool("1.0.0"));
  const work = new GitStore(home.server).publish(tool("2.0.0"));
  const write = (version) => home.write("my packages/tool.yaml", tool(version).toYaml(home.server));
  write("3.0.0");

  expect((await home.ok("store", "add", "work", work.folder)).stdout).toBe(
    "Added the work store (1 package)\n",
  );
  await home.ok("store", "add", "mine", "my packages", "--first");
  write("4.0.0");

  const folder = join(home.userHome, "my packages");
  expect(await listed(home)).toMatchObject([
    { name: "mine", kind: "folder", url: folder, path: folder, commit: null, packages: 1 },
    { name: "main", kind: "git", url: home.store.folder, ref: null, signed: false },
    { name: "work", path: join(home.root, "stores/work"), commit: git(work.folder, "rev-parse", "HEAD") },
    { name: "starter", kind: "built-in", url: null },
  ]);
  expect(await offered(home, "tool")).toBe("4.0.0");
  expect(await offered(home, "work/tool")).toBe("2.0.0");
  expect((await home.ok("update", "mine")).stdout).toBe("mine: a folder, read in place\n");
});

test("a package keeps upgrading from the store that it came from", async () => {
  const home = await homeWith(tool("5.0.0"));
  const work = new GitStore(home.server).publish(tool("1.0.0"));
  await home.ok("store", "add", "work", work.folder);
  await home.ok("install", "work/tool");
  work.publish(tool("1.1.0"));
  await home.publish(tool("6.0.0"));

  await home.ok("upgrade");
  await home.ok("install", "tool");
  expect(await home.run("tool")).toBe("1.1.0");

  expect((await home.ok("store", "remove", "work")).stderr).toContain("no longer upgraded: tool");
  await home.ok("upgrade");
  expect(await home.run("tool")).toBe("1.1.0");

  await home.ok("install", "main/tool");
  expect(await home.run("tool")).toBe("6.0.0");
});

test.each([
  ["branch", () => "stable", "1.1.0"],
  ["branch by its full name", () => "refs/heads/stable", "1.1.0"],
  ["branch that looks like a commit", () => "20240101", "1.0.0"],
  ["tag", () => "v1", "1.0.0"],
  ["commit", (commit) => commit, "1.0.0"],
  ["short commit", (commit) => commit.slice(0, 8), "1.0.0"],
])("--ref takes a %s", async (_, refOf, afterUpdate) => {
  const home = await emptyHome();
  const work = new GitStore(home.server).publish(tool("1.0.0"));
  const ref = refOf(git(work.folder, "rev-parse", "HEAD"));
  git(work.folder, "tag", "--annotate", "--message=One", "v1");
  for (const branch of ["stable", "20240101"]) git(work.folder, "branch", branch);
  work.publish(tool("1.1.0")).publish(tool("2.0.0"));

  await home.ok("store", "add", "work", work.folder, "--ref", ref);
  expect(await offered(home, "tool")).toBe("1.0.0");

  git(work.folder, "branch", "--force", "stable", "HEAD~");
  expect((await home.ok("update")).stderr).toBe("");
  expect(await offered(home, "tool")).toBe(afterUpdate);

  await home.ok("store", "add", "work", work.folder, "--ref", "HEAD");
  expect(await offered(home, "tool")).toBe("2.0.0");
  expect((await home.ok("store", "remove", "work")).stderr).toBe("");
});

test("adding a store again keeps its ref, as does a ref that does not exist", async () => {
  const home = await emptyHome();
  const work = new GitStore(home.server).publish(tool("1.0.0"));
  await home.ok("store", "add", "work", work.folder, "--ref", "main");

  expect((await home.ok("store", "add", "work", work.folder)).stdout).toContain("already has");
  expect(await home.fails("store", "add", "work", work.folder, "--ref", "nope")).toContain("nope");
  expect(await home.fails("store", "add", "other", work.folder, "--ref", "abcdef12")).toContain("abcdef12");
  expect(await home.fails("store", "add", "other", work.folder, "--ref", "nope")).toContain(
    `${work.folder}: Remote branch nope not found`,
  );

  expect(await listed(home)).toMatchObject([{ name: "work", ref: "main" }, { name: "starter" }]);
});

test("a bad request is refused, and changes no store", async () => {
  const home = await homeWith(tool("1.0.0"));
  const other = new GitStore(home.server).publish(tool("2.0.0")).folder;
  const before = await listed(home);

  for (const [args, message] of [
    [["add", "starter", other], "reserved"],
    [["add", "Main", other], "differ only in case"],
    [["add", "../up", other], "not a store name"],
    [["add", "main", other], `${home.store.folder} in this home, not for ${other}`],
    [["add", "plain", ".", "--ref", "main"], "plain folder"],
    [["add", "work", other, "--ref=--upload-pack=false"], "not a git ref"],
    [["add", "--", "work", "--upload-pack=false"], "not a store's URL"],
    [["remove", "starter"], "built into clyde"],
    [["remove", "mian"], "did you mean `main`"],
  ]) {
    expect(await home.fails("store", ...args)).toContain(message);
  }
  expect(await listed(home)).toEqual(before);
});

test("removal deletes a clean checkout, and nothing of the user's", async () => {
  const home = await homeWith(tool("1.0.0"));
  const mine = home.write("mine/tool.yaml", tool("1.0.0").toYaml(home.server));
  await home.ok("store", "add", "mine", "mine");
  for (const name of ["edited", "stashed"]) {
    await home.ok("store", "add", name, home.store.folder);
    writeFile(join(home.root, "stores", name, "packages/tool.yaml"), "# mine");
  }
  git(join(home.root, "stores/stashed"), "stash");
  const remove = async (name) => JSON.parse((await home.ok("store", "remove", name, "--json")).stdout).kept;

  expect(await remove("main")).toBe(null);
  expect(await remove("mine")).toBe(join(mine, ".."));
  expect(readFileSync(join(await remove("edited"), "packages/tool.yaml"), "utf8")).toBe("# mine");
  expect(git(await remove("stashed"), "stash", "list")).toContain("stash@{0}");

  expect([existsSync(mine), existsSync(join(home.root, "store"))]).toEqual([true, false]);
  expect(await listed(home)).toMatchObject([{ name: "starter" }]);
});

test("a damaged or newer store list is reported and left alone, and the stores outlive it", async () => {
  const home = await homeWith(tool("1.0.0"));
  await home.ok("store", "add", "work", home.store.folder);
  const list = join(home.root, "stores.json");
  for (const [text, message] of [
    ['{"format":2}', "newer than this clyde"],
    ['{"format":1,"stores":[{"name":"work","url":""}]}', "is damaged"],
  ]) {
    writeFile(list, text);
    expect(await home.fails("store", "add", "more", home.store.folder)).toContain(message);
    expect(readFileSync(list, "utf8")).toBe(text);
  }

  rmSync(list);
  await home.ok("store", "add", "work", home.store.folder);

  expect((await listed(home)).map(({ url }) => url)).toEqual([home.store.folder, home.store.folder, null]);
});
