import { existsSync, mkdirSync } from "node:fs";
import { join, resolve } from "node:path";
import type { Context } from "../../context/context.js";
import type { Recipe, RecipeSource } from "../../package/definition/build-schema.js";
import { insidePath } from "../../package/mapping/relative-path.js";
import { runGit, runRemoteGit } from "../../sources/store/git/git.js";
import { ClydeError, toClydeError } from "../../system/error.js";
import { unpackSource } from "./unpack-source.js";

/** Fills `tree` with the recipe's sources, verified and patched. `beside` is the package file's folder. */
export async function prepareSources(
  context: Context,
  recipe: Recipe,
  beside: string,
  tree: string,
): Promise<void> {
  for (const source of recipe.sources) {
    const target = join(tree, insidePath(source.into ?? "", "the source folder"));
    await fetchSource(context, source, beside, target);
  }
  for (const patch of recipe.patches ?? []) {
    context.report({ type: "notice", message: `Applying ${patch}` });
    await runGit(context, tree, ["apply", "--", resolve(beside, patch)]).catch(
      explain(
        `cannot apply ${patch}`,
        "make it against these sources, with one leading folder as `git diff` writes",
      ),
    );
  }
}

async function fetchSource(
  context: Context,
  source: RecipeSource,
  beside: string,
  target: string,
): Promise<void> {
  if ("git" in source) {
    const url = existsSync(resolve(beside, source.git)) ? resolve(beside, source.git) : source.git;
    return checkOut(context, url, source.commit, target).catch(
      explain(`cannot check out ${source.commit}`, "check the source's `git` URL and `commit`"),
    );
  }
  const asset = { url: source.url, sha256: source.sha256.toLowerCase() };
  return unpackSource(context, asset, source.strip ? Number(source.strip) : undefined, target).catch(
    explain("cannot use a source", "check its `url`, `sha256` and `strip` in the build section"),
  );
}

async function checkOut(context: Context, url: string, commit: string, target: string): Promise<void> {
  mkdirSync(target, { recursive: true });
  const fetch = (...words: string[]): Promise<void> =>
    runRemoteGit(context, target, url, ["fetch", ...words]);
  await runGit(context, target, ["init"]);

  // Not every server hands out a commit by its id.
  await fetch("--depth=1", "--", url, commit).catch(() =>
    fetch("--tags", "--", url, "+refs/heads/*:refs/remotes/origin/*"),
  );
  await runGit(context, target, ["checkout", "--detach", commit]);
}

function explain(action: string, hint: string): (cause: unknown) => never {
  return (cause) => {
    const { code, message } = toClydeError(cause);
    throw new ClydeError(code, `${action}: ${message}`, { hint, cause });
  };
}
