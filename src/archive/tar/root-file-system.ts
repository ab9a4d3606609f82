import type { EntryVisitor } from "../visitor.js";

const ALPINE_FIRST_ENTRY = /^\.(SIGN\.[^/]+|PKGINFO)$/;
const ALPINE_CONTROL_FILE =
  /^\.(SIGN\.[^/]+|PKGINFO|(pre|post)-(install|upgrade|deinstall)|trigger|dummy|melange\.yaml)$/;

/** For an archive that is meant to be unpacked at "/": its absolute links mean its own root. */
export function asRootFileSystem(visit: EntryVisitor): EntryVisitor {
  return (entry) =>
    visit(entry.kind === "symlink" && entry.target.startsWith("/") ? { ...entry, rooted: true } : entry);
}

/**
 * An Alpine package reads as one tar.gz: signatures, control files, then a root file system. If the first
 * entry shows that this is one, only the last part is visited. Any other tar is visited as it is.
 */
export function asAlpinePackage(visit: EntryVisitor): EntryVisitor {
  const visitData = asRootFileSystem(visit);
  let isAlpine: boolean | undefined;
  return (entry) => {
    isAlpine ??= ALPINE_FIRST_ENTRY.test(entry.path);
    if (!isAlpine) return visit(entry);
    return ALPINE_CONTROL_FILE.test(entry.path) ? undefined : visitData(entry);
  };
}
