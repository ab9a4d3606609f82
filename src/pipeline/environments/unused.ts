import { basename, join } from "node:path";
import type { HomeLayout } from "../../context/home-layout.js";
import {
  ENVIRONMENT_SEAL,
  environmentAt,
  RELEASES_FOLDER,
  releaseFolder,
  sealOf,
} from "../../environment/environment.js";
import { knownProjects } from "../../environment/known-projects.js";
import { listFolder } from "../../system/files.js";
import { readVersioned } from "../../system/versioned-json.js";

/** The environments, releases, stores and records that no project that still exists is using. */
export function unusedFolders(home: HomeLayout): string[] {
  const projects = knownProjects(home);
  const environments = projects.flatMap(({ inUse }) => inUse.map(({ environment }) => environment));
  const releases = environments.flatMap(
    (id) => readVersioned(sealOf(environmentAt(home, id).root), ENVIRONMENT_SEAL)?.releases ?? [],
  );
  const stores = projects.flatMap((project) => (project.stores ? basename(project.stores) : []));
  return [
    ...listFolder(home.environments)
      .filter((id) => /^[0-9a-f]{32}$/.test(id) && !environments.includes(id))
      .map((id) => environmentAt(home, id).root),
    ...listFolder(join(home.environments, RELEASES_FOLDER))
      .filter((id) => !releases.includes(id))
      .map((id) => releaseFolder(home, id)),
    ...listFolder(home.projectStores)
      .filter((id) => !stores.includes(id))
      .map((id) => join(home.projectStores, id)),
    ...projects.filter(({ inUse }) => inUse.length === 0).map(({ folder }) => folder),
  ];
}
