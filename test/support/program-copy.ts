import { appendFileSync, chmodSync, copyFileSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { STANDALONE } from "./home.js";
import { PROJECT_ROOT, scratchFolder } from "./scratch.js";

/**
 * Copies the program under test to a folder that any user can read. With `release`, a digit, the copy passes
 * for another build. Gives the folder, and the words that start clyde from it.
 */
export function copyOfProgram(release) {
  const folder = scratchFolder();
  chmodSync(folder, 0o755);
  if (STANDALONE) {
    copyFileSync(join(STANDALONE, "clyde"), join(folder, "clyde"));
    if (release) appendFileSync(join(folder, "clyde"), release);
    return { folder, words: [join(folder, "clyde")] };
  }
  const dist = join(PROJECT_ROOT, "dist");
  const id = readFileSync(join(dist, "build-id"), "utf8");
  for (const name of readdirSync(dist).filter((name) => /\.(cjs|json)$/.test(name))) {
    const text = readFileSync(join(dist, name), "latin1");
    writeFileSync(
      join(folder, name),
      release ? text.replaceAll(id, release.repeat(id.length)) : text,
      "latin1",
    );
  }
  return { folder, words: [process.execPath, join(folder, "clyde.cjs")] };
}
