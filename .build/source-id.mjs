import { createHash } from "node:crypto";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("..", import.meta.url));

export function digestOf(paths) {
  const hash = createHash("sha256");
  const add = (path) => {
    if (!statSync(join(ROOT, path)).isDirectory())
      hash.update(`${path}\0`).update(readFileSync(join(ROOT, path)));
    else for (const name of readdirSync(join(ROOT, path)).sort()) add(`${path}/${name}`);
  };
  paths.forEach(add);
  return hash.digest("hex").slice(0, 16);
}

/** Changes with anything that goes into the built program. */
export function sourceId() {
  return digestOf(["package.json", "package-lock.json", ".build", "src", "store-schema/starter"]);
}
