/** What every archive reader yields. `path` is as the archive wrote it, unchecked. */
export type ArchiveEntry =
  /** `lone` marks an asset that is one file, not an archive. */
  | { kind: "file"; path: string; mode: number; modified?: Date | undefined; lone?: boolean }
  | { kind: "folder"; path: string }
  /** `rooted` marks an absolute target that means the archive's own root, as in a .deb. */
  | { kind: "symlink"; path: string; target: string; rooted?: boolean }
  /** `target` is the path of an earlier entry. */
  | { kind: "hardlink"; path: string; target: string };
