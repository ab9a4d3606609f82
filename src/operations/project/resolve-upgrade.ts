import type { Context } from "../../context/context.js";
import type { Database } from "../../prefix/database.js";
import { conditionsOf, standing } from "../../resolve/question.js";
import { resolveClaims, type Solution } from "../../resolve/resolve.js";
import { ManifestStores } from "../manifest/steps/manifest-stores.js";
import { requireProject } from "./project-context.js";
import { storesContextOf } from "./project-stores.js";

/** Where the nearest project's packages would go if they moved, by its own stores and the user's. */
export async function resolveUpgrade(
  context: Context,
  { packages, claims }: Database,
  move: ReadonlySet<string>,
): Promise<Solution> {
  const manifest = await requireProject(context);
  const stores = new ManifestStores(storesContextOf(context, manifest), manifest, context);
  return resolveClaims({
    ...conditionsOf(context),
    ...{
      claims: standing(claims, packages, move),
      fallback: standing(claims, packages),
      keep: packages,
      move,
    },
    sources: stores.source({ installed: packages }, "show"),
  }).finally(() => stores.close());
}
