import { isAbsolute } from "node:path";
import type { Context } from "../context/context.js";
import { readManifest } from "../manifest/find-manifest.js";
import { appliesTo, type Manifest } from "../manifest/manifest.js";
import type { Database } from "../prefix/database.js";
import { ClydeError } from "../system/error.js";
import { meets } from "./dependencies.js";
import type { Plan } from "./plan.js";

/** Two manifests may share a home, but one must not move a package out of the other's requirement. */
export async function refuseClashWithOtherManifests(
  context: Context,
  manifest: Manifest,
  database: Database,
  plan: Plan,
): Promise<void> {
  for (const { name, version, intent } of plan.wanted.values()) {
    if (database.packages.get(name)?.version === version) continue;
    for (const file of intent.manifests.filter((other) => other !== manifest.file && isAbsolute(other))) {
      const other = await readManifest(context, file).catch(() => undefined);
      const entry = other?.entries.find(
        (entry) =>
          entry.locator.kind === "store" &&
          entry.locator.name === name &&
          appliesTo(entry, context.host.platform) &&
          !meets(version, entry.requirement),
      );
      if (!entry) continue;
      const message = `${manifest.foundAt} needs ${name} ${version}, and ${file}:${entry.line} asks for ${entry.requirement} in the same home`;
      throw new ClydeError("dependency", message, {
        hint: "loosen one of them, or give one manifest its own `home: .clyde`",
      });
    }
  }
}
