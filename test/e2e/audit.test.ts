import {
  chmodSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { homeWith } from "../support/home.js";
import { pkg, script } from "../support/package-builder.js";

const ENTRIES = {
  "bin/tool": script("1"),
  "lib/content": "abc",
  "lib/missing": "",
  "lib/mode": "",
  "lib/link": { symlink: "content" },
};

async function homeWithTool() {
  const home = await homeWith(
    pkg("tool").release("1.0.0", { entries: ENTRIES }).release("2.0.0", { entries: ENTRIES }),
  );
  await home.ok("install", "tool@1");
  return home;
}

test("verify lists each kind of damage, and repair undoes it without the store", async () => {
  const home = await homeWithTool();
  const healthy = home.snapshot();
  const inLib = (name) => join(home.prefix, "lib", name);
  writeFileSync(inLib("content"), "xyz");
  chmodSync(inLib("mode"), 0o600);
  for (const name of ["missing", "link"]) rmSync(inLib(name));
  symlinkSync("mode", inLib("link"));

  const { exitCode, stdout } = await home.clyde("verify", "--json");
  expect(exitCode).toBe(1);
  expect(JSON.parse(stdout).problems).toEqual(
    ["content", "missing", "mode", "link"].map((problem) => ({
      name: "tool",
      path: `lib/${problem}`,
      problem,
    })),
  );

  for (const folder of ["store", "cache"]) rmSync(join(home.root, folder), { recursive: true });
  await home.ok("repair");
  expect(home.snapshot()).toEqual(healthy);
  expect((await home.ok("repair")).stdout).toBe("Nothing to repair\n");
});

test("--untracked lists the files that nobody owns", async () => {
  const home = await homeWithTool();
  home.write("clyde/inst/lib/stray", "");

  expect((await home.ok("verify", "--untracked")).stdout).toBe("untracked: lib/stray\n");
});

test.each([["install tool@2"], ["repair"], ["uninstall tool"], ["rollback"]])(
  "`%s` keeps an edited file, and says where",
  async (command) => {
    const home = await homeWithTool();
    writeFileSync(join(home.prefix, "lib/content"), "my edit");

    const { stderr } = await home.ok(...command.split(" "));
    await home.ok("history", "prune");

    const [, copy] = /you had edited lib\/content; your copy is kept at (.+)/.exec(stderr);
    expect(copy.startsWith(home.root)).toBe(true);
    expect(readFileSync(copy, "utf8")).toBe("my edit");
  },
);

test("owns takes a command, a path or a folder", async () => {
  const home = await homeWithTool();
  const owner = async (target) => (await home.json("owns", target)).map(({ name }) => name);
  symlinkSync(join(home.prefix, "bin/tool"), join(home.userHome, "shortcut"));

  for (const target of [
    "tool",
    join(home.prefix, "lib/link"),
    "clyde/inst/lib/mode",
    "lib/content",
    "lib",
    "./shortcut",
  ]) {
    expect(await owner(target)).toEqual(["tool"]);
  }
  expect(await home.fails("owns", "ls")).toContain("no installed package owns ls");
});

test("--take-over borrows a path, and gives it back even after its owner was upgraded", async () => {
  const providing = (name, version) =>
    pkg(name).release(version, { entries: { "bin/x": script(`${name}-${version}`) } });
  const home = await homeWith(providing("a", "1.0.0"), providing("b", "1.0.0"), providing("c", "1.0.0"));
  await home.ok("install", "a");
  await home.ok("install", "b", "--take-over");
  await home.ok("install", "c", "--take-over");
  await home.publish(providing("a", "2.0.0"));
  await home.ok("upgrade");
  await home.ok("verify");
  expect(await home.run("x")).toBe("c-1.0.0");

  await home.ok("uninstall", "c");
  expect(await home.run("x")).toBe("b-1.0.0");
  await home.ok("uninstall", "b");
  expect(await home.run("x")).toBe("a-2.0.0");
  await home.ok("verify");
});

test.each([["uninstall tool"], ["install tool@2"], ["rollback"]])(
  "`%s` leaves what is behind a folder that the user replaced with a link",
  async (command) => {
    const entries = { "bin/tool": script("1"), "lib/file": "", "lib/deep/file": "" };
    const home = await homeWith(pkg("tool").release("1.0.0", { entries }).release("2.0.0"));
    await home.ok("install", "tool@1");
    const outside = join(home.userHome, "dotfiles");
    renameSync(join(home.prefix, "lib"), outside);
    symlinkSync(outside, join(home.prefix, "lib"));
    rmSync(join(outside, "deep/file"));

    const { stderr } = await home.ok(...command.split(" "));

    expect(stderr.match(/^warning: .*/gm)).toEqual([
      "warning: lib is now a link; it and the files behind it stay",
    ]);
    expect(readdirSync(outside).sort()).toEqual(["deep", "file"]);
    await home.ok("verify");
  },
);

const offering = (name, ...commands) => {
  const entries = Object.fromEntries(commands.map((command) => [`bin/${command}`, script(name)]));
  return pkg(name).release("1.0.0", { entries }).release("2.0.0", { entries });
};

test("upgrading a path's holder and its loser together leaves it with the holder", async () => {
  const home = await homeWith(offering("a", "x"), offering("b", "x", "y"), offering("c", "y"));
  for (const name of ["a", "b", "c"]) await home.ok("install", `${name}@1`, "--take-over");

  await home.ok("install", "a@2", "b@2");

  expect([await home.run("x"), await home.run("y")]).toEqual(["b", "c"]);
  await home.ok("verify");
});

test("an edit to a file that was given back does not reach the history", async () => {
  const home = await homeWith(offering("a", "x"), offering("b", "x"));
  for (const name of ["a", "b"]) await home.ok("install", name, "--take-over");
  await home.ok("uninstall", "b");
  writeFileSync(join(home.prefix, "bin/x"), "my edit");

  await home.ok("rollback", "1");

  expect(await home.run("x")).toBe("a");
});
