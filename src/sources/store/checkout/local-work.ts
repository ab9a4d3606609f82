import { mkdirSync, readFileSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Context } from "../../../context/context.js";
import { parentOf } from "../../../package/mapping/relative-path.js";
import { inspect, removeFolderIfEmpty } from "../../../system/files.js";
import { moveFile } from "../../../system/move-file.js";
import { runGit } from "../git/git.js";
import { readState } from "./state.js";

/** What the user has done in a checkout. */
export interface LocalWork {
  head: string;
  /** Absent when HEAD is detached. */
  branch: string | undefined;
  /** Edited, deleted and untracked paths. */
  files: string[];
  /** Paths that git ignores, and so would overwrite without a word. */
  ignored: string[];
  /** How many commits the origin does not have. */
  commits: number;
}

/** How many fields come before the path, in each kind of line that `git status` prints. */
const FIELDS_BEFORE_PATH: Readonly<Record<string, number>> = { "1": 8, u: 10, "?": 1, "!": 1 };

/** `tips` are the revisions whose commits count. */
export async function readLocalWork(
  context: Context,
  folder: string,
  tips: readonly string[] = ["HEAD"],
): Promise<LocalWork> {
  const status = ["--porcelain=v2", "-z", "--branch", "--no-renames", "--untracked-files=all", "--ignored"];
  const lines = (await runGit(context, folder, ["status", ...status])).split("\0");
  const header = (name: string): string | undefined =>
    lines.find((line) => line.startsWith(`# branch.${name} `))?.split(" ")[2];
  const paths = (kinds: RegExp): string[] =>
    lines
      .filter((line) => kinds.test(line))
      .map((line) => line.split(" ").slice(FIELDS_BEFORE_PATH[line.charAt(0)]).join(" ").replace(/\/$/, ""));
  const { commit } = readState(folder);
  const ownCommits = [...tips, "--not", "--remotes", ...(commit ? [commit] : [])];
  return {
    head: header("oid") ?? "",
    branch: header("head") === "(detached)" ? undefined : header("head"),
    files: [...new Set(paths(/^[1u?] /))],
    ignored: paths(/^! /),
    commits: Number(
      await runGit(context, folder, ["rev-list", "--count", "--ignore-missing", ...ownCommits, "--"]),
    ),
  };
}

/** The paths that are among `changed`, inside one of those, or in the place of a folder that one needs. */
export function inTheWayOf(changed: readonly string[], paths: readonly string[]): string[] {
  const files = new Set(changed);
  const folders = new Set(changed.flatMap(withParents));
  return paths.filter((path) => folders.has(path) || withParents(path).some((part) => files.has(part)));
}

export function listPaths(paths: readonly string[]): string {
  return paths.slice(0, 5).join(", ") + (paths.length > 5 ? ` and ${paths.length - 5} more` : "");
}

/** An unused place in the home for work that has to leave a store's checkout. */
export function savedFolder({ home }: Context, store: string): string {
  return join(home.saved, "stores", `${store}-${new Date().toISOString().replace(/[-:.]/g, "")}`);
}

/** Moves those of the paths that exist into `saved`, and gives them. */
export function setAside(folder: string, paths: readonly string[], saved: string): string[] {
  return paths.filter((path) => {
    // Behind a symlink is something that is not the checkout's.
    const reachable = withParents(parentOf(path)).every((part) => inspect(join(folder, part))?.isDirectory());
    if (!reachable || !inspect(join(folder, path))) return false;
    mkdirSync(dirname(join(saved, path)), { recursive: true });
    moveFile(join(folder, path), join(saved, path));
    return true;
  });
}

/** Deletes what was set aside but is in the checkout again, byte for byte. Gives the rest. */
export function dropDuplicates(folder: string, paths: readonly string[], saved: string): string[] {
  return paths.filter((path) => {
    const [copy, current] = [join(saved, path), join(folder, path)];
    const areFiles = inspect(copy)?.isFile() && inspect(current)?.isFile();
    if (!areFiles || !readFileSync(copy).equals(readFileSync(current))) return true;
    rmSync(copy);
    for (const part of [...withParents(parentOf(path)), ""]) removeFolderIfEmpty(join(saved, part));
    return false;
  });
}

/** The path, then each folder above it. */
function withParents(path: string): string[] {
  return path === "" ? [] : [path, ...withParents(parentOf(path))];
}
