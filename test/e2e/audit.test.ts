import { chmodSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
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
