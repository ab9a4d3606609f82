import { mkdirSync } from "node:fs";
import { join } from "node:path";
import type { Context } from "../../context/context.js";
import { activationAdvice } from "../../shell/activation.js";
import { assertFitsOnPath } from "../../shell/environment.js";
import { writeHookFiles, writeShellFiles } from "../../shell/home-files.js";
import { EMPTY_DATABASE, hasDatabase, readDatabase, writeDatabase } from "../database.js";
import { refreshPackageVariables } from "../package-variables.js";
import { linkFormerHome } from "./former-home.js";
import { installProgram } from "./install-program.js";

/** Makes the home if there is none, and tells whether it did. It clones nothing. The caller holds the mutex. */
export function ensureHome(context: Context): boolean {
  const { home } = context;
  if (hasDatabase(home)) return false;
  // Refuses a home whose database is lost, or is the Rust program's.
  readDatabase(home);
  furnishHome(context);
  // Last, so that a creation cut short is simply done again.
  writeDatabase(home, EMPTY_DATABASE);
  return true;
}

/** Brings clyde's own files in the home up to date. Those that are already right are not touched. */
export function furnishHome(context: Context): void {
  assertFitsOnPath(context.home.root);
  mkdirSync(join(context.home.prefix, "bin"), { recursive: true });
  installProgram(context);
  writeShellFiles(context.home);
  writeHookFiles(context);
  if (hasDatabase(context.home)) refreshPackageVariables(context);
  linkFormerHome(context);
}

export function announceHome(context: Context): void {
  context.report({ type: "notice", message: `Created ${context.home.root}\n${activationAdvice(context)}` });
}
