import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { stringify } from "yaml";
import type { Context } from "../../context/context.js";
import { MANIFEST_NAMES } from "../../manifest/candidates.js";
import { locateManifest } from "../../manifest/find-manifest.js";
import { type Imports, importFrom } from "../../manifest/importers/import-folder.js";
import { leftOut } from "../../manifest/importers/importer.js";
import { entryKey } from "../../manifest/manifest.js";
import { manifestObject } from "../../manifest/render-manifest.js";
import { Catalog } from "../../sources/catalog.js";
import { readStoreList } from "../../sources/store/store-list.js";
import { ClydeError, toClydeError } from "../../system/error.js";
import { inspect } from "../../system/files.js";

export interface Initialised extends Imports {
  manifest: string;
}

/** Writes a project's manifest in the working folder, with the tools that other managers' files list there. */
export async function init(
  context: Context,
  { dryRun }: { dryRun?: boolean | undefined } = {},
): Promise<Initialised> {
  const { cwd } = context.host;
  await refuseExistingManifest(context);
  const found = importFrom(cwd, context.settings.max_yaml_size);
  const unknown = await unknownAmong(context, found.tools);
  const reason = "none of your stores has it";
  const imports: Imports = {
    tools: found.tools.filter((tool) => !unknown.includes(tool)),
    variables: found.variables,
    leftOut: [
      ...found.leftOut,
      ...unknown.map(({ locator, file }) => ({ ...leftOut(entryKey(locator), reason), file })),
    ],
  };
  const comments = unknown.map(
    ({ locator, requirement }) => `# In no store yet: ${entryKey(locator)}@${requirement}\n`,
  );
  const env = Object.fromEntries(imports.variables.map(({ name, value }) => [name, value]));
  const data = {
    project: true,
    ...manifestObject({ stores: [], entries: imports.tools, groups: [] }),
    ...(imports.variables.length > 0 && { env }),
  };
  const manifest = join(cwd, MANIFEST_NAMES[0] as string);
  try {
    if (!dryRun)
      writeFileSync(manifest, stringify(data, { lineWidth: 0 }) + comments.join(""), { flag: "wx" });
  } catch (error) {
    throw toClydeError(error).within(`cannot write ${manifest}`);
  }
  return { manifest, ...imports };
}

async function refuseExistingManifest(context: Context): Promise<void> {
  const nearest = await locateManifest(context);
  const existing = MANIFEST_NAMES.map((name) => join(context.host.cwd, name)).find((path) =>
    path.endsWith("package.json") ? path === nearest : inspect(path),
  );
  if (existing === undefined) return;
  throw new ClydeError("conflict", `there is already a manifest, ${existing}`, {
    hint: "to make it a project's, add `project: true` to it",
  });
}

/** A home with no stores cannot tell, and a default store that it lacks arrives with the first sync. */
async function unknownAmong(context: Context, tools: Imports["tools"]): Promise<Imports["tools"]> {
  const stores = readStoreList(context).map(({ name }) => name);
  const catalog = new Catalog(context);
  const unknown: Imports["tools"] = [];
  for (const tool of stores.length > 0 ? tools : []) {
    const { locator } = tool;
    if (locator.kind !== "store" || (locator.store !== undefined && !stores.includes(locator.store)))
      continue;
    // Asking for a registry's releases would use the network.
    await catalog.identify(locator).catch((error) => {
      if (toClydeError(error).code === "not-found") unknown.push(tool);
    });
  }
  return unknown;
}
