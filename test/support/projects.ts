import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

/** A folder with a project's manifest, below the user's home folder, and ways to run clyde in it. */
export function addProject(home, name, text) {
  const folder = join(home.userHome, name);
  const files = ["clyde.config.yaml", "clyde.lock"].map((file) => join(folder, file));
  const project = {
    folder,
    declare: (lines) => home.write(join(name, "clyde.config.yaml"), `project: true\n${lines}\n`),
    clyde: (...args) => home.clyde(...args, { cwd: folder }),
    ok: (...args) => home.ok(...args, { cwd: folder }),
    /** What a line of sh prints under `clyde exec`. */
    exec: async (line) => (await project.ok("exec", "--", "sh", "-c", line)).stdout.trim(),
    /** Name to version, of the tools in force. */
    async tools() {
      const listed = JSON.parse((await project.ok("list", "--project", "--json")).stdout);
      return Object.fromEntries(listed.map(({ name, installed_version }) => [name, installed_version]));
    },
    /** The manifest and lock, as a branch would keep them. */
    save() {
      const texts = files.map((file) => readFileSync(file, "utf8"));
      return { texts, restore: () => files.map((file, index) => writeFileSync(file, texts[index])) };
    },
  };
  project.declare(text);
  return project;
}
