import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { stringify } from "yaml";
import type { Context } from "../../context/context.js";
import { MANIFEST_NAMES } from "../../manifest/candidates.js";
import { locateManifest } from "../../manifest/find-manifest.js";
import { type Imports, importFrom } from "../../manifest/importers/import-folder.js";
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
  const imports = importFrom(cwd, context.settings.max_yaml_size);
  const env = Object.fromEntries(imports.variables.map(({ name, value }) => [name, value]));
  const data = {
    project: true,
    ...manifestObject({ stores: [], entries: imports.tools, groups: [] }),
    ...(imports.variables.length > 0 && { env }),
  };
  const manifest = join(cwd, MANIFEST_NAMES[0] as string);
  try {
    if (!dryRun) writeFileSync(manifest, stringify(data, { lineWidth: 0 }), { flag: "wx" });
  } catch (error) {
    throw toClydeError(error).within(`cannot write ${manifest}`);
  }
  await warnOfUnknownTools(context, imports);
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

/** They stay listed, since the store that has them may be yet to come. */
async function warnOfUnknownTools(context: Context, { tools }: Imports): Promise<void> {
  if (readStoreList(context).length === 0) return;
  const catalog = new Catalog(context);
  for (const { locator } of tools.filter(({ locator }) => locator.kind === "store")) {
    try {
      const { name, origin } = await catalog.identify(locator);
      await catalog.find(name, origin, "*");
    } catch (error) {
      const { code, message } = toClydeError(error);
      if (code === "not-found")
        context.report({ type: "warning", message: `${entryKey(locator)} is listed, but ${message}` });
    }
  }
}
