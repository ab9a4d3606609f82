import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, vi } from "vitest";
import { PROJECT_ROOT, writeFile } from "../support/scratch.js";
import { startServer } from "../support/server.js";
import { startOnWindows, toWindows, windowsFolder, windowsNode } from "./machine.js";

export const EXECUTABLE = join(PROJECT_ROOT, "dist/standalone/x86_64-windows/clyde.exe");

/** A throw-away Windows user, whose clyde home has a space and a letter beyond ASCII in its path. */
export async function windowsHome() {
  return new WindowsHome(await startServer());
}

class WindowsHome {
  userHome = windowsFolder();
  root = join(this.userHome, "Zoë's tools");
  bin = join(this.root, "inst", "bin");

  constructor(server) {
    this.server = server;
    const profile = toWindows(this.userHome);
    this.env = {
      USERPROFILE: profile,
      APPDATA: `${profile}\\Roaming`,
      LOCALAPPDATA: `${profile}\\Local`,
      CLYDE_HOME: toWindows(this.root),
      GIT_ALLOW_PROTOCOL: "file",
      npm_config_registry: `${server.url}/registry`,
    };
  }

  run(program, ...args) {
    return startOnWindows(program, args, { env: this.env, cwd: this.userHome }).result;
  }

  clyde(...args) {
    return this.run(windowsNode(), toWindows(join(PROJECT_ROOT, "dist", "clyde.cjs")), ...args);
  }

  async ok(...args) {
    const result = await this.clyde(...args);
    expect(result.exitCode, `clyde ${args.join(" ")}\n${result.stderr}`).toBe(0);
    expect(result.stderr).not.toContain("warning");
    return result;
  }

  /** Expects one error with a hint, and gives it. */
  async fails(...args) {
    const { exitCode, stderr } = await this.clyde(...args);
    expect(exitCode, stderr).toBe(1);
    expect(stderr.match(/^(error|hint|warning): /gm), stderr).toEqual(["error: ", "hint: "]);
    return stderr;
  }

  /** Writes a package's file, and gives its path with a drive letter and backslashes. */
  fileOf(builder) {
    return toWindows(writeFile(join(this.userHome, `${builder.name}.yaml`), builder.toYaml(this.server)));
  }

  /** Runs these lines as a batch file. */
  batch(...lines) {
    writeFile(join(this.userHome, "lines.cmd"), ["@echo off", ...lines, ""].join("\r\n"));
    return this.run("cmd", "/d", "/c", ".\\lines.cmd");
  }

  read(path) {
    return readFileSync(join(this.root, "inst", path), "utf8");
  }

  /** The names in `bin`, without clyde's own. */
  commands() {
    return readdirSync(this.bin).filter((name) => !name.startsWith("clyde"));
  }

  /** Running programs that clyde could not delete. */
  leftovers() {
    return readdirSync(this.root, { recursive: true }).filter((path) => path.includes("in-use-"));
  }

  /** Starts a program that prints once it is ready, and stays. */
  async keepRunning(program, ...args) {
    const running = startOnWindows(program, args, { env: this.env, stdin: "pipe" });
    await vi.waitUntil(running.stdout, { timeout: 120_000 });
    return running;
  }
}
