import { existsSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { homeWith } from "../../support/home.js";
import { pkg, script } from "../../support/package-builder.js";
import { projectWith } from "../../support/project.js";

const program = (name, body, fields) =>
  pkg(name, fields).release("1.0.0", { entries: { [`bin/${name}`]: `#!/bin/sh\n${body}\n` } });

describe.skipIf(process.platform === "win32")("with shell scripts for tools", () => {
  test("run passes on arguments, input and the exit code, and installs nothing", async () => {
    const home = await homeWith(
      program("tool", 'printf "[%s]" "$@"; cat; helper; exit 7', { depends: { helper: "*" } }),
      pkg("helper").release("1.0.0"),
    );
    home.configure({ hooks: { before_install: "exit 1" } });

    const result = await home.clyde("run", "tool", "--", "-v", "a b", "--", "--help", { input: "in " });

    expect(result).toMatchObject({ exitCode: 7, stdout: "[-v][a b][--][--help]in 1.0.0\n" });
    expect([home.snapshot(), await home.installed(), await home.json("history")]).toEqual([{}, {}, []]);
  });

  test("run takes the version asked for beside the installed one, and downloads it once", async () => {
    const home = await homeWith(pkg("tool").release("1.0.0").release("2.0.0"));
    await home.ok("install", "tool");

    const results = await Promise.all([1, 2].map(() => home.ok("run", "tool@1")));
    expect(results.map(({ stdout }) => stdout)).toEqual(["1.0.0\n", "1.0.0\n"]);
    expect(await home.ok("run", "tool@1")).toMatchObject({ stdout: "1.0.0\n", stderr: "" });
    expect((await home.ok("run", "tool")).stdout).toBe("2.0.0\n");

    expect(home.server.requests).toHaveLength(2);
    await home.ok("cache", "clean");
    expect(existsSync(`${home.root}/cache/run`)).toBe(false);
  });

  test("run takes a package's only command, and asks when there are several", async () => {
    const home = await homeWith(
      pkg("ripgrep").release("1.0.0", { entries: { "bin/rg": script("rg") } }),
      pkg("suite").release("1.0.0", { entries: { "bin/one": script("one"), "bin/two": script("two") } }),
    );

    expect((await home.ok("run", "ripgrep")).stdout).toBe("rg\n");
    expect(await home.fails("run", "suite")).toMatch(/has one, two\nhint: .*--command one/);
    expect((await home.ok("run", "suite", "--command", "two")).stdout).toBe("two\n");
    expect(await home.fails("run", "ripgerp")).toContain("did you mean `ripgrep`");
  });

  test("exec runs a command in the manifest's home", async () => {
    const home = await projectWith(pkg("tool").release("1.0.0"));
    home.declare("packages: [tool]\nhome: .clyde");
    expect((await home.ok("exec", "--", "true")).stderr).toContain("clyde sync");
    await home.ok("sync");

    const result = await home.clyde("exec", "--", "sh", "-c", 'tool; echo "$CLYDE_HOME"; exit 3');

    expect(result).toMatchObject({ exitCode: 3, stdout: `1.0.0\n${home.path(".clyde")}\n`, stderr: "" });
    expect(await home.fails("exec", "--", "no-such-command")).toContain("no-such-command");
  });

  test.each([["run"], ["exec", "--"]])(
    "%s passes a signal to the tool, and dies of the tool's",
    async (...command) => {
      const home = await homeWith(
        program("patient", "trap 'exit 42' TERM; echo ready; while :; do sleep 0.05; done"),
        program("doomed", "kill -TERM $$"),
      );
      await home.ok("install", "patient", "doomed");
      const { child, output, result } = home.start([...command, "patient"]);
      await expect.poll(() => output.stdout, { timeout: 15_000 }).toBe("ready\n");

      child.kill("SIGTERM");

      expect((await result).exitCode).toBe(42);
      expect((await home.clyde(...command, "doomed")).signal).toBe("SIGTERM");
    },
  );
});
