import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { stringify } from "yaml";
import { ROOT } from "../../.build/source-id.mjs";

/** Kept between runs, and served by the server. */
export const ASSETS = join(ROOT, ".cache", "bench");
mkdirSync(ASSETS, { recursive: true });

const SCRATCH = mkdtempSync(join(tmpdir(), "clyde-bench-"));
process.on("exit", () => remove(SCRATCH));

export const scratch = () => mkdtempSync(join(SCRATCH, "x"));
export const remove = (path) => rmSync(path, { recursive: true, force: true });
export const run = (command, args, cwd) => execFileSync(command, args, { cwd, encoding: "utf8" }).trim();
export const sha256Of = (asset) =>
  run("openssl", ["dgst", "-sha256", "-r", join(ASSETS, asset)]).slice(0, 64);

export function write(path, text) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}

/** How to start clyde as a user whose home folder, and working folder, is `home`. */
export function clyde(home, args, env = {}) {
  return {
    command: process.execPath,
    args: [join(ROOT, "dist", "clyde.cjs"), ...args],
    cwd: home,
    env: { PATH: process.env.PATH, HOME: home, CLYDE_HOME: join(home, "clyde"), ...env },
  };
}

/** A user with no clyde home, and a manifest of these `{name, url, sha256}`, each installed whole. */
export function userWanting(tools) {
  const home = scratch();
  for (const { name, url, sha256, releases = { "1.0.0": { any: { url, sha256 } } } } of tools) {
    const installs = { "0.0.0": { any: { strip: 1, files: { ".": `opt/${name}` } } } };
    write(
      join(home, "store", `${name}.yaml`),
      stringify({ name, releases, installs }, { aliasDuplicateObjects: false }),
    );
  }
  write(
    join(home, "clyde.config.yaml"),
    stringify({ stores: { bench: join(home, "store") }, packages: tools.map(({ name }) => name) }),
  );
  return home;
}

/** A tarball of small files, a hundred to a folder. Gives its name among the assets. */
export function smallFilesAsset(count) {
  const name = `files-${count}.tar.gz`;
  if (existsSync(join(ASSETS, name))) return name;
  const folder = scratch();
  for (let index = 0; index < count; index++) {
    write(join(folder, "top", `d${Math.floor(index / 100)}`, `f${index}.txt`), `file ${index}\n`.repeat(50));
  }
  run("tar", ["czf", join(ASSETS, name), "top"], folder);
  return name;
}
