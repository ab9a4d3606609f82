import { join } from "node:path";
import { expect, test } from "vitest";
import { emptyHome, homeWith } from "../support/home.js";
import { pkg } from "../support/package-builder.js";
import { hasCommand, runProcess } from "../support/process.js";

const ESCAPE = "\x1b";

test.each([
  [["instal"], "did you mean install?"],
  [["install", "--nope", "x"], "clyde install --help"],
  [["run", "just", "--version"], "unknown option"],
  [["show"], "missing required argument"],
  [["install"], "no package was named"],
  [["install", "just@1.2.3.4"], "is not a version requirement"],
  [["resolve", "just", "--platform", "z80-cpm"], "is not a platform"],
  [[], "Usage: clyde"],
])("clyde %j is a usage error", async (args, message) => {
  const home = await emptyHome();

  expect(await home.clyde(...args)).toMatchObject({
    exitCode: 2,
    stdout: "",
    stderr: expect.stringContaining(message),
  });
});

test("help goes to stdout, with examples", async () => {
  const home = await emptyHome();

  expect((await home.ok("install", "--help")).stdout).toMatch(
    /--dry-run[\s\S]*--quiet[\s\S]*Examples:\n {2}clyde install/,
  );
  expect((await home.ok("--version")).stdout).toMatch(/^clyde \d+\.\d+\.\d+\n$/);
});

test("piped output is plain lines; --quiet drops them and --verbose adds to them", async () => {
  const home = await homeWith(...["a", "b", "c"].map((name) => pkg(name).release("1.0.0")));

  expect((await home.ok("install", "a")).stderr).toMatch(
    /^Downloading a 1\.0\.0\nDownloaded a 1\.0\.0 \(\d+ B\)\n$/,
  );
  expect(await home.ok("--quiet", "install", "b")).toMatchObject({ stdout: "", stderr: "" });
  expect((await home.ok("install", "c", "--verbose")).stderr).toContain("staged 1 files of c");
});

test("a package's text never acts as a terminal escape", async () => {
  const text = `evil${ESCAPE}]0;title\x07\x9b31m\r\u202e`;
  const home = await homeWith(
    pkg("evil", { description: text, message: text }).release("1.0.0", { entries: { [`lib/${text}`]: "" } }),
  );

  for (const args of [
    ["install", "evil"],
    ["search", "evil"],
    ["show", "evil"],
    ["show", "-l", "evil"],
    ["show", "-j", "evil"],
  ]) {
    const { stdout, stderr } = await home.ok(...args);
    expect(stdout + stderr).toContain("\\u001b]0;title");
    expect(stdout + stderr).not.toMatch(/[^\P{Cc}\n]|\u202e/u);
  }
  expect((await home.json("show", "evil")).description).toBe(text);
});

test.skipIf(process.platform !== "linux" || !hasCommand("script"))(
  "a terminal gets bars, and colour unless NO_COLOR is set",
  async () => {
    const home = await homeWith(pkg("tool").release("1.0.0"));
    const onTerminal = async (args, env = {}) => {
      const options = { env: { ...home.env, TERM: "xterm", CLYDE: join(home.prefix, "bin/clyde"), ...env } };
      return (await runProcess("script", ["-qec", `"$CLYDE" ${args}`, "/dev/null"], options)).stdout;
    };

    const coloured = await onTerminal("install tool");

    expect(coloured).toMatch(/tool 1\.0\.0 [█░]{20} \d+ B\/\d+ B .*\/s/);
    expect(coloured).toContain(`${ESCAPE}[32mInstalled`);
    expect(await onTerminal("remove tool", { NO_COLOR: "1" })).toBe("Removed tool 1.0.0\r\n");
  },
);

test.each(["-rq", "-qr"])("%s joins a command's flag and a global one", async (flags) => {
  const home = await homeWith(pkg("a").release("1.0.0"));
  await home.ok("install", "a");

  expect(await home.ok("install", flags, "a")).toMatchObject({ stdout: "", stderr: "" });
  expect(await home.json("history")).toHaveLength(2);
});
