import { execFileSync } from "node:child_process";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Context } from "../context/context.js";
import { ClydeError, messageOf } from "../system/error.js";
import { uniqueSuffix } from "../system/files.js";
import { variableOf } from "../system/processes/find-command.js";

const KEY = "HKEY_CURRENT_USER\\Environment";

/**
 * Activates the home in the variables that Windows gives each of the user's programs, and tells whether it had to.
 * They travel in .reg files: setx cuts a value at 1024 characters, and `reg query` prints in a legacy code page.
 */
export function activateForWindowsUser(context: Context): boolean {
  const { home } = context;
  const bin = join(home.prefix, "bin");
  const file = join(home.root, `environment.${uniqueSuffix()}.tmp`);
  try {
    runSystemTool(context, "reg.exe", "export", KEY, file, "/y");
    const saved = readValues(readFileSync(file, "utf16le"));
    const path = saved.get("path") ?? "";
    const wanted = Object.entries({
      Path: listsFolder(context, path, bin) ? path : [bin, path].filter(Boolean).join(";"),
      CLYDE_HOME: home.root,
      CLYDE_INST_DIR: home.prefix,
    }).filter(([name, value]) => saved.get(name.toLowerCase()) !== value);
    if (wanted.length === 0) return false;
    writeFileSync(file, renderValues(wanted), "utf16le");
    runSystemTool(context, "reg.exe", "import", file);
  } catch (cause) {
    throw new ClydeError("command-failed", `cannot change your PATH: ${messageOf(cause).trim()}`, {
      hint: `add ${bin} to Path under "Edit environment variables for your account"`,
      cause,
    });
  } finally {
    rmSync(file, { force: true });
  }
  try {
    // Unlike reg, setx tells Explorer to read the variables again.
    runSystemTool(context, "setx.exe", "CLYDE_INST_DIR", home.prefix);
  } catch {
    context.report({ type: "notice", message: "New windows get the PATH once you have signed in again" });
  }
  return true;
}

function runSystemTool({ host }: Context, name: string, ...args: string[]): void {
  const program = join(variableOf(host.env, "SystemRoot") ?? "C:\\Windows", "System32", name);
  execFileSync(program, args, { stdio: "ignore", timeout: 60_000, windowsHide: true });
}

function listsFolder({ host }: Context, list: string, folder: string): boolean {
  const expanded = list.replace(/%([^%;]+)%/g, (whole, name: string) => variableOf(host.env, name) ?? whole);
  return expanded
    .split(";")
    .some((entry) => entry.replace(/"|\\+$/g, "").toLowerCase() === folder.toLowerCase());
}

/** The key's own values, by their names in lower case. */
function readValues(exported: string): Map<string, string> {
  const [, section] = exported.replace(/,\\\r\n\s*/g, ",").split(/^\[HKEY_.*\]\r?$/m);
  if (section === undefined) throw new Error("the registry's answer makes no sense");
  const values = new Map<string, string>();
  for (const [, name = "", quoted, hex] of section.matchAll(
    /^"((?:[^"\\]|\\.)*)"=(?:"((?:[^"\\]|\\.)*)"|hex\([12]\):([\da-f,]*))?/gim,
  )) {
    const value =
      hex === undefined
        ? quoted?.replace(/\\(.)/g, "$1")
        : Buffer.from(hex.replaceAll(",", ""), "hex").toString("utf16le").replace(/\0+$/, "");
    if (value !== undefined) values.set(name.toLowerCase(), value);
    // Taking it for empty would overwrite it.
    else if (name.toLowerCase() === "path") throw new Error("the saved Path is not text");
  }
  return values;
}

/** As expandable strings, so that a %VARIABLE% in the user's Path goes on working. */
function renderValues(values: readonly [string, string][]): string {
  const lines = values.map(([name, value]) => {
    const bytes = Buffer.from(`${value}\0`, "utf16le").toString("hex").match(/../g) ?? [];
    return `"${name}"=hex(2):${bytes.join(",").replace(/.{72}/g, "$&\\\r\n  ")}`;
  });
  return ["\ufeffWindows Registry Editor Version 5.00", "", `[${KEY}]`, ...lines, ""].join("\r\n");
}
