import { appendFileSync, existsSync, readdirSync, readFileSync, renameSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { GitStore, git } from "../../support/git-store.js";
import { emptyHome, homeWith } from "../../support/home.js";
import { pkg, script } from "../../support/package-builder.js";
import { writeFile } from "../../support/scratch.js";

const release = (name, version) => pkg(name).release(version);
const head = (folder) => git(folder, "rev-parse", "HEAD");
const checkoutOf = (home) => join(home.root, "store");
const savedIn = (stderr) => /is kept in (.*)/.exec(stderr)[1];

test("update without a home names setup, and makes none", async () => {
  const home = await emptyHome();

  expect(await home.fails("update")).toContain("clyde setup");
  expect(existsSync(home.root)).toBe(false);
});

test("update says what changed, and parses only that", async () => {
  const home = await homeWith(...["old", "same", "tool"].map((name) => release(name, "1.0.0")));
  await home.ok("install", "tool");
  const untouched = () => statSync(join(checkoutOf(home), "packages/same.yaml")).ctimeMs;
  const [from, before] = [head(home.store.folder), untouched()];
  rmSync(join(home.store.folder, "packages/old.yaml"));
  writeFile(join(home.store.folder, "docs/guide.md"), "not a package");

  const { stdout } = await home.publish(release("tool", "1.1.0"), release("fresh", "0.1.0"));

  expect(stdout.split("\n")).toEqual([
    `main: updated ${from.slice(0, 7)} -> ${head(home.store.folder).slice(0, 7)}`,
    "  new     fresh 0.1.0",
    "  removed old 1.0.0",
    "  updated tool 1.0.0 -> 1.1.0 (1.0.0 is installed)",
    "",
  ]);
  expect(untouched()).toBe(before);
  expect(readdirSync(join(home.root, "index/packages/main"))).not.toContain("same.json");
  expect(await home.ok("update")).toMatchObject({ stdout: "main: up to date\n", stderr: "" });
});

test("a store that fails stops no other, and the JSON tells both", async () => {
  const home = await homeWith(release("tool", "1.0.0"));
  const work = new GitStore(home.server).publish(release("deploy", "1.0.0"));
  await home.ok("store", "add", "work", work.folder);
  const from = head(work.folder);
  work.publish(release("deploy", "2.0.0"));
  rmSync(home.store.folder, { recursive: true });

  const { exitCode, stdout, stderr } = await home.clyde("update", "--json");

  expect(exitCode).toBe(1);
  expect(stderr).toContain("error: cannot update the main store");
  const deploy = { change: "updated", name: "deploy", from: "1.0.0", to: "2.0.0", installed: null };
  expect(JSON.parse(stdout)).toEqual({
    stores: [
      {
        name: "work",
        status: "updated",
        from,
        to: head(work.folder),
        packages: [{ ...deploy, checksum_changed: false }],
      },
    ],
    failures: [{ name: "main", code: "store", message: expect.any(String), hint: expect.any(String) }],
  });
  await home.ok("update", "work");
  expect(await home.fails("update", "wrok")).toContain("did you mean `work`");
});

test("update follows rewritten history and a new default branch", async () => {
  const home = await homeWith(release("tool", "1.0.0"));
  git(home.store.folder, "checkout", "--orphan", "trunk");
  git(home.store.folder, "branch", "-D", "main");

  expect((await home.publish(release("tool", "2.0.0"))).stderr).toBe("");
  git(home.store.folder, "commit", "--amend", "--message=Reworded");
  await home.ok("update");

  expect(head(checkoutOf(home))).toBe(head(home.store.folder));
});

test("a package file that arrives broken is only a warning", async () => {
  const home = await homeWith(release("tool", "1.0.0"));
  writeFile(join(home.store.folder, "packages/bad.yaml"), "name: [");

  expect((await home.publish()).stderr).toContain("warning: main/bad is broken");
});

test("a changed sha256 of an installed release is loud, and refused without the flag", async () => {
  const home = await homeWith(release("tool", "1.0.0"), release("other", "1.0.0"));
  await home.ok("install", "tool");
  const swapped = (name) => pkg(name).release("1.0.0", { entries: { [`bin/${name}`]: script("swapped") } });

  const { stderr } = await home.publish(swapped("tool"), swapped("other"));

  expect(stderr).toMatch(/THE SHA256 OF tool 1.0.0 HAS CHANGED.*\n {2}was \w{64}\n {2}now \w{64}/);
  expect(stderr).not.toContain("other");
  for (const command of [["upgrade"], ["install", "tool"], ["install", "--reinstall", "tool"]])
    expect(await home.fails(...command)).toContain("--accept-changed-checksum");
  await home.ok("upgrade", "--accept-changed-checksum");
  expect(await home.run("tool")).toBe("swapped");
});

describe("the user's work in a checkout", () => {
  test("stays where the update does not touch it", async () => {
    const home = await homeWith(release("tool", "1.0.0"), release("edited", "1.0.0"));
    const edited = join(checkoutOf(home), "packages/edited.yaml");
    appendFileSync(edited, "# mine\n");
    const notes = writeFile(join(checkoutOf(home), "my notes é.txt"), "mine");

    const { stderr } = await home.publish(release("tool", "2.0.0"));

    expect(stderr).toContain("keeps your changes to packages/edited.yaml, my notes é.txt");
    expect(readFileSync(edited, "utf8")).toContain("# mine");
    expect(existsSync(notes)).toBe(true);
    expect(head(checkoutOf(home))).toBe(head(home.store.folder));
  });

  test.each([
    ["an edit", "packages/tool.yaml"],
    ["an untracked file", "packages/fresh.yaml"],
    ["an ignored file", "packages/ignored.yaml"],
    ["a file in the place of a folder", "packages/nested"],
  ])("%s that is in the way stops the update, and --reset saves it", async (_, path) => {
    const home = await homeWith(release("tool", "1.0.0"));
    writeFile(join(checkoutOf(home), ".git/info/exclude"), "ignored.yaml\n");
    const file = writeFile(join(checkoutOf(home), path), "# mine\n");
    const nested = release("nested", "1.0.0").extraFile("launcher", "");
    home.store.publish(
      release("tool", "2.0.0"),
      release("fresh", "1.0.0"),
      release("ignored", "1.0.0"),
      nested,
    );

    expect(await home.fails("update")).toContain(`would discard your changes to ${path}`);
    expect(readFileSync(file, "utf8")).toBe("# mine\n");

    const { stderr } = await home.ok("update", "--reset");
    expect(readFileSync(join(savedIn(stderr), path), "utf8")).toBe("# mine\n");
    expect(git(checkoutOf(home), "status", "--porcelain")).toBe("");
    expect(head(checkoutOf(home))).toBe(head(home.store.folder));
  });

  test("a commit stops the update each time, and --reset keeps it on a branch", async () => {
    const home = await homeWith(release("tool", "1.0.0"));
    writeFile(join(checkoutOf(home), "notes"), "mine");
    git(checkoutOf(home), "add", "notes");
    git(checkoutOf(home), "commit", "--message=Mine");
    const mine = head(checkoutOf(home));
    expect((await home.ok("update")).stderr).toContain("keeps your commits");
    home.store.publish(release("tool", "2.0.0"));

    expect(await home.fails("update")).toContain("would discard your commits");
    expect(await home.fails("update")).toContain("would discard your commits");

    const { stderr } = await home.ok("update", "--reset");
    expect(git(checkoutOf(home), "rev-parse", /on the branch (\S+)/.exec(stderr)[1])).toBe(mine);
    await home.publish(release("tool", "3.0.0"));
  });

  test("a `git pull` by hand is not the user's work", async () => {
    const home = await homeWith(release("tool", "1.0.0"));
    await home.publish(release("tool", "2.0.0"));
    home.store.publish(release("tool", "3.0.0"));
    git(checkoutOf(home), "pull", "--ff-only");

    expect((await home.publish(release("tool", "4.0.0"))).stderr).toBe("");
  });
});

test.skipIf(process.platform === "win32")(
  "update recovers from a kill while git wrote the files",
  async () => {
    const home = await homeWith(...["a", "b", "edited"].map((name) => release(name, "1.0.0")));
    writeFile(join(home.store.folder, ".gitattributes"), "b.yaml filter=stop\n");
    await home.publish();
    const edited = join(checkoutOf(home), "packages/edited.yaml");
    appendFileSync(edited, "# mine\n");
    home.store.publish(release("a", "2.0.0"), release("a-new", "1.0.0"), release("b", "2.0.0"));
    // The filter kills clyde's whole process group when git comes to b.yaml.
    const config = home.write("stop.gitconfig", '[filter "stop"]\nsmudge = kill -9 0\n');

    const killed = await home.clyde("update", { env: { GIT_CONFIG_GLOBAL: config }, detached: true });
    expect(killed.signal).toBe("SIGKILL");
    expect(existsSync(join(checkoutOf(home), ".git/index.lock"))).toBe(true);

    const { stderr } = await home.ok("update");
    expect(stderr).toContain("An interrupted update of the main store was completed");
    expect(stderr).not.toContain("your copy");
    expect(git(checkoutOf(home), "status", "--porcelain")).toBe("M packages/edited.yaml");
    expect(head(checkoutOf(home))).toBe(head(home.store.folder));
  },
);

test("update clones a deleted checkout again", async () => {
  const home = await homeWith(release("tool", "1.0.0"));
  rmSync(checkoutOf(home), { recursive: true });

  expect((await home.ok("update")).stdout).toContain("main: cloned at");
  await home.ok("install", "tool");
});

test("update never works on a repository of the user's", async () => {
  const home = await homeWith(release("tool", "1.0.0"));
  git(home.userHome, "init");
  git(home.userHome, "commit", "--allow-empty", "--message=Dotfiles");
  git(home.userHome, "remote", "add", "origin", home.store.folder);
  const dotfiles = head(home.userHome);
  home.store.publish(release("tool", "2.0.0"));

  await home.ok("update", { env: { GIT_DIR: join(home.userHome, ".git"), GIT_WORK_TREE: home.userHome } });
  expect(head(checkoutOf(home))).toBe(head(home.store.folder));
  renameSync(join(checkoutOf(home), ".git"), join(home.userHome, "lost"));
  expect(await home.fails("update", "--reset")).toContain("the checkout is damaged");

  expect(head(home.userHome)).toBe(dotfiles);
});
