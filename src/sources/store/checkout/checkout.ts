import { readdirSync, rmSync } from "node:fs";
import { basename, join } from "node:path";
import type { Context } from "../../../context/context.js";
import { ClydeError } from "../../../system/error.js";
import { listFolder, unlessMissing } from "../../../system/files.js";
import { runGit } from "../git/git.js";
import { signersOf } from "../signers.js";
import { type StoreEntry, storeFolder } from "../store-list.js";
import { fetchCommit } from "./fetch-commit.js";
import {
  dropDuplicates,
  inTheWayOf,
  type LocalWork,
  listPaths,
  readLocalWork,
  savedFolder,
  setAside,
} from "./local-work.js";
import { fetchRegistryFile } from "./registry-checkout.js";
import { verifyCommit } from "./signature.js";
import { readState, writeState } from "./state.js";

/** A step from one commit to another, which has been checked and can be made. */
export interface Move {
  from: string;
  to: string;
  /** The paths that it changes. */
  paths: string[];
  apply(): Promise<void>;
}

/** A git store's files. They change in place, so what was parsed of the others stays good. Needs the home's mutex. */
export class Checkout {
  private readonly folder: string;

  constructor(
    private readonly context: Context,
    private readonly entry: StoreEntry,
  ) {
    this.folder = storeFolder(context, entry);
  }

  /** Clears up after a killed run, and finishes its move. */
  async recover(): Promise<void> {
    this.removeGitLocks();
    const { moving } = readState(this.folder);
    if (!moving) return;
    const stopped = await readLocalWork(this.context, this.folder);
    // Git changes HEAD last. Once that has moved, whether by us or by the user, the files are whole.
    if (stopped.head !== moving.from) return writeState(this.folder, { commit: moving.to });
    await this.git("reset", "--mixed", moving.from);
    const work = await readLocalWork(this.context, this.folder);
    const paths = await this.pathsBetween(moving.from, moving.to);
    await this.move(work, moving.to, inTheWayOf(paths, [...work.files, ...work.ignored]));
    this.context.report({
      type: "notice",
      message: `An interrupted update of the ${this.entry.name} store was completed`,
    });
  }

  /** Fetches, and checks the signature and the user's work. With `reset`, the move sets that work aside. */
  async prepareMove(reset = false): Promise<Move> {
    const { context, folder } = this;
    const signers = signersOf(context, this.entry);
    await this.recover();
    const work = await readLocalWork(context, folder);
    const { commit: base = work.commits === 0 ? work.head : undefined } = readState(folder);
    // Noted before the fetch, which may move the only branch of the origin that leads to it.
    if (work.commits === 0 && readState(folder).commit !== work.head)
      writeState(folder, { commit: work.head });
    const to = await fetchCommit(context, folder, this.entry);
    if (signers.length > 0) {
      const hint = `the store stays at ${work.head.slice(0, 7)}; ask its maintainer, or correct the store's signers`;
      await verifyCommit(context, folder, to, signers, hint);
    }

    const from = work.head;
    if (to !== from) await fetchRegistryFile(context, folder, this.entry.url, to);
    if (!reset && (to === from || (to === base && work.commits > 0))) {
      this.tellOfKept(to === from ? { ...work, commits: 0 } : work);
      const apply = async (): Promise<void> => (to === base ? undefined : writeState(folder, { commit: to }));
      return { from, to: from, paths: [], apply };
    }
    const paths = await this.pathsBetween(from, to);
    const blocking = inTheWayOf(paths, [...work.files, ...work.ignored]);
    if (reset) {
      const leaving = [...new Set([...work.files, ...blocking])];
      return { from, to, paths: [...paths, ...leaving], apply: () => this.reset(work, to, leaving) };
    }
    if (work.commits > 0 || blocking.length > 0) {
      const what = work.commits > 0 ? "your commits" : `your changes to ${listPaths(blocking)}`;
      throw new ClydeError("conflict", `that would discard ${what} in ${folder}`, {
        hint: `\`clyde update --reset ${this.entry.name}\` sets your work aside, and says where`,
      });
    }
    this.tellOfKept(work);
    return { from, to, paths, apply: () => this.move(work, to, []) };
  }

  private async reset(work: LocalWork, to: string, leaving: readonly string[]): Promise<void> {
    if (work.commits > 0) {
      const branch = `saved/${basename(savedFolder(this.context, "work"))}`;
      await this.git("branch", branch, work.head);
      this.warn(`your commits are kept on the branch ${branch} of ${this.folder}`);
    }
    await this.move(work, to, leaving, ["--force"]);
  }

  private async move(
    work: LocalWork,
    to: string,
    leaving: readonly string[],
    options: string[] = [],
  ): Promise<void> {
    const saved = savedFolder(this.context, this.entry.name);
    const { commit } = readState(this.folder);
    writeState(this.folder, { commit, moving: { from: work.head, to } });
    let kept = setAside(this.folder, leaving, saved);
    try {
      // Staying on the branch keeps `git pull` working there.
      await this.git("checkout", ...options, ...(work.branch ? ["-B", work.branch] : ["--detach"]), to, "--");
      writeState(this.folder, { commit: to });
      kept = dropDuplicates(this.folder, kept, saved);
    } finally {
      if (kept.length > 0) this.warn(`your copy of ${listPaths(kept)} is kept in ${saved}`);
    }
  }

  private async pathsBetween(from: string, to: string): Promise<string[]> {
    const listing = await this.git("diff-tree", "-r", "-z", "--name-only", "--no-renames", from, to, "--");
    return listing.split("\0").filter(Boolean);
  }

  /** We hold the home's mutex, so these are what a killed git left. */
  private removeGitLocks(): void {
    const git = join(this.folder, ".git");
    const refs =
      unlessMissing(() => readdirSync(join(git, "refs"), { recursive: true, encoding: "utf8" })) ?? [];
    for (const path of [...listFolder(git), ...refs.map((ref) => join("refs", ref))]) {
      if (path.endsWith(".lock")) rmSync(join(git, path), { force: true });
    }
  }

  private tellOfKept({ files, commits }: LocalWork): void {
    const kept = [commits > 0 && "commits", files.length > 0 && `changes to ${listPaths(files)}`].filter(
      Boolean,
    );
    if (kept.length > 0) this.warn(`the ${this.entry.name} store keeps your ${kept.join(", and your ")}`);
  }

  private warn(message: string): void {
    this.context.report({ type: "warning", message });
  }

  private git(...args: string[]): Promise<string> {
    return runGit(this.context, this.folder, args);
  }
}
