import { isAbsolute } from "node:path";
import type { Context } from "../context/context.js";
import { readManifest } from "../manifest/find-manifest.js";
import { appliesTo, entryKey, type Manifest, pathFrom } from "../manifest/manifest.js";
import { type Claim, claimsOn, manifestOf, requestedOf, withUserClaim } from "../package/claim.js";
import { isSameProject } from "../package/resolution.js";
import { ANY_VERSION, allOf } from "../package/version/requirement.js";
import type { Database } from "./database.js";
import { readHistory } from "./history.js";

/**
 * The database with each manifest's claims as its file has them now. One that is gone, or no longer lists a package,
 * limits nothing, and removes nothing until it is synced. `syncing` names a manifest that is about to say for itself.
 */
export async function withCurrentClaims(
  context: Context,
  database: Database,
  syncing?: string,
): Promise<Database> {
  const shared = database.claims.filter((claim) => claim.shared);
  let claims: Claim[] = [];
  for (const claim of database.claims) {
    const file = manifestOf(claim);
    const isStale =
      file !== undefined && isAbsolute(file) && (file !== syncing || claimsOn(shared, claim.name).length > 0);
    // One that cannot be read today keeps what it last said.
    claims.push(
      isStale
        ? await readManifest(context, file).then(
            // One that has become a project has no more say in the prefix.
            (manifest) => asListed(context, claim, manifest?.project ? undefined : manifest),
            () => claim,
          )
        : claim,
    );
  }
  for (const claim of shared) {
    const listed = claimsOn(claims, claim.name).filter(manifestOf);
    const isPin =
      wasSetByUser(context, claim) ?? !listed.some(({ requirement }) => requirement === claim.requirement);
    claims = withUserClaim(claims, {
      ...claim,
      requirement: isPin ? claim.requirement : ANY_VERSION,
      shared: undefined,
    });
  }
  return { ...database, claims };
}

function asListed({ host }: Context, claim: Claim, manifest: Manifest | undefined): Claim {
  const { name, source } = claim;
  const entries = (manifest?.entries ?? []).filter((entry) => {
    const { locator } = entry;
    if (!appliesTo(entry, host.platform)) return false;
    if (locator.kind === "store") return locator.name === name || claim.keys?.includes(entryKey(locator));
    if (locator.kind === "forge")
      return source !== undefined && isSameProject(source, locator.project) && (locator.as ?? name) === name;
    return (
      source?.kind === "file" && source.path === pathFrom(manifest as Manifest, locator.path, host.userHome)
    );
  });
  return { ...claim, requirement: allOf(entries), source: entries.length > 0 ? source : undefined };
}

/** By the command that last changed the requirement, if the history reaches that far. */
function wasSetByUser({ home }: Context, { name, requirement }: Claim): boolean | undefined {
  try {
    const { command = "" } =
      readHistory(home).findLast(({ before }) => requestedOf(before.claims, name) !== requirement) ?? {};
    return { pin: true, install: true, sync: false, add: false, drop: false }[command];
  } catch {
    // `history` and `doctor` report the damage.
    return undefined;
  }
}
