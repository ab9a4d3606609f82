// npm runs this before it packs the project, and so when it installs from a git URL.
import { existsSync, mkdirSync, realpathSync, unlinkSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { digestOf, ROOT } from "./source-id.mjs";

/**
 * To prepare a git URL, npm runs `npm install` in a temporary clone, and lets `--global` leak into it. That
 * puts a link to the clone where the package is about to be unpacked, and the package vanishes with the clone.
 */
function undoLeakedLink({
  npm_config_global_prefix: prefix,
  npm_package_name: name,
  _PACOTE_NO_PREPARE_: inner,
}) {
  if (!prefix || inner || !basename(ROOT).startsWith("git-clone")) return;
  const folder = join(prefix, process.platform === "win32" ? "" : "lib", "node_modules", name);
  if (!existsSync(folder) || realpathSync(folder) !== realpathSync(ROOT)) return;
  unlinkSync(folder);
  mkdirSync(folder);
}

undoLeakedLink(process.env);
// A plain `npm ci` has just done what ensure.mjs would otherwise do again.
if (process.env.npm_command === "ci" && existsSync(join(ROOT, "node_modules", "esbuild")))
  writeFileSync(join(ROOT, "node_modules", ".installed-from"), digestOf(["package-lock.json"]));
// The build's own `npm ci` must be a real, local one, whatever the outer npm was asked for.
Object.assign(process.env, {
  npm_config_global: "false",
  npm_config_location: "project",
  npm_config_dry_run: "false",
});
await import("./ensure.mjs");
