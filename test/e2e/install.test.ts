import { existsSync, mkdirSync, readdirSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { emptyHome, homeWith } from "../support/home.js";
import { pkg, script, WRONG_SHA256 } from "../support/package-builder.js";

const daysAgo = (days) => new Date(Date.now() - days * 86_400_000).toISOString();

test("files are mapped as the package file says, and uninstall takes them all away", async () => {
  const entries = {
    "top/cli": script("hi"),
    "top/README.md": "read",
    "top/man/man1/t.1": "page",
    "top/t.bash": "c",
    "top/skipped": "",
  };
  const files = {
    cli: "bin/tool${exe_ext}",
    "README.md": "${doc_dir}",
    man: "share/man",
    "t.bash": "${bash_comp_dir}",
  };
  const tool = pkg("tool")
    .release("1.0.0", { entries })
    .rule({ strip: 1, files, extra_files: { launcher: "libexec/" } });
  const home = await homeWith(tool.extraFile("launcher", "go", 0o755));

  expect((await home.ok("install", "tool")).stdout).toBe("Installed tool 1.0.0\n");
  expect(
    Object.fromEntries(Object.entries(home.snapshot()).filter(([, state]) => state !== "folder")),
  ).toEqual({
    "bin/tool": `755 ${script("hi")}`,
    "libexec/launcher": "755 go",
    "share/bash-completion/completions/t.bash": "644 c",
    "share/doc/tool/README.md": "644 read",
    "share/man/man1/t.1": "644 page",
  });

  await home.ok("remove", "tool");
  expect(home.snapshot()).toEqual({});
});

test("installing again changes nothing, and --reinstall uses the cache", async () => {
  const home = await homeWith(pkg("tool").release("1.0.0"));
  await home.ok("install", "tool");

  expect((await home.ok("install", "tool")).stdout).toBe("tool 1.0.0 is already installed\n");
  expect((await home.ok("install", "-r", "tool")).stdout).toBe("Reinstalled tool 1.0.0\n");
  expect(home.server.requests).toHaveLength(1);
});

test("install goes on past a package that fails, then exits 1", async () => {
  const home = await homeWith(
    pkg("bad").release("1.0.0", { sha256: WRONG_SHA256 }),
    pkg("good").release("1.0.0"),
  );

  const { exitCode, stdout } = await home.clyde("install", "bad", "nowhere", "good", "--json");

  expect(exitCode).toBe(1);
  expect(JSON.parse(stdout)).toMatchObject({
    changes: [{ action: "install", name: "good", from: null, to: "1.0.0" }],
    failures: [
      { name: "nowhere", code: "not-found" },
      { name: "bad", code: "checksum" },
    ],
  });
  expect(await home.installed()).toEqual({ good: "1.0.0" });
});

test("--dry-run downloads nothing and makes no home", async () => {
  const home = await emptyHome();
  const file = home.write("tool.yaml", pkg("tool").release("1.0.0").toYaml(home.server));

  expect((await home.ok("install", "--dry-run", file)).stdout).toBe("Would install tool 1.0.0\n");
  expect([existsSync(home.root), home.server.requests]).toEqual([false, []]);
});

test("with no home, install makes one, clones nothing, and points to setup for other names", async () => {
  const home = await emptyHome();
  home.write("tool.yaml", pkg("tool").release("1.2.3").release("2.0.0").toYaml(home.server));

  expect((await home.ok("install", "./tool.yaml@=1.2.3")).stderr).toContain(
    join(home.root, "scripts", "activate.sh"),
  );
  expect(await home.run("clyde", "list")).toContain("1.2.3");
  expect(existsSync(join(home.root, "store"))).toBe(false);
  expect(await home.fails("install", "ripgrep")).toContain("clyde setup");
});

test("a file in the working folder is a package file only if it ends in .yaml", async () => {
  const home = await homeWith(pkg("tool").release("1.0.0"));
  home.write("tool", pkg("tool").release("9.0.0").toYaml(home.server));

  await home.ok("install", "tool");

  expect(await home.run("tool")).toBe("1.0.0");
});

test("a release in cooldown, or with no asset for this platform, is passed over with a note", async () => {
  const home = await homeWith(
    pkg("fresh")
      .release("1.0.0", { addedAt: daysAgo(8) })
      .release("2.0.0", { addedAt: daysAgo(1) }),
    pkg("rare")
      .release("1.0.0")
      .release("2.0.0", { platforms: ["s390x-netbsd", "quantum-plan9"] }),
  );

  const { stderr } = await home.ok("install", "fresh", "rare");

  expect(stderr).toContain(`fresh 2.0.0 is in cooldown until ${daysAgo(-6).slice(0, 10)}; taking 1.0.0`);
  expect(stderr).toMatch(/rare 2.0.0 has no asset for \S+; taking 1.0.0/);
  expect(await home.fails("install", "fresh@2")).toContain("CLYDE_COOLDOWN_DAYS=0");
  await home.ok("install", "fresh@2", { env: { CLYDE_COOLDOWN_DAYS: "0" } });
  expect((await home.ok("install", "fresh")).stdout).toContain("fresh 2.0.0 is already installed");
});

test("the store's clyde package is refused, with the reason", async () => {
  const home = await homeWith(pkg("clyde").release("0.9.1"));

  expect(await home.fails("install", "clyde")).toContain("the Rust program");
});

test("a path that someone else owns is never overwritten", async () => {
  const holding = (name, path) =>
    pkg(name).release("1.0.0", { entries: { [`bin/${name}`]: "", [path]: name } });
  const home = await homeWith(
    holding("first", "lib/shared"),
    holding("second", "lib/shared"),
    holding("below", "lib/shared/inner"),
    holding("above", "lib"),
    holding("mine", "etc/mine"),
    holding("linked", "out/file"),
    holding("self", "bin/clyde"),
  );
  await home.ok("install", "first");
  home.write("clyde/inst/etc/mine", "the user's");
  mkdirSync(join(home.userHome, "outside"));
  symlinkSync(join(home.userHome, "outside"), join(home.prefix, "out"));

  expect(await home.fails("install", "second")).toContain(
    "cannot install second 1.0.0: lib/shared belongs to first 1.0.0",
  );
  expect(await home.fails("install", "below")).toContain("lib/shared belongs to first 1.0.0");
  expect(await home.fails("install", "above")).toContain("lib is a folder that holds files of first 1.0.0");
  expect(await home.fails("install", "mine", "--take-over")).toContain(
    "etc/mine already exists and belongs to you",
  );
  expect(await home.fails("install", "linked")).toContain("out is a link that belongs to you");
  expect(await home.fails("install", "self")).toContain("bin/clyde belongs to clyde itself");
  expect(readdirSync(join(home.userHome, "outside"))).toEqual([]);
});

test("of two packages that want one path in one command, the first is installed", async () => {
  const home = await homeWith(
    ...["one", "two"].map((name) => pkg(name).release("1.0.0", { entries: { "bin/x": script(name) } })),
  );

  expect(await home.clyde("install", "one", "two")).toMatchObject({
    exitCode: 1,
    stderr: expect.stringContaining("bin/x belongs to one"),
  });
  expect(await home.run("x")).toBe("one");
});

test("uninstall warns of a file already gone, and keeps folders that are the user's or in use", async () => {
  const home = await homeWith(
    pkg("tool").release("1.0.0", { entries: { "bin/tool": "", "ours/a": "", "used/a": "", "theirs/a": "" } }),
  );
  mkdirSync(join(home.prefix, "theirs"));
  await home.ok("install", "tool");
  home.write("clyde/inst/used/note", "mine");
  rmSync(join(home.prefix, "bin/tool"));

  expect((await home.ok("uninstall", "tool")).stderr).toBe("warning: bin/tool was already gone\n");
  expect(home.snapshot()).toEqual({ theirs: "folder", used: "folder", "used/note": "644 mine" });
  expect(await home.fails("uninstall", "tool")).toContain("tool is not installed");
});
