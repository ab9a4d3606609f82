import { createHash } from "node:crypto";
import * as fs from "node:fs";
import { sep } from "node:path";
import type { ContentSink } from "../../archive/visitor.js";
import { ClydeError } from "../../system/error.js";
import { writeFully } from "../../system/files.js";
import { allowsSymlinks, copyEntry, linkOrCopy } from "../../system/move-file.js";
import { whyUnholdable } from "./unholdable.js";

export interface StagedContent {
  staged: string;
  sha256: string;
  size: number;
  mode: number;
}

/** Files on their way into the prefix. They are numbered, not named, so nothing in an archive steers a write. */
export class StagingArea {
  readonly symlinks: boolean;
  private count = 0;
  private readonly open = new Set<number>();

  constructor(
    private readonly folder: string,
    private readonly namePrefix = "",
    symlinks?: boolean,
  ) {
    fs.mkdirSync(folder, { recursive: true });
    this.symlinks = symlinks ?? allowsSymlinks(folder);
  }

  /** The arguments for an area in the same folder, on another thread, whose names cannot clash with these. */
  share(): ConstructorParameters<typeof StagingArea> {
    return [this.folder, `${this.namePrefix}${this.count++}-`, this.symlinks];
  }

  nextPath(): string {
    return `${this.folder}${sep}${this.namePrefix}${this.count++}`;
  }

  /** Writes and hashes in one pass. */
  write(mode: number, modified: Date | undefined, done: (content: StagedContent) => void): ContentSink {
    const staged = this.nextPath();
    const descriptor = fs.openSync(staged, "wx", 0o600);
    const hash = createHash("sha256");
    let size = 0;
    this.open.add(descriptor);
    return {
      write: (chunk) => {
        hash.update(chunk);
        writeFully(descriptor, chunk);
        size += chunk.length;
      },
      end: () => {
        fs.fchmodSync(descriptor, mode);
        // Python, for one, rewrites its compiled files when a source's time differs from the archive's.
        if (modified && !Number.isNaN(modified.getTime())) fs.futimesSync(descriptor, modified, modified);
        this.open.delete(descriptor);
        fs.closeSync(descriptor);
        done({ staged, sha256: hash.digest("hex"), size, mode });
      },
    };
  }

  /** The same content again: a hard link if the mode is the same, else a copy. */
  duplicate(content: StagedContent, mode: number): StagedContent {
    const staged = this.nextPath();
    if (mode === content.mode) linkOrCopy(content.staged, staged);
    else {
      copyEntry(content.staged, staged);
      fs.chmodSync(staged, mode);
    }
    return { ...content, staged, mode };
  }

  /** Windows has one kind of link for folders and another for files, and here the target is not yet in reach. */
  symlink(target: string, toFolder = false): string {
    const staged = this.nextPath();
    fs.symlinkSync(target, staged, toFolder ? "dir" : "file");
    return staged;
  }

  /** Refuses a path that this file system could not hold, so that no commit stops at it halfway. */
  checkHolds(path: string): void {
    const reason = whyUnholdable(path, () => this.nextPath());
    if (reason === undefined) return;
    const shown = path.length > 200 ? `${path.slice(0, 200)}…` : path;
    throw new ClydeError("unsafe-path", `the file system cannot hold the path "${shown}": ${reason}`, {
      hint: "map that file to another name in the package file, or leave it out",
    });
  }

  /** Closes what a failed archive left open. */
  close(): void {
    for (const descriptor of this.open) fs.closeSync(descriptor);
    this.open.clear();
  }
}
