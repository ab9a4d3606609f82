import { readFileSync } from "node:fs";
import { join } from "node:path";
import { GitStore } from "./git-store.js";
import { emptyHome } from "./home.js";

/** A new user with no clyde home, a store of these packages, and helpers for a manifest in the working folder. */
export async function projectWith(...packages) {
  const home = await emptyHome();
  return withProject(home, new GitStore(home.server).publish(...packages));
}

/** A second machine, with a copy of the first one's manifest and lock. */
export async function anotherMachine(first) {
  const home = withProject(await emptyHome({ server: first.server }), first.store);
  for (const name of ["clyde.config.yaml", "clyde.lock"]) home.write(name, first.read(name));
  return home;
}

function withProject(home, store) {
  return Object.assign(home, {
    store,
    path: (path) => join(home.userHome, path),
    read: (path) => readFileSync(home.path(path), "utf8"),
    /** Writes the manifest, with the store as `main`. */
    declare: (text, file = "clyde.config.yaml") =>
      home.write(file, `stores:\n  main: ${store.folder}\n${text}\n`),
    /** Name to the locked versions. */
    locked: () =>
      Object.fromEntries(
        Object.entries(JSON.parse(home.read("clyde.lock")).packages).map(([name, { releases }]) => [
          name,
          releases.map(({ version }) => version).join(" "),
        ]),
      ),
  });
}

/** Options for a command that must do without git. */
export const WITHOUT_GIT = { env: { PATH: "" } };
