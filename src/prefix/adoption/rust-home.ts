import { existsSync } from "node:fs";
import { join } from "node:path";
import type { HomeLayout } from "../../context/home-layout.js";
import { quoteForSh } from "../../shell/quote.js";
import { isStandalone, programFolder } from "../../system/program.js";
import { IS_WINDOWS } from "../../system/windows.js";

export function rustDatabase(home: HomeLayout): string {
  return join(home.root, "clyde.sqlite");
}

/** By its path, because the `clyde` on PATH is still the Rust one, whose `setup` says to delete the home. */
function ownSetupCommand(): string {
  const quote = (word: string): string => (IS_WINDOWS ? `"${word}"` : quoteForSh(word));
  const script = join(programFolder(), "clyde.cjs");
  if (isStandalone()) return `${quote(process.execPath)} setup`;
  // PowerShell would take a quoted first word for a string.
  return `${IS_WINDOWS ? "node" : quote(process.execPath)} ${quote(script)} setup`;
}

export function adoptionHint(): string {
  return `run \`${ownSetupCommand()}\` to adopt it`;
}

/** The Rust Clyde's downloads in an adopted home. In any other, a folder of that name is the user's. */
export function rustDownloads(home: HomeLayout): string[] {
  return existsSync(rustDatabase(home)) && existsSync(home.database) ? [join(home.root, "download")] : [];
}
