import { pkg, script } from "./package-builder.js";

/** Two releases between which a commit takes every kind of step: files and folders come, go and swap places. */
export function reshapingPackage() {
  return pkg("tool")
    .release("1.0.0", {
      entries: {
        "bin/tool": script("1.0.0"),
        "lib/gone/old": "old",
        "lib/a": "file",
        "lib/b/inner": "folder",
        "lib/link": { symlink: "a" },
      },
    })
    .release("2.0.0", {
      entries: {
        "bin/tool": script("2.0.0"),
        "opt/new/new": "new",
        "lib/a/inner": "folder",
        "lib/b": "file",
        "lib/link": { symlink: "b" },
      },
    });
}
