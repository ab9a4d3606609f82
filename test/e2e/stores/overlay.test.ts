import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { homeWith, STANDALONE } from "../../support/home.js";
import { pkg } from "../../support/package-builder.js";
import { writeFile } from "../../support/scratch.js";

/** As an overlay file system treats the folders of an earlier layer. */
const NO_FOLDER_RENAMES = `
  const fs = require("node:fs");
  const rename = fs.renameSync;
  fs.renameSync = (from, to) => {
    if (require("node:path").basename(from) !== "store") return rename(from, to);
    throw Object.assign(new Error("EXDEV: cross-device link"), { code: "EXDEV", syscall: "rename" });
  };`;

test.skipIf(STANDALONE).each([false, true])(
  "a store that cannot be renamed is removed; edited: %s",
  async (isEdited) => {
    const home = await homeWith(pkg("tool").release("1.0.0"));
    if (isEdited) writeFile(join(home.root, "store/notes"), "mine");
    const env = { NODE_OPTIONS: `--require ${JSON.stringify(home.write("overlay.cjs", NO_FOLDER_RENAMES))}` };

    const { stdout, stderr } = await home.ok("store", "remove", "main", { env });

    expect(existsSync(join(home.root, "store"))).toBe(false);
    const saved = /\S+[/\\]saved[/\\]\S+/.exec(stdout + stderr)?.[0];
    expect(saved && readFileSync(join(saved, "notes"), "utf8")).toBe(isEdited ? "mine" : undefined);
  },
);
