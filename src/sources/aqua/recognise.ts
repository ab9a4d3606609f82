import { closeSync, existsSync, openSync, readSync } from "node:fs";
import { join } from "node:path";
import { fileStamp } from "../../system/derived-file.js";

export const REGISTRY_FILE = "registry.yaml";
/** The name under which a new home gets the public registry. */
export const AQUA_STORE = "aqua";

const HEAD_SIZE = 32_768;

/** A store of package files may have a package named `registry`, so the file's name is not enough. */
export function isRegistry(folder: string): boolean {
  const file = join(folder, REGISTRY_FILE);
  if (!fileStamp(file) || existsSync(join(folder, "packages"))) return false;
  const descriptor = openSync(file, "r");
  try {
    const head = Buffer.allocUnsafe(HEAD_SIZE);
    const text = head.toString("utf8", 0, readSync(descriptor, head)).replace(/^\ufeff|\ufffd|\0/g, "");
    return /^(\{\s*)?["']?packages["']?[ \t]*:/m.test(text);
  } finally {
    closeSync(descriptor);
  }
}
