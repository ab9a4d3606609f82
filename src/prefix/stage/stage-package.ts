import { readArchive } from "../../archive/read-archive.js";
import { type ReadingContext, readOptionsFor } from "../../archive/read-options.js";
import type { EntryVisitor } from "../../archive/visitor.js";
import { compileMappings } from "../../package/mapping/mapping.js";
import { checkPortable } from "../../package/mapping/portable-path.js";
import { escapedAssetNameOf, type Variables, variablesFor } from "../../package/mapping/variables.js";
import { parsePlatform } from "../../package/platform/platform.js";
import type { Resolution } from "../../package/resolution.js";
import { ClydeError } from "../../system/error.js";
import { type AssetRule, assetRuleOf } from "./asset-rule.js";
import { type FileSource, type StagedFiles, stageSource } from "./stage-source.js";
import type { StagingArea } from "./staging-area.js";

export interface StagedPackage extends StagedFiles {
  resolution: Resolution;
}

/** Writes the files that a resolution selects, and nothing else, into the staging area. */
export async function stagePackage(
  context: ReadingContext,
  area: StagingArea,
  resolution: Resolution,
  assetFile: string | undefined,
): Promise<StagedPackage> {
  const platform = parsePlatform(resolution.platform);
  const url = namingUrlOf(resolution);
  const variables = variablesFor(resolution.name, platform, url);
  const read = assetFile === undefined ? undefined : readerOf(context, assetFile, resolution, variables);
  const rule = read && (await assetRuleOf(resolution, read));
  const sources = [
    ...(rule ? [assetSource(rule, variables)] : []),
    extraSource(rule ?? resolution, variables),
  ];
  const parts: StagedFiles[] = [];
  for (const source of sources) parts.push(await stageSource(context.settings, area, source));
  const files = parts.flatMap((part) => part.files);
  const folders = [...new Set(parts.flatMap((part) => part.folders))];
  const paths = new Set<string>();
  for (const path of [...folders, ...files.map(({ record }) => record.path)]) {
    checkPortable(path, platform);
    area.checkHolds(path);
    if (paths.has(path)) {
      throw new ClydeError("mapping", `both the archive and extra_files are mapped to "${path}"`, {
        hint: "give each its own destination",
      });
    }
    paths.add(path);
  }
  return { resolution, files, folders };
}

/** A URL that ends in the asset's name, which a forge's own may not. */
function namingUrlOf({ asset }: Resolution): string {
  return asset?.name ? encodeURIComponent(asset.name) : (asset?.url ?? "");
}

function readerOf(
  context: ReadingContext,
  file: string,
  resolution: Resolution,
  variables: Variables,
): FileSource["read"] {
  const options = readOptionsFor(context, namingUrlOf(resolution));
  // A package file for the Rust Clyde names a single file as its URL does, with %2B for +.
  const escaped = escapedAssetNameOf(namingUrlOf(resolution));
  const isMapped = compileMappings(resolution.files, variables).some(({ source }) => source === escaped);
  return (visit) => readArchive(file, isMapped ? { ...options, assetName: escaped } : options, visit);
}

function assetSource({ strip, files, read }: AssetRule, variables: Variables): FileSource {
  return { label: "the archive", strip, mappings: compileMappings(files, variables), read };
}

function extraSource({ extraFiles, extraContent }: AssetRule | Resolution, variables: Variables): FileSource {
  const read = async (visit: EntryVisitor): Promise<void> => {
    for (const { path, mode, base64 } of extraContent) {
      const sink = visit({ kind: "file", path, mode });
      sink?.write(Buffer.from(base64, "base64"));
      sink?.end();
    }
  };
  // No content means that the package has no such folder, which is only worth a warning.
  const mappings = extraContent.length > 0 ? compileMappings(extraFiles, variables) : [];
  return { label: "extra_files", strip: 0, mappings, read };
}
