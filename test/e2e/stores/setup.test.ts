import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { GitStore, git } from "../../support/git-store.js";
import { emptyHome, homeWith } from "../../support/home.js";
import { pkg } from "../../support/package-builder.js";
import { scratchFolder, writeFile } from "../../support/scratch.js";

const tool = () => pkg("tool").release("1.0.0");

function modificationTimes(root) {
  const files = readdirSync(root, { recursive: true }).filter((path) => statSync(join(root, path)).isFile());
  return Object.fromEntries(files.map((path) => [path, statSync(join(root, path)).mtimeMs]));
}

test("setup clones shallowly, even from a local path, and parses no package file", async () => {
  const home = await emptyHome();
  const store = new GitStore(home.server).publish(tool()).publish(pkg("other").release("1.0.0"));

  await home.ok("setup", "--url", store.folder);

  expect(git(join(home.root, "store"), "rev-list", "--count", "HEAD")).toBe("1");
  expect(existsSync(join(home.root, "index", "packages"))).toBe(false);
});

test("setup again changes nothing, needs no git, and keeps the store that it has", async () => {
  const home = await homeWith(tool());
  home.store.publish(pkg("later").release("1.0.0"));
  const before = modificationTimes(home.root);
  const withoutGit = { env: { PATH: scratchFolder() } };

  await home.ok("setup", withoutGit);
  await home.ok("setup", "--url", `${pathToFileURL(home.store.folder)}/`, withoutGit);

  expect(modificationTimes(home.root)).toEqual(before);
});

test("setup with another URL names both", async () => {
  const home = await homeWith(tool());
  const other = new GitStore(home.server).publish(tool());

  expect(await home.fails("setup", "--url", other.folder)).toContain(
    `stands for ${home.store.folder} in this home, not for ${other.folder}`,
  );
});

test("a failed setup leaves nothing behind", async () => {
  const home = await emptyHome();
  const store = new GitStore(home.server);

  expect(await home.fails("setup", "--url", "missing")).toContain("does not exist");
  expect(await home.fails("setup", "--url", store.folder)).toContain("has no commit");
  expect(readdirSync(home.root)).toEqual([]);
  expect(await home.fails("update")).toContain("clyde setup");

  await home.ok("setup", "--url", new GitStore(home.server).publish(tool()).folder);
  await home.ok("install", "tool");
});

test("what a killed setup left does not block one with another URL", async () => {
  const home = await emptyHome();
  const stores = [{ name: "main", kind: "git", url: "https://example.com/store" }];
  writeFile(join(home.root, "stores.json"), JSON.stringify({ format: 1, stores }));
  const halfClone = writeFile(join(home.root, "store.99999999-abc.tmp", "checkout", "file"), "");
  mkdirSync(join(home.root, "store"));

  await home.ok("setup", "--url", new GitStore(home.server).publish(tool()).folder);

  await home.ok("install", "tool");
  expect(existsSync(halfClone)).toBe(false);
});

test("setup adds the main store to a home that has only the starter store", async () => {
  const home = await emptyHome();
  await home.ok("install", home.write("mine.yaml", pkg("mine").release("1.0.0").toYaml(home.server)));
  expect((await home.ok("update")).stderr).toContain("`clyde setup` adds");

  await home.ok("setup", "--url", new GitStore(home.server).publish(tool()).folder);

  await home.ok("install", "tool");
  expect(await home.installed()).toEqual({ mine: "1.0.0", tool: "1.0.0" });
});

test("setup clones a deleted checkout again, from where it came", async () => {
  const home = await homeWith(tool());
  rmSync(join(home.root, "store"), { recursive: true });

  await home.ok("setup");

  await home.ok("install", "tool");
});

test("a missing git is one sentence with the remedy", async () => {
  const home = await emptyHome();
  const store = new GitStore(home.server).publish(tool());

  const stderr = await home.fails("setup", "--url", store.folder, { env: { PATH: scratchFolder() } });

  expect(stderr).toMatch(/: git is not installed\nhint: install git/);
});

test("a checkout has the same bytes whatever the user's git would convert", async () => {
  const home = await emptyHome();
  const attributes = home.write("attributes", "* text eol=crlf\n");
  home.write(
    ".gitconfig",
    `[core]\nautocrlf = true\neol = crlf\nattributesFile = ${JSON.stringify(attributes)}\n`,
  );
  home.store = new GitStore(home.server).publish(
    tool().extraFile("unix", "a\nb\n").extraFile("dos", "a\r\n"),
  );
  const checkedOut = (name) => readFileSync(join(home.root, "store/packages/tool/extra_files", name), "utf8");

  await home.ok("setup", "--url", home.store.folder);
  expect([checkedOut("unix"), checkedOut("dos")]).toEqual(["a\nb\n", "a\r\n"]);

  expect((await home.publish(tool().extraFile("unix", "c\n"))).stderr).toBe("");
  expect(checkedOut("unix")).toBe("c\n");
});
