import type { EntryVisitor } from "./visitor.js";

const METADATA = /(^|\/)(__MACOSX(\/|$)|\._[^/]*$)/;

/** macOS packs a file's attributes as `._NAME`, and in a zip puts those under `__MACOSX`. */
export function withoutMacMetadata(visit: EntryVisitor): EntryVisitor {
  return (entry) => {
    const isAsset = entry.kind === "file" && entry.lone;
    return !isAsset && METADATA.test(entry.path) ? undefined : visit(entry);
  };
}
