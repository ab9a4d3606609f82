import { join } from "node:path";
import { buildSync } from "esbuild";
import { describe, expect, test, vi } from "vitest";
import { runCommand } from "../../src/system/processes/run-command.js";
import { startProcess } from "../support/process.js";
import { PROJECT_ROOT, scratchFolder, writeFile } from "../support/scratch.js";

/** Starts a process that does nothing but run this shell script through runCommand. */
function startThroughUs(script) {
  const outfile = join(scratchFolder(), "runner.cjs");
  const contents = `
    import { runCommand } from "./src/system/processes/run-command.ts";
    runCommand("sh", ["-c", process.argv[2]], { env: process.env, cwd: "/" }).then((code) => { process.exitCode = code; });`;
  buildSync({ stdin: { contents, resolveDir: PROJECT_ROOT }, bundle: true, platform: "node", outfile });
  return startProcess(process.execPath, [outfile, script], { input: "typed" });
}

// test/windows covers Windows.
describe.skipIf(process.platform === "win32")("runCommand", () => {
  test("shares stdio and gives the exit code", async () => {
    const result = await startThroughUs("cat; echo warned >&2; exit 7").result;

    expect(result).toMatchObject({ exitCode: 7, stdout: "typed", stderr: "warned\n" });
  });

  test("takes the first executable file on the given PATH", async () => {
    const cwd = scratchFolder();
    writeFile(join(cwd, "tool"), "#!/bin/sh\nexit 1\n", 0o755);
    writeFile(join(cwd, "a/tool"), "#!/bin/sh\nexit 2\n");
    writeFile(join(cwd, "b/tool/file"), "");
    writeFile(join(cwd, "c/tool"), "#!/bin/sh\nexit 3\n", 0o755);

    expect(await runCommand("tool", [], { cwd, env: { PATH: `:${cwd}/a:${cwd}/b:${cwd}/c` } })).toBe(3);
  });

  test.each(["INT", "TERM", "PIPE", "KILL", "USR1"])("dies as its child did, of SIG%s", async (name) => {
    expect(await startThroughUs(`kill -${name} $$`).result).toMatchObject({
      signal: `SIG${name}`,
      stderr: "",
    });
  });

  test.each(["INT", "TERM", "HUP"])("passes on SIG%s and waits for the child", async (name) => {
    const run = startThroughUs(`trap 'exit 9' ${name}; echo ready; while :; do sleep 0.1; done`);
    await vi.waitUntil(() => run.output.stdout, { timeout: 60_000 });

    run.child.kill(`SIG${name}`);

    expect(await run.result).toMatchObject({ exitCode: 9 });
  });

  test.each([
    ["absent", "there is no command absent on PATH"],
    ["./absent", "./absent does not exist"],
    ["./text", "./text is not an executable file"],
    ["./orphan", "its interpreter is missing"],
  ])("explains why %s cannot run", async (command, message) => {
    const cwd = scratchFolder();
    writeFile(join(cwd, "text"), "");
    writeFile(join(cwd, "orphan"), `#!${cwd}/absent\n`, 0o755);

    await expect(runCommand(command, [], { cwd, env: { PATH: cwd } })).rejects.toThrow(message);
  });
});
