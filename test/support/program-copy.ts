import {
  appendFileSync,
  chmodSync,
  copyFileSync,
  readdirSync,
  readFileSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { STANDALONE } from "./home.js";
import { PROJECT_ROOT, scratchFolder } from "./scratch.js";

const NOBODY = 65534;

/** Options for `home.clyde` in a test of permissions. Root may write anywhere, so it runs clyde as another user. */
export function ordinaryUser() {
  return process.getuid() === 0 ? { words: programForAnyUser(), uid: NOBODY, gid: NOBODY } : {};
}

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

/** The words that start clyde for another user, who may be shut out of the checkout, and of root's own Node. */
export function programForAnyUser() {
  const { folder, words } = copyOfProgram();
  if (STANDALONE || othersCanReach(process.execPath)) return words;
  copyFileSync(process.execPath, join(folder, "node"));
  return words.with(0, join(folder, "node"));
}

function othersCanReach(path) {
  return (statSync(path).mode & 0o001) !== 0 && (dirname(path) === path || othersCanReach(dirname(path)));
}
