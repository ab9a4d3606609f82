import type { Context } from "../../context/context.js";
import { platformName } from "../../package/platform/platform.js";
import { type Resolution, recipeOf } from "../../package/resolution.js";
import { selectAsset } from "../../package/select-release.js";
import { recordFiles } from "../../prefix/adoption/record-files.js";
import { replaceRustProgram } from "../../prefix/adoption/replace-program.js";
import { ADOPTION_RECORD, backupFolder, type RustPackage } from "../../prefix/adoption/rust-clyde.js";
import { type Installed, writeDatabase } from "../../prefix/database.js";
import { isProgramFile } from "../../prefix/own-files.js";
import { type PackageRecord, writeRecord } from "../../prefix/record.js";
import { Catalog } from "../../sources/catalog.js";
import { resolutionOf } from "../../sources/resolution-of.js";
import { MAIN_STORE } from "../../sources/store/store-list.js";
import { messageOf } from "../../system/error.js";
import { removeTree } from "../../system/files.js";

export interface Adoption {
  packages: string[];
  /** The folder that keeps the old program. */
  backup: string;
}

/**
 * Takes over what the Rust Clyde installed, moving none of it. Until the database is written, which is last, the
 * home is still the Rust Clyde's and can be adopted again. The caller holds the mutex.
 */
export async function adopt(context: Context, rustPackages: readonly RustPackage[]): Promise<Adoption> {
  const { home } = context;
  const packages = new Map<string, Installed>();
  const records = new Map<string, PackageRecord>();
  const claimed = new Set<string>();
  const claim = (path: string): boolean => !isProgramFile(path) && claimed.size < claimed.add(path).size;
  for (const rustPackage of rustPackages.filter(({ name }) => name !== "clyde")) {
    const resolution = await resolutionFor(context, rustPackage);
    const record = { resolution, ...recordFiles(context, rustPackage.name, rustPackage.files.filter(claim)) };
    records.set(rustPackage.name, record);
    packages.set(rustPackage.name, indexLine(rustPackage, record));
  }
  context.signal?.throwIfAborted();

  // Any that are there come from an adoption that was killed.
  removeTree(home.records);
  for (const [name, record] of records) writeRecord(home, { name, record: ADOPTION_RECORD }, record);
  const ownFiles = rustPackages.find(({ name }) => name === "clyde")?.files ?? [];
  replaceRustProgram(
    context,
    ownFiles.filter((path) => !claimed.has(path)),
  );
  writeDatabase(home, { transaction: ADOPTION_RECORD, packages });
  return { packages: [...packages.keys()], backup: backupFolder(context) };
}

/** How the store says that this version is installed, which `repair` needs. Failing that, no asset. */
async function resolutionFor(context: Context, { name, version }: RustPackage): Promise<Resolution> {
  const { platform } = context.host;
  try {
    const found = await new Catalog(context).find({ kind: "store", store: MAIN_STORE, name });
    const release = found.definition.releases.find((candidate) => candidate.version === version);
    const selection = release ? selectAsset(found.definition, release, platform) : "is not in the store";
    if (typeof selection === "string") throw new Error(`it ${selection}`);
    // The Rust Clyde knows no dependencies, so it installed none.
    return { ...resolutionOf(found, selection, platform), depends: {} };
  } catch (error) {
    const message = `${name} ${version} stays installed, but cannot be repaired: ${messageOf(error)}`;
    context.report({ type: "warning", message });
    return {
      ...{ name, version, platform: platformName(platform), origin: { kind: "store", store: MAIN_STORE } },
      ...{ asset: null, strip: 0, files: {}, extraFiles: {}, extraContent: [], depends: {}, postInstall: [] },
    };
  }
}

function indexLine(
  { name, version, requirement }: RustPackage,
  { resolution, files }: PackageRecord,
): Installed {
  return {
    name,
    version,
    intent: { requirement, manual: true, manifests: [] },
    origin: resolution.origin,
    depends: {},
    sha256: resolution.asset?.sha256 ?? null,
    recipe: recipeOf(resolution),
    size: files.reduce((sum, file) => sum + ("size" in file ? file.size : 0), 0),
    record: ADOPTION_RECORD,
  };
}
