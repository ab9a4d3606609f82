import { execSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { scratchFolder } from "./scratch.js";

/** npm fetches the real tarball, with the user's settings, and the home's loopback registry passes it on. */
export function mirrorFromNpm(home, name, version) {
  const cwd = scratchFolder();
  const file = execSync(`npm pack --loglevel=error ${name}@${version}`, { cwd, encoding: "utf8" }).trim();
  const path = `/registry/${name}/-/${name.split("/").at(-1)}-${version}.tgz`;
  home.server.serve(path, readFileSync(join(cwd, file)));
}
