import { chmodSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { GitStore } from "../support/git-store.js";
import { emptyHome, homeWith } from "../support/home.js";
import { pkg } from "../support/package-builder.js";
import { runProcess } from "../support/process.js";
import { ordinaryUser } from "../support/program-copy.js";

function expectOneSentence({ exitCode, stderr }, problem, remedy) {
  expect(stderr.split("\n")).toEqual([
    expect.stringMatching(new RegExp(`^error: .*${problem}`)),
    expect.stringMatching(new RegExp(`^hint: .*${remedy}`)),
    "",
  ]);
  expect(exitCode).toBe(1);
}

test("an unsupported platform is named, with the way to go on", async () => {
  const home = await emptyHome();
  const preload = home.write("mips.cjs", 'Object.defineProperty(process, "arch", { value: "mips" });');
  const env = { NODE_OPTIONS: `--require "${preload}"` };

  expectOneSentence(await home.clyde("install", "just", { env }), "mips", "CLYDE_PLATFORM");

  await home.ok("search", "just", { env: { ...env, CLYDE_PLATFORM: "x86_64-linux" } });
});

describe("without git", () => {
  const env = { PATH: "/nowhere" };

  test("setup says to install it, and works afterwards", async () => {
    const home = await emptyHome();
    const store = new GitStore(home.server).publish(pkg("tool").release("1.0.0"));

    expectOneSentence(
      await home.clyde("setup", "--quiet", "--url", store.folder, { env }),
      "git",
      "install git",
    );

    await home.ok("setup", "--url", store.folder);
  });

  test("update says to install it, and installing needs none", async () => {
    const home = await homeWith(pkg("tool").release("1.0.0"));

    expectOneSentence(await home.clyde("update", "--quiet", { env }), "git", "install git");

    await home.ok("install", "tool", { env });
  });
});

describe("with a read-only home", () => {
  function lockDown(home) {
    const below = readdirSync(home.userHome, { recursive: true, withFileTypes: true });
    const folders = [
      home.userHome,
      ...below.filter((entry) => entry.isDirectory()).map((entry) => join(entry.parentPath, entry.name)),
    ];
    const setMode = (mode) => folders.forEach((folder) => void chmodSync(folder, mode));
    setMode(0o555);
    onTestFinished(() => setMode(0o755));
    const user = ordinaryUser();
    return (...args) => home.clyde(...args, user);
  }

  test.each([[["install", "just"]], [["setup", "--update-scripts"]]])(
    "%j cannot create one, and says how to choose another",
    async (args) => {
      const home = await emptyHome();

      expectOneSentence(await lockDown(home)(...args), `cannot write to .*${home.root}`, "CLYDE_HOME");

      expect(existsSync(home.root)).toBe(false);
    },
  );

  test("changes are refused, and questions are answered", async () => {
    const home = await homeWith(pkg("tool").release("1.0.0"), pkg("other").release("1.0.0"));
    await home.ok("install", "tool");
    const clyde = lockDown(home);

    for (const args of [["install", "other"], ["uninstall", "tool"], ["update"], ["rollback"]])
      expectOneSentence(await clyde(...args), `cannot write to .*${home.root}`, "CLYDE_HOME");
    for (const args of [["list"], ["search", "tool"], ["show", "tool"], ["verify"], ["history"]])
      expect(await clyde(...args), args[0]).toMatchObject({ exitCode: 0 });
  });
});

test.skipIf(process.platform === "win32")("an edited file is kept even when it cannot be read", async () => {
  const home = await homeWith(pkg("tool").release("1.0.0", { entries: { "lib/file": "before" } }));
  await home.ok("install", "tool");
  chmodSync(home.write("clyde/inst/lib/file", "edited"), 0);
  const user = ordinaryUser();
  if (user.uid) await runProcess("chown", ["-R", String(user.uid), home.userHome]);

  const { stderr } = await home.clyde("repair", user);

  const [, copy] = /your copy is kept at (.+)/.exec(stderr);
  chmodSync(copy, 0o600);
  expect([readFileSync(copy, "utf8"), home.snapshot()["lib/file"]]).toEqual(["edited", "644 before"]);
});
