import { appendFileSync, copyFileSync, mkdirSync, readdirSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { pkg } from "../support/package-builder.js";
import { PROJECT_ROOT, writeFile } from "../support/scratch.js";
import { EXECUTABLE, windowsHome } from "./home.js";
import { NATIVE, startOnWindows, toWindows, windowsNode } from "./machine.js";

const ACTIVATE = 'call "%CLYDE_HOME%\\scripts\\activate.cmd"';
const tool = (text) => pkg("tool").release("1.0.0", { entries: { "bin/tool.cmd": text } });

test("activate.cmd puts packages and clyde's launchers on PATH", async () => {
  const home = await windowsHome();
  await home.ok("install", home.fileOf(tool("@echo the tool")));

  const { stdout } = await home.batch(ACTIVATE, "call tool", "call clyde list", "call clydetools --help");

  expect(stdout).toMatch(/^the tool\n.*tool +1\.0\.0.*Usage: clydetools/s);
  expect(await home.batch(ACTIVATE, "clyde no-such-command")).toMatchObject({ exitCode: 2 });
});

test("a quoted requirement passes through clyde.cmd", async () => {
  const home = await windowsHome();
  await home.ok("setup", "--update-scripts");
  const file = home.fileOf(tool("@echo the tool"));

  await home.batch(ACTIVATE, `clyde install "${file}@>=1"`);

  expect(JSON.parse((await home.ok("list", "--json")).stdout)).toMatchObject([{ requested_version: ">=1" }]);
});

test("the launcher takes the Node on PATH when its own is gone, and says when there is none", async () => {
  const home = await windowsHome();
  // Wine's cmd misreads an escaped percent sign.
  const node = join(home.userHome, NATIVE ? "100% node" : "my node", "node.exe");
  mkdirSync(join(node, ".."));
  copyFileSync(windowsNode(), node);
  await home.run(node, toWindows(join(PROJECT_ROOT, "dist/clyde.cjs")), "setup", "--update-scripts");
  const version = (path) => home.batch(`set "PATH=${path}"`, ACTIVATE, "call clyde --version");

  expect((await version("C:\\nowhere")).stdout).toMatch(/\d+\.\d+\.\d+/);
  rmSync(node);

  expect((await version(toWindows(join(windowsNode(), "..")))).stdout).toMatch(/\d+\.\d+\.\d+/);
  expect((await version("C:\\nowhere")).stderr).toMatch(/^error: clyde needs Node.*\n$/);
});

test("exec finds a .cmd, gives it each argument as text, and gives back its exit code", async () => {
  const home = await windowsHome();
  const echo = "console.log(JSON.stringify(process.argv.slice(2))); process.exitCode = 7";
  home.env.ECHO = toWindows(writeFile(join(home.userHome, "echo.cjs"), echo));
  home.env.ECHO_NODE = toWindows(windowsNode());
  await home.ok("install", home.fileOf(tool('@"%ECHO_NODE%" "%ECHO%" %*\r\n@exit /b %errorlevel%\r\n')));
  writeFile(join(home.userHome, "tool.cmd"), "@echo the working folder is not on PATH");
  const words = ["plain", "two words", "", "a&b|c", "<x>", "!OS!", "^", 'say "a&b"', "C:\\a b\\", "é"];
  // Wine's cmd expands the text that `%*` gave it a second time.
  if (NATIVE) words.push("50%", "%OS%");

  const { exitCode, stdout, stderr } = await home.clyde("exec", "--", "tool", ...words);

  expect({ exitCode, stdout, stderr }).toEqual({
    exitCode: 7,
    stdout: `${JSON.stringify(words)}\n`,
    stderr: "",
  });
});

test("clyde.exe takes the launchers' place, and gives it back while it is running", async () => {
  const home = await windowsHome();
  await home.ok("setup", "--update-scripts");

  expect(await home.run(EXECUTABLE, "setup", "--update-scripts")).toMatchObject({ exitCode: 0 });
  expect(readdirSync(home.bin).sort()).toEqual(["clyde.exe", "clydetools.exe"]);
  expect((await home.run(join(home.bin, "clydetools.exe"), "--help")).stdout).toContain("Usage: clydetools");

  await keepClydeRunning(home);
  await home.ok("setup", "--update-scripts");
  expect(readdirSync(home.bin).sort()).toEqual(["clyde", "clyde.cmd", "clydetools", "clydetools.cmd"]);
});

test("a newer clyde.exe replaces the one that is running", async () => {
  const home = await windowsHome();
  await home.run(EXECUTABLE, "setup", "--update-scripts");
  await keepClydeRunning(home);
  const newer = join(home.userHome, "download.exe");
  copyFileSync(EXECUTABLE, newer);
  appendFileSync(newer, "newer");

  expect(await home.run(newer, "setup", "--update-scripts")).toMatchObject({ exitCode: 0 });

  for (const name of ["clyde.exe", "clydetools.exe"])
    expect(statSync(join(home.bin, name)).size).toBe(statSync(newer).size);
  expect(await home.run(join(home.bin, "clyde.exe"), "list")).toMatchObject({ exitCode: 0 });
});

/** It waits for a download that never comes, into another home. */
async function keepClydeRunning(home) {
  const url = home.server.serve("/never", () => {});
  const file = home.fileOf(pkg("slow").release("1.0.0", { url }));
  const env = { ...home.env, CLYDE_HOME: toWindows(join(home.userHome, "other")) };
  startOnWindows(join(home.bin, "clyde.exe"), ["install", file], { env });
  await vi.waitUntil(() => home.server.requests.length > 0, { timeout: 120_000 });
}
