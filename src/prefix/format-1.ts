import type { Claim } from "../package/claim.js";
import { ANY_VERSION } from "../package/version/requirement.js";
import type { Installed, StoredDatabase } from "./database.js";

/** Format 1 kept one requirement for a package, which the last command had set. */
export interface Format1Database {
  transaction: number;
  packages: (Installed & { intent: { requirement: string; manual: boolean; manifests: string[] } })[];
}

/** Done in memory at each read, so the file changes only with a commit. `currentClaims` settles what is `shared`. */
export function fromFormat1({ transaction, packages }: Format1Database): StoredDatabase {
  const claims = packages.flatMap(({ name, origin, intent: { requirement, manual, manifests } }) => {
    const isListed = manifests.length > 0;
    const own: Claim = {
      ...{ claimant: { by: "user", pinOnly: !manual }, name, requirement },
      ...(manual && !isListed && origin.kind !== "store" && { source: origin }),
      ...(isListed && requirement !== ANY_VERSION && { shared: true }),
    };
    return [
      ...(manual || requirement !== ANY_VERSION ? [own] : []),
      ...manifests.map(
        (file): Claim => ({ claimant: { by: "manifest", file }, name, requirement, source: origin }),
      ),
    ];
  });
  return { transaction, packages: packages.map(({ intent: _, ...installed }) => installed), claims };
}
