import type { Context } from "../../context/context.js";
import type { Claim } from "../../package/claim.js";
import { BY_HAND } from "../../package/claim.js";
import { platformName } from "../../package/platform/platform.js";
import type { Resolution } from "../../package/resolution.js";
import { selectAsset } from "../../package/select-release.js";
import { ANY_VERSION } from "../../package/version/requirement.js";
import { recordFiles } from "../../prefix/adoption/record-files.js";
import { replaceRustProgram } from "../../prefix/adoption/replace-program.js";
import { ADOPTION_RECORD, backupFolder, type RustPackage } from "../../prefix/adoption/rust-clyde.js";
import { EMPTY_DATABASE, type Installed, indexLineOf } from "../../prefix/database.js";
import { isProgramFile } from "../../prefix/own-files.js";
import { Ownership } from "../../prefix/ownership.js";
import type { PackageRecord } from "../../prefix/record.js";
import { commit } from "../../prefix/transaction/commit.js";
import { Catalog } from "../../sources/catalog.js";
import { resolutionOf } from "../../sources/resolution-of.js";
import { MAIN_STORE } from "../../sources/store/store-list.js";
import { messageOf } from "../../system/error.js";

export interface Adoption {
  packages: string[];
  /** The folder that keeps the old program. */
  backup: string;
}

/**
 * Takes over what the Rust Clyde installed, moving none of it. Until the commit, which is last, the
 * home is still the Rust Clyde's and can be adopted again. The caller holds the mutex.
 */
export async function adopt(context: Context, rustPackages: readonly RustPackage[]): Promise<Adoption> {
  const packages = new Map<string, Installed>();
  const records = new Map<string, PackageRecord>();
  const claims: Claim[] = [];
  const owned = new Set<string>();
  const take = (path: string): boolean => !isProgramFile(path) && owned.size < owned.add(path).size;
  for (const rustPackage of rustPackages.filter(({ name }) => name !== "clyde")) {
    const resolution = await resolutionFor(context, rustPackage);
    const record = { resolution, ...recordFiles(context, rustPackage.name, rustPackage.files.filter(take)) };
    records.set(rustPackage.name, record);
    packages.set(rustPackage.name, indexLineOf(record, ADOPTION_RECORD));
    claims.push({ claimant: BY_HAND, name: rustPackage.name, requirement: rustPackage.requirement });
  }
  context.signal?.throwIfAborted();

  const ownFiles = rustPackages.find(({ name }) => name === "clyde")?.files ?? [];
  replaceRustProgram(
    context,
    ownFiles.filter((path) => !owned.has(path)),
  );
  const before = new Ownership(context, { ...EMPTY_DATABASE, transaction: ADOPTION_RECORD - 1 });
  const transaction = { packages, records, removals: [], oldFolders: [], newFolders: [], puts: [] };
  commit(context, before, transaction, { command: "setup", changes: [] }, claims);
  return { packages: [...packages.keys()], backup: backupFolder(context) };
}

/** How the store says that this version is installed, which `repair` needs. Failing that, no asset. */
async function resolutionFor(context: Context, { name, version }: RustPackage): Promise<Resolution> {
  const { platform } = context.host;
  try {
    const found = await new Catalog(context).find(name, { kind: "store", store: MAIN_STORE }, ANY_VERSION);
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
