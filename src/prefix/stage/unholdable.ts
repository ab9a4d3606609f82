import { lstatSync, mkdirSync, writeFileSync } from "node:fs";
import { baseNameOf } from "../../package/mapping/relative-path.js";
import { systemCode } from "../../system/error.js";
import { listFolder, removeTree } from "../../system/files.js";

// Limits differ from one file system to the next: 255 bytes, 143 on eCryptfs, 255 characters on APFS, no colon
// on exFAT. So the file system is asked, but only about what some file system refuses.

const HELD_EVERYWHERE = /^[\w.,+=@~#%&()[\]{}$!' -]{1,120}(?<![. ])$/;
const SHORT_PATH = 150;
/** A file may later move to a folder of the home with a longer path, such as `saved/ID.undone-TIME`. */
const MARGIN = "m".repeat(64);
const BAD_NAME = ["EINVAL", "EILSEQ", "ENOENT", "EPERM"];

/** Judges the whole length and the last name; the folders above have their own turn. */
export function whyUnholdable(path: string, freePath: () => string): string | undefined {
  const name = baseNameOf(path);
  if (path.length <= SHORT_PATH && HELD_EVERYWHERE.test(name)) return undefined;
  const folder = freePath();
  if (failureOf(() => lstatSync(`${folder}/${MARGIN}/${path}`)) === "ENAMETOOLONG") return "it is too long";
  if (HELD_EVERYWHERE.test(name)) return undefined;
  mkdirSync(folder);
  try {
    writeFileSync(`${folder}/${name}`, "");
    const [kept = ""] = listFolder(folder);
    return kept.normalize() === name.normalize() ? undefined : `it would change the name to "${kept}"`;
  } catch (error) {
    if (systemCode(error) === "ENAMETOOLONG") return `a name of ${Buffer.byteLength(name)} bytes is too long`;
    if (BAD_NAME.includes(systemCode(error) ?? "")) return "it does not allow that name";
    throw error;
  } finally {
    removeTree(folder);
  }
}

function failureOf(operation: () => unknown): string | undefined {
  try {
    operation();
    return undefined;
  } catch (error) {
    return systemCode(error);
  }
}
