// Runs Windows programs: directly on Windows, and through Wine elsewhere.
import { spawn, spawnSync } from "node:child_process";
import { closeSync, mkdtempSync, openSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { nodeExecutable } from "../../.build/node-runtime.mjs";
import { PROJECT_ROOT, scratchFolder } from "../support/scratch.js";

export const NATIVE = process.platform === "win32";

export const WINE_ENV = {
  WINEPREFIX: join(PROJECT_ROOT, ".cache", "wine"),
  WINEDEBUG: "-all",
  // No offer to download Mono or Gecko, and no entries in the desktop's menus.
  WINEDLLOVERRIDES: "mscoree,mshtml,winemenubuilder.exe=",
  LC_ALL: "C.UTF-8",
};

const DRIVE_C = join(WINE_ENV.WINEPREFIX, "drive_c");

export function windowsNode() {
  return NATIVE ? process.execPath : nodeExecutable("x86_64-windows", "20.20.2");
}

export const ACCOUNT_VARIABLES_KEY = "HKCU\\Environment";

/** Takes what `setup --modify-shell` sets out of Wine's account, where all tests would inherit it. */
export function resetWineAccount() {
  for (const name of ["Path", "CLYDE_HOME", "CLYDE_INST_DIR"])
    spawnSync("wine", ["reg", "delete", ACCOUNT_VARIABLES_KEY, "/v", name, "/f"], {
      env: { ...process.env, ...WINE_ENV },
      stdio: "ignore",
    });
}

/** A path of ours as a Windows program knows it. */
export function toWindows(path) {
  if (NATIVE) return path;
  return (path.startsWith(DRIVE_C) ? `C:${path.slice(DRIVE_C.length)}` : `Z:${path}`).replaceAll("/", "\\");
}

/** Under Wine it is on drive C, while clyde itself is on drive Z. */
export function windowsFolder() {
  if (NATIVE) return scratchFolder();
  const folder = mkdtempSync(join(DRIVE_C, "test-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Starts a program. Its output goes through files, because a Windows Node cannot use Wine's Unix pipes. */
export function startOnWindows(program, args, { env = {}, cwd, stdin = "ignore" } = {}) {
  const folder = scratchFolder();
  const descriptors = ["stdout", "stderr"].map((name) => openSync(join(folder, name), "w"));
  const options = { cwd, stdio: [stdin, ...descriptors] };
  const { PATH, PATHEXT, ComSpec, SystemRoot, HOME } = process.env;
  const child = NATIVE
    ? spawn(program, args, { ...options, env: { PATH, PATHEXT, ComSpec, SystemRoot, ...env } })
    : spawn("wine", [program, ...args], { ...options, env: { PATH, HOME, ...WINE_ENV, ...env } });
  descriptors.forEach(closeSync);
  const read = (name) => readFileSync(join(folder, name), "utf8").replaceAll("\r\n", "\n");
  const result = new Promise((resolve, reject) => {
    child.on("error", reject);
    child.on("exit", (exitCode) => resolve({ exitCode, stdout: read("stdout"), stderr: read("stderr") }));
  });
  const stop = () => {
    child.kill("SIGKILL");
    return result;
  };
  onTestFinished(stop);
  return { result, stop, stdout: () => read("stdout") };
}
