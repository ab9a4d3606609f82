import { basename, join, resolve } from "node:path";
import type { Context } from "../context/context.js";
import { runGit } from "../sources/store/git/git.js";
import { ClydeError } from "../system/error.js";
import { inspect, listFolder, removeTree, writeAtomically } from "../system/files.js";
import { readmeFor, WORKFLOW, WORKFLOW_PATH } from "./store-templates.js";

const STAND_IN_AUTHOR = ["user.name=clydetools", "user.email=clydetools@localhost"];

/** Makes a git repository that is ready to be a store, in a folder that is new, empty, or a clone of nothing. */
export async function initStore(
  context: Context,
  path: string,
): Promise<{ folder: string; files: string[] }> {
  const folder = resolve(context.host.cwd, path);
  const [existing, before] = [inspect(folder), listFolder(folder)];
  if (existing?.isFile() || before.some((name) => name !== ".git")) {
    throw new ClydeError("conflict", `${folder} is not an empty folder`, {
      hint: "name a new or empty folder",
    });
  }
  const name =
    basename(folder)
      .replace(/[^\w.+-]+/g, "-")
      .replace(/^\W+/, "") || "store";
  const files = {
    "README.md": readmeFor(name),
    [WORKFLOW_PATH]: WORKFLOW,
    // A launcher script must not get Windows line endings from whoever clones the store.
    ".gitattributes": "* -text\n",
    "packages/.gitkeep": "",
  };
  try {
    for (const [file, content] of Object.entries(files)) writeAtomically(join(folder, file), content);
    if (before.length === 0) await runGit(context, folder, ["init", "--initial-branch=main"]);
    await commitFiles(context, folder, Object.keys(files));
  } catch (error) {
    const made = existing ? listFolder(folder).filter((entry) => !before.includes(entry)) : [""];
    for (const entry of made) removeTree(join(folder, entry));
    throw error;
  }
  return { folder, files: Object.keys(files) };
}

/** A repository with no commit cannot be cloned as a store. */
async function commitFiles(context: Context, folder: string, files: string[]): Promise<void> {
  const hasAuthor = await runGit(context, folder, ["var", "GIT_COMMITTER_IDENT"]).then(Boolean, () => false);
  await runGit(context, folder, ["add", "--force", "--", ...files]);
  await runGit(context, folder, ["commit", "--message=Start the store"], hasAuthor ? [] : STAND_IN_AUTHOR);
}
