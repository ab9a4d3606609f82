import type { EntryVisitor } from "../../archive/visitor.js";
import { INFERENCE_VERSION } from "../../package/infer/version.js";
import type { Resolution } from "../../package/resolution.js";
import { ClydeError } from "../../system/error.js";

type ReadAsset = (visit: EntryVisitor) => Promise<void>;

export interface AssetRule extends Pick<Resolution, "strip" | "files" | "extraFiles" | "extraContent"> {
  /** Gives the entries to stage. */
  read: ReadAsset;
}

/** How the asset's files are mapped: as the package says, or as its content suggests. */
export async function assetRuleOf(resolution: Resolution, read: ReadAsset): Promise<AssetRule> {
  if (!resolution.infer) return { ...resolution, read };
  if (resolution.infer > INFERENCE_VERSION) {
    throw new ClydeError("newer-format", "its files are mapped by the rules of a newer clyde", {
      hint: "update clyde",
    });
  }
  const { listEntries } = await import("../../archive/list-entries.js");
  // A registry names the commands, and leaves only the rest to be inferred.
  const infer =
    Object.keys(resolution.files).length > 0
      ? (await import("../../package/infer/declared-mapping.js")).completeMapping
      : (await import("../../package/infer/infer-mapping.js")).inferMappingOf;
  const mapping = infer(await listEntries(read), resolution);
  return { ...mapping, read: withExecutables(read, new Set(mapping.programs)) };
}

/** Many a zip has no modes, and outside `bin` nothing else would make its programs executable. */
function withExecutables(read: ReadAsset, positions: ReadonlySet<number>): ReadAsset {
  return (visit) => {
    let position = 0;
    return read((entry) =>
      visit(positions.has(position++) && entry.kind === "file" ? { ...entry, mode: 0o755 } : entry),
    );
  };
}
