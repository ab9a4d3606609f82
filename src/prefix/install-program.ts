import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Context } from "../context/context.js";
import { quoteForSh } from "../shell/quote.js";
import { listFolder, removeTree, writeAtomically } from "../system/files.js";
import { BUILD_ID, programFolder } from "../system/program.js";

const COMMANDS = ["clyde", "clydetools"];

/** Copies the running program into the home, so that it outlives the clone it ran from. */
export function installProgram({ home }: Context): void {
  const folder = join(home.program, BUILD_ID);
  for (const name of listFolder(programFolder()).filter((name) => /\.(cjs|json)$/.test(name))) {
    if (!existsSync(join(folder, name)))
      writeAtomically(join(folder, name), readFileSync(join(programFolder(), name)));
  }
  for (const command of COMMANDS) {
    // The Node that runs now comes first, because a package may put an older one on PATH.
    const launcher = `#!/bin/sh\nnode=${quoteForSh(process.execPath)}\n[ -x "$node" ] || node=node\nexec "$node" ${quoteForSh(join(folder, `${command}.cjs`))} "$@"\n`;
    writeAtomically(join(home.prefix, "bin", command), launcher, { mode: 0o755 });
  }
  for (const name of listFolder(home.program)) if (name !== BUILD_ID) removeTree(join(home.program, name));
}
