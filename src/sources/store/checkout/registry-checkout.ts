import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Context } from "../../../context/context.js";
import { REGISTRY_FILE } from "../../aqua/recognise.js";
import { runFetchingGit, runGit } from "../git/git.js";
import type { StoreEntry } from "../store-list.js";

// Of an aqua registry's thousands of files, one is read.

/** Git reads these too, also where they are not checked out. */
const NEEDED = [REGISTRY_FILE, ".gitattributes", ".gitignore"];

/** Leaving files on the server must be decided before any is seen, and a wrong guess costs a second clone. */
export function mayBeRegistry({ name, url }: StoreEntry): boolean {
  return /aqua|registry/i.test(`${name} ${url.split(/[/\\]/).findLast(Boolean)}`);
}

/** Checks out the registry's file alone, now and in every update. A store of package files is left empty. */
export async function keepOnlyRegistry(context: Context, folder: string, commit: string): Promise<void> {
  if (await runGit(context, folder, ["ls-tree", commit, "--", "packages"])) return;
  mkdirSync(join(folder, ".git", "info"), { recursive: true });
  writeFileSync(patternsOf(folder), `/${REGISTRY_FILE}\n`);
  await runGit(context, folder, ["config", "core.sparseCheckout", "true"]);
  await runGit(context, folder, ["read-tree", "--reset", "-u", commit]);
}

/** A partial clone would otherwise fetch in the middle of a checkout, with no timeout and free to prompt. */
export async function fetchRegistryFile(
  context: Context,
  folder: string,
  url: string,
  commit: string,
): Promise<void> {
  if (existsSync(join(folder, ".git", "index")) && !existsSync(patternsOf(folder))) return;
  const listing = await runGit(context, folder, ["ls-tree", commit, "--", ...NEEDED]);
  for (const [, blob] of listing.matchAll(/ blob (\w+)\t/g))
    await runFetchingGit(context, folder, url, ["cat-file", "-s", blob as string]);
}

function patternsOf(folder: string): string {
  return join(folder, ".git", "info", "sparse-checkout");
}
