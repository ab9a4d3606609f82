import { accessSync, constants, existsSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Context } from "../../../context/context.js";
import type { HomeLayout } from "../../../context/home-layout.js";
import { adoptionHint } from "../../../prefix/adoption/rust-home.js";
import { hasDatabase, isRustHome } from "../../../prefix/database.js";
import { assertFitsOnPath } from "../../../shell/environment.js";
import { unlessMissing } from "../../../system/files.js";
import { type Finding, orElse, problem, someOf } from "./finding.js";

/** Whether clyde finished making this home. One that has since lost its database counts. */
export function isSetUp(home: HomeLayout): boolean {
  return hasDatabase(home) || existsSync(home.records);
}

export function checkHome({ home }: Context): Finding[] {
  assertFitsOnPath(home.root);
  if (unlessMissing(() => statSync(home.root))?.isDirectory() === false)
    return [problem(`${home.root} is a file, not a folder`, "move it away, or set CLYDE_HOME to a folder")];
  if (isRustHome(home)) return [problem(`${home.root} was made by the Rust Clyde`, adoptionHint())];
  if (!isSetUp(home))
    return [problem(`there is no home at ${home.root}`, "run `clyde setup`, or set CLYDE_HOME to yours")];

  const folders = [home.root, home.prefix, join(home.prefix, "bin"), dirname(home.database), home.cache];
  const locked = folders.filter((folder) => existsSync(folder) && !isWritable(folder));
  const fix =
    "give the home back to your user (`sudo clyde` leaves it to root), or set CLYDE_HOME to another";
  return orElse(locked.length > 0 ? [problem(`you cannot write to ${someOf(locked)}`, fix)] : [], home.root);
}

function isWritable(folder: string): boolean {
  try {
    accessSync(folder, constants.W_OK);
    return true;
  } catch {
    return false;
  }
}
