import type { Context } from "../../context/context.js";
import { lockedVersions, lockfilePathOf } from "../../manifest/lockfile/lockfile.js";
import { readLockfile } from "../../manifest/lockfile/read-write.js";
import type { Manifest } from "../../manifest/manifest.js";
import { BY_HAND, manifestOf } from "../../package/claim.js";
import { ANY_VERSION } from "../../package/version/requirement.js";
import { readDatabase } from "../../prefix/database.js";
import { withoutOrphans } from "../../resolve/dependencies.js";

/** Another manifest, or the user, may have moved a package in a shared home. */
export async function warnOfMovedTools(context: Context, manifest: Manifest): Promise<void> {
  const lock = await readLockfile(context, lockfilePathOf(manifest));
  const { packages, claims } = readDatabase(context.home);
  const ungrouped = manifest.entries.flatMap(({ locator, group }) =>
    locator.kind === "store" && !group
      ? { claimant: BY_HAND, name: locator.name, requirement: ANY_VERSION }
      : [],
  );
  const own = [...ungrouped, ...claims.filter((claim) => manifestOf(claim) === manifest.file)];
  for (const { name, version } of withoutOrphans(packages, own).values()) {
    const locked = lock?.get(name);
    if (!locked || lockedVersions(locked).includes(version)) continue;
    const message = `${name} is at ${version}, and ${manifest.foundAt} has locked ${lockedVersions(locked)[0]}; run \`clyde sync\``;
    context.report({ type: "warning", message });
  }
}
