import { dirname, isAbsolute, relative, resolve, sep } from "node:path";
import type { Context } from "../../context/context.js";
import type { Declaration } from "../../manifest/declaration.js";
import { withEntries } from "../../manifest/edit-manifest.js";
import { locateManifest } from "../../manifest/find-manifest.js";
import type { PackageRequest } from "../../package/request.js";
import type { SourceText } from "../../yaml/source-text.js";
import { type EditOutcome, editAndSync } from "./edit-and-sync.js";
import type { ManifestOptions } from "./manifest-context.js";

export interface EditOptions extends ManifestOptions {
  group?: string | undefined;
  dryRun?: boolean | undefined;
  acceptChangedChecksum?: boolean | undefined;
}

/** Lists packages in the manifest, making one if there is none, and syncs. */
export async function add(
  context: Context,
  requests: readonly PackageRequest[],
  options: EditOptions = {},
): Promise<EditOutcome> {
  const file = await locateManifest(context, options.file);
  const apply = (text: SourceText, { manifest }: Declaration): SourceText => {
    const written = requests.map((request) => asWritten(request, context.host.cwd, dirname(manifest.file)));
    return withEntries(text, file, written, options.group);
  };
  const groups = options.group === undefined ? [] : [options.group];
  return editAndSync(context, { command: "add", file, apply }, { ...options, groups });
}

/** A package file's path is typed from the working folder, and written from the manifest's. */
function asWritten(request: PackageRequest, cwd: string, folder: string): PackageRequest {
  if (request.locator.kind !== "file") return request;
  const path = relative(folder, resolve(cwd, request.locator.path));
  const portable = path.replaceAll(sep, "/");
  return {
    ...request,
    locator: {
      kind: "file",
      path: isAbsolute(path) || path.startsWith(`..${sep}`) ? portable : `./${portable}`,
    },
  };
}
