import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { scratchFolder, writeFile } from "./scratch.js";

const IDENTITY = { NAME: "test", EMAIL: "test@example.com" };

/** Runs git with none of the machine's own configuration, in a folder or in `{folder, env}`. */
export function git(place, ...args) {
  const { folder, env: extra } = typeof place === "string" ? { folder: place } : place;
  const identity = ["AUTHOR", "COMMITTER"].flatMap((role) =>
    Object.entries(IDENTITY).map(([key, value]) => [`GIT_${role}_${key}`, value]),
  );
  const env = {
    PATH: process.env.PATH,
    HOME: folder,
    GIT_CONFIG_NOSYSTEM: "1",
    ...Object.fromEntries(identity),
    ...extra,
  };
  return execFileSync("git", args, { cwd: folder, env, encoding: "utf8", stdio: "pipe" }).trim();
}

/** A store as its maintainer has it: a local git repository, with assets on a loopback server. */
export class GitStore {
  folder = scratchFolder();
  #packages = new Map();

  constructor(server) {
    this.server = server;
    git(this.folder, "init", "--initial-branch=main");
  }

  /** Adds packages, keeping the releases published earlier, and commits. */
  publish(...packages) {
    for (const builder of packages) {
      const { name, extraFiles } = builder;
      builder.releases = new Map([...(this.#packages.get(name)?.releases ?? []), ...builder.releases]);
      this.#packages.set(name, builder);
      const file = Object.keys(extraFiles).length > 0 ? `${name}/index.yaml` : `${name}.yaml`;
      writeFile(join(this.folder, "packages", file), builder.toYaml(this.server));
      for (const [path, { content, mode }] of Object.entries(extraFiles)) {
        writeFile(join(this.folder, "packages", name, "extra_files", path), content, mode);
      }
    }
    return this.commit();
  }

  commit() {
    git(this.folder, "add", "--all");
    git(this.folder, "commit", "--allow-empty", "--message=Publish");
    return this;
  }
}
