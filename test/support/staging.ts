import { mkdirSync, renameSync } from "node:fs";
import { join } from "node:path";
import { stagePackage } from "../../src/prefix/stage/stage-package.js";
import { StagingArea } from "../../src/prefix/stage/staging-area.js";
import { testContext } from "./context.js";
import { scratchFolder, writeFile } from "./scratch.js";
import { snapshotOf } from "./snapshot.js";

/** Stages an asset and moves the files into a new folder, which it gives. `rule` overrides the resolution. */
export async function unpackedFolder(body, { name = "asset", symlinks = true, settings, ...rule } = {}) {
  const scratch = scratchFolder();
  const area = Object.assign(new StagingArea(join(scratch, "work")), { symlinks });
  const resolution = {
    name: "tool",
    platform: "x86_64-linux",
    asset: { url: `https://example.com/${name}` },
    strip: 0,
    files: { ".": "" },
    extraFiles: {},
    extraContent: [],
    ...rule,
  };
  try {
    const file = writeFile(join(scratch, "asset"), body);
    const { folders, files } = await stagePackage(await testContext({ settings }), area, resolution, file);
    const root = join(scratch, "prefix");
    for (const folder of ["", ...folders]) mkdirSync(join(root, folder));
    for (const { record, staged } of files) renameSync(staged, join(root, record.path));
    return root;
  } finally {
    area.close();
  }
}

/** What an asset installs, as `snapshotOf` gives it. */
export async function unpacked(body, options) {
  return snapshotOf(await unpackedFolder(body, options));
}

/** The same, without the folders. */
export async function unpackedFiles(body, options) {
  return Object.fromEntries(
    Object.entries(await unpacked(body, options)).filter(([, value]) => value !== "folder"),
  );
}
