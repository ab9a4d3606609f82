import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import type { Context } from "../../context/context.js";
import type { Declaration } from "../../manifest/declaration.js";
import { withEntries } from "../../manifest/edit-manifest.js";
import { locateManifest } from "../../manifest/find-manifest.js";
import type { Manifest } from "../../manifest/manifest.js";
import { entryKey, pathAsWritten } from "../../manifest/manifest.js";
import { repositoryNameOf } from "../../package/repository-name.js";
import type { PackageLocator, PackageRequest } from "../../package/request.js";
import { isSameProject } from "../../package/resolution.js";
import { readSettledDatabase } from "../../prefix/home/home-mutex.js";
import type { SourceText } from "../../yaml/source-text.js";
import { type EditOutcome, editAndSync } from "./edit-and-sync.js";
import { locatorOf } from "./export.js";
import type { ManifestOptions } from "./manifest-context.js";
import { contextFor } from "./manifest-context.js";

export interface EditOptions extends ManifestOptions {
  group?: string | undefined;
  dryRun?: boolean | undefined;
  acceptChangedChecksum?: boolean | undefined;
  acceptChangedSigner?: boolean | undefined;
}

/** Lists packages in the manifest, making one if there is none, and syncs. */
export async function add(
  context: Context,
  requests: readonly PackageRequest[],
  options: EditOptions = {},
): Promise<EditOutcome> {
  const file = await locateManifest(context, options.file);
  const { cwd, configFile } = context.host;
  if (options.file === undefined && file === configFile && isInRepository(cwd)) {
    const message = `This repository has no manifest, so your own is edited: ${file}\nTo start one here, run \`clyde init\`, or add \`--file clyde.config.yaml\``;
    context.report({ type: "notice", message });
  }
  const apply = (text: SourceText, { manifest }: Declaration): SourceText => {
    const written = requests.map((request) => ({
      ...request,
      locator: asWritten(context, manifest, request.locator),
    }));
    return withEntries(text, file, written, options.group);
  };
  const groups = options.group === undefined ? [] : [options.group];
  return editAndSync(context, { command: "add", file, apply }, { ...options, groups });
}

/** An installed package keeps its source. A file's path is typed from the working folder, and written from the manifest's. */
function asWritten(outer: Context, manifest: Manifest, typed: PackageLocator): PackageLocator {
  const context = contextFor(outer, manifest);
  const isListed = manifest.entries.some((entry) => entryKey(entry.locator) === entryKey(typed));
  const installed = [...readSettledDatabase(context).packages.values()].find(({ name, origin }) =>
    typed.kind === "forge"
      ? !typed.asset &&
        isSameProject(origin, typed.project) &&
        name === (typed.as ?? repositoryNameOf(typed.project))
      : entryKey(typed) === name,
  );
  const locator = installed && !isListed && !manifest.project ? locatorOf(context, installed) : typed;
  return locator.kind === "file"
    ? { kind: "file", path: pathAsWritten(manifest, resolve(context.host.cwd, locator.path)) }
    : locator;
}

function isInRepository(folder: string): boolean {
  return existsSync(join(folder, ".git")) || (dirname(folder) !== folder && isInRepository(dirname(folder)));
}
