// Installs the dependencies and builds, each only if needed. It runs before any dependency exists.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { digestOf, ROOT, sourceId } from "./source-id.mjs";

const read = (path) => (existsSync(path) ? readFileSync(path, "utf8") : undefined);

function run(command, args, options) {
  // Its output goes to stderr, so that stdout holds only clyde's result.
  const { status } = spawnSync(command, args, { cwd: ROOT, stdio: ["ignore", 2, 2], ...options });
  if (status !== 0) process.exit(status ?? 1);
}

const stamp = join(ROOT, "node_modules", ".installed-from");
const lock = digestOf(["package-lock.json"]);
if (read(stamp) !== lock) {
  run("npm ci --include=dev --ignore-scripts --no-audit --no-fund", [], { shell: true });
  writeFileSync(stamp, lock);
}
if (read(join(ROOT, "dist", "build-id")) !== sourceId())
  run(process.execPath, [join(ROOT, ".build", "build.mjs")]);
