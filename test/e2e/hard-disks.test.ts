import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { noise, zipOf } from "../support/archives.js";
import { fault, oddDisk } from "../support/faults.js";
import { homeWith, STANDALONE } from "../support/home.js";
import { pkg, script } from "../support/package-builder.js";
import { writeFile } from "../support/scratch.js";

const holding = (name, ...releases) =>
  releases.reduce((built, entries, at) => built.release(`${at + 1}.0.0`, { entries }), pkg(name));
const namesIn = (home, folder) => readdirSync(join(home.root, folder));

test.skipIf(process.platform !== "linux").each([
  ["a folder name of 258 bytes", `${"文".repeat(86)}/file`],
  ["a file name of 256 bytes", `lib/${"a".repeat(256)}`],
  ["a path that is too long only below the home", `${"folder/".repeat(582)}file`],
])("%s fails its own package, and no other", async (_, name) => {
  const home = await homeWith(
    pkg("good").release("1.0.0"),
    pkg("bad").release("1.0.0", { body: zipOf([{ name }]) }),
  );

  const { exitCode, stderr } = await home.clyde("install", "bad", "good");

  expect([exitCode, stderr]).toEqual([1, expect.stringContaining("the file system cannot hold the path")]);
  expect(await home.installed()).toEqual({ good: "1.0.0" });
});

describe.skipIf(STANDALONE)("a change that cannot be undone", () => {
  /** Kills an upgrade once it has put its first file in place. */
  async function interrupted() {
    const home = await homeWith(
      holding("tool", { "bin/tool": script("1") }, { "bin/tool": script("2"), "bin/extra": "", "lib/z": "" }),
    );
    await home.ok("install", "tool@1");
    await home.ok("download", "tool@2");
    for (let step = 1; !existsSync(join(home.prefix, "bin/extra")); step++) {
      await home.ok("list");
      expect((await home.clyde("install", "tool@2", fault("kill", step))).stderr).toContain("[fault at");
    }
    return home;
  }

  test("leaves reading commands working, and doctor names the way out", async () => {
    const home = await interrupted();
    const stuck = oddDisk("stuck:bin/extra");

    expect(await home.ok("list", stuck)).toMatchObject({
      stdout: expect.stringContaining("1.0.0"),
      stderr: expect.stringContaining("cannot settle an interrupted change"),
    });
    for (const command of [["search", "tool"], ["show", "tool"], ["history"]])
      await home.ok(...command, stuck);
    expect((await home.clyde("uninstall", "tool", stuck)).stderr).toMatch(/^hint: .*`clyde repair`/m);
    expect((await home.clyde("doctor", stuck)).stdout).toContain("`clyde repair`");

    expect((await home.ok("repair", stuck)).stderr).toContain("given up");
    expect(await home.run("tool")).toBe("1");
    await home.ok("install", "tool@2");
    expect((await home.clyde("doctor")).stdout).toContain("work.given-up-");
  });

  test("may be one whose journal is damaged", async () => {
    const home = await homeWith(pkg("tool").release("1.0.0"));
    await home.ok("install", "tool");
    writeFile(join(home.root, "work/transaction/journal.json"), "{");
    rmSync(join(home.prefix, "bin/tool"));

    expect(await home.installed()).toEqual({ tool: "1.0.0" });
    await home.ok("repair");
    expect(await home.run("tool")).toBe("1.0.0");
  });
});

describe.skipIf(STANDALONE)("on a full disk", () => {
  const full = oddDisk("brim");
  async function upgraded() {
    const home = await homeWith(
      holding("tool", ...["1", "2"].map((seed) => ({ "bin/tool": noise(1e6, seed) }))),
    );
    await home.ok("install", "tool@1");
    await home.ok("install", "tool@2");
    return home;
  }

  test("cache clean and history prune free space", async () => {
    const home = await upgraded();

    await home.ok("cache", "clean", full);
    await home.ok("history", "prune", "--keep", "0", full);

    expect((await home.ok("cache", "list")).stdout.match(/tool 2/g)).toHaveLength(1);
    expect(namesIn(home, "cache").filter((name) => name.length === 64)).toHaveLength(1);
    expect(namesIn(home, "history")).toEqual([]);
  });

  test("uninstall frees space, even with nothing else left to delete, and keeps an edited file", async () => {
    const home = await upgraded();
    for (const folder of ["cache", "history", "index"]) rmSync(join(home.root, folder), { recursive: true });
    writeFileSync(join(home.prefix, "bin/tool"), noise(1e6, "edited"));

    expect((await home.ok("uninstall", "tool", full)).stderr).toContain("cannot be rolled back");

    expect([await home.installed(), namesIn(home, "history")]).toEqual([{}, []]);
    expect(readFileSync(join(home.root, "saved/3/bin/tool")).equals(noise(1e6, "edited"))).toBe(true);
  });
});

describe.skipIf(STANDALONE || process.platform !== "linux")("on a mount that ignores case", () => {
  const fold = oddDisk("fold");

  test("a file may change its case in an upgrade, and back in a rollback", async () => {
    const home = await homeWith(holding("tool", { "Doc/Readme.md": "old" }, { "doc/README.md": "new" }));
    await home.ok("install", "tool@1", fold);

    await home.ok("install", "tool@2", fold);
    expect(home.snapshot()).toEqual({ Doc: "folder", "Doc/README.md": "644 new" });
    await home.ok("rollback", fold);
    expect(home.snapshot()).toEqual({ Doc: "folder", "Doc/Readme.md": "644 old" });
    await home.ok("install", "tool@2", fold);
    await home.ok("uninstall", "tool", fold);
    expect(home.snapshot()).toEqual({});
  });

  test("Tool beside tool is refused, in one package or in two", async () => {
    const home = await homeWith(
      holding("both", { "bin/Tool": "a", "bin/tool": "b" }),
      holding("upper", { "bin/Tool": "a" }),
      holding("lower", { "bin/tool": "b" }),
    );

    expect(await home.fails("install", "both", fold)).toContain("two of its files would both be");
    await home.ok("install", "upper", fold);
    expect(await home.fails("install", "lower", fold)).toContain("belongs to upper");
  });
});

test("a tool that updated itself still upgrades, unless what it added differs from the release", async () => {
  const home = await homeWith(
    holding("tool", { "bin/tool": script("1") }, { "bin/tool": script("2"), "lib/new": "new" }),
  );
  await home.ok("install", "tool@1");
  writeFileSync(join(home.prefix, "bin/tool"), script("2"));

  writeFile(join(home.prefix, "lib/new"), "mine");
  expect(await home.fails("install", "tool@2")).toContain("belongs to you");
  writeFile(join(home.prefix, "lib/new"), "new", 0o600);
  expect((await home.ok("install", "tool@2")).stderr).not.toContain("you had edited");

  await home.ok("verify");
  expect((await home.ok("owns", join(home.prefix, "lib/new"))).stdout).toContain("tool");
});
