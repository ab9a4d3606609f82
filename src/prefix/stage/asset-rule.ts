import type { EntryVisitor } from "../../archive/visitor.js";
import type { InstallRule } from "../../package/definition.js";
import type { Resolution } from "../../package/resolution.js";

/** How the asset's files are mapped. */
export async function assetRuleOf(
  resolution: Resolution,
  _read: (visit: EntryVisitor) => Promise<void>,
): Promise<Pick<InstallRule, "strip" | "files">> {
  return resolution;
}
