import { existsSync } from "node:fs";
import { join } from "node:path";
import type { HomeLayout } from "../context/home-layout.js";
import type { Claim } from "../package/claim.js";
import { manifestOf, sortedClaims } from "../package/claim.js";
import { NAME_PATTERN } from "../package/definition/name.js";
import type { Signer } from "../package/provenance.js";
import type { Origin } from "../package/resolution.js";
import { describeOrigin, recipeOf } from "../package/resolution.js";
import { VERSION_PATTERN } from "../package/version/version.js";
import { ClydeError } from "../system/error.js";
import { listFolder } from "../system/files.js";
import { byName } from "../system/order.js";
import { didYouMean } from "../system/suggest.js";
import {
  damaged,
  isObject,
  type JsonFormat,
  readVersioned,
  writeVersioned,
} from "../system/versioned-json.js";
import { adoptionHint } from "./adoption/rust-home.js";
import { fromFormat1 } from "./format-1.js";
import type { PackageRecord } from "./record.js";

/** A line of the package index. File lists live in records, so that the index stays small. */
export interface Installed {
  name: string;
  version: string;
  origin: Origin;
  depends: Record<string, string>;
  provides?: string[] | undefined;
  env?: Record<string, string> | undefined;
  /** Of the asset. */
  sha256: string | null;
  signers?: Signer[] | undefined;
  /** See `recipeOf`. */
  recipe: string;
  size: number;
  /** The transaction that wrote its record. */
  record: number;
  /** Paths that another package took over, each with the transaction that did so. */
  shelved?: Record<string, number>;
}

export interface Database {
  /** The last transaction committed. */
  transaction: number;
  packages: ReadonlyMap<string, Installed>;
  /** The user's and the manifests'. A package with none stays only while another needs it. */
  claims: readonly Claim[];
}

export interface StoredDatabase {
  transaction: number;
  packages: Installed[];
  claims: readonly Claim[];
}

export const EMPTY_DATABASE: Database = { transaction: 0, packages: new Map(), claims: [] };

const INDEX: JsonFormat<StoredDatabase> = {
  label: "database",
  version: 2,
  migrate: fromFormat1,
  isValid: ({ transaction, packages, claims }) =>
    Number.isInteger(transaction) && packages.every(isInstalled) && claims.every(isClaim),
  remedy: "it was left untouched; restore it from a backup, or move the home aside and install again",
};

function isInstalled({ name, version, origin, depends, record }: Installed): boolean {
  const isNamed = typeof name === "string" && NAME_PATTERN.test(name) && VERSION_PATTERN.test(version);
  return isNamed && typeof origin.kind === "string" && isObject(depends) && Number.isInteger(record);
}

function isClaim({ name, requirement, claimant }: Claim): boolean {
  return [name, requirement, claimant.by === "user" ? "" : manifestOf({ name, requirement, claimant })].every(
    (text) => typeof text === "string",
  );
}

export function readDatabase(home: HomeLayout): Database {
  const stored = readVersioned(home.database, INDEX);
  if (stored) return fromStored(stored);
  if (isRustHome(home)) {
    throw new ClydeError("no-home", `${home.root} was made by the Rust Clyde`, {
      hint: adoptionHint(),
    });
  }
  if (listFolder(home.records).length > 0)
    throw damaged(home.database, INDEX, "it is missing, yet packages are recorded");
  return EMPTY_DATABASE;
}

export function writeDatabase(home: HomeLayout, database: Database): void {
  writeVersioned(home.database, INDEX, toStored(database));
}

export function hasDatabase(home: HomeLayout): boolean {
  return existsSync(home.database);
}

export function isRustHome(home: HomeLayout): boolean {
  return !hasDatabase(home) && existsSync(join(home.root, "clyde.sqlite"));
}

export function toStored({ transaction, packages, claims }: Database): StoredDatabase {
  return { transaction, packages: [...packages.values()].sort(byName), claims: sortedClaims(claims) };
}

export function fromStored({ transaction, packages, claims }: StoredDatabase): Database {
  return { transaction, packages: new Map(packages.map((installed) => [installed.name, installed])), claims };
}

export function indexLineOf(
  { resolution, files }: Pick<PackageRecord, "resolution" | "files">,
  record: number,
): Installed {
  const { name, version, origin, depends, provides, env, asset, signers } = resolution;
  const size = files.reduce((sum, file) => sum + ("size" in file ? file.size : 0), 0);
  return {
    name,
    version,
    origin,
    depends,
    provides,
    env,
    sha256: asset?.sha256 ?? null,
    signers,
    recipe: recipeOf(resolution),
    size,
    record,
  };
}

export function requireInstalled({ packages, claims }: Database, name: string): Installed {
  // A registry's package also answers to the name that it was asked for by, and to its full one.
  const askedAs = claims.find(({ keys }) => keys?.includes(name))?.name;
  const hasFullName = ({ origin }: Installed): boolean =>
    origin.kind === "store" && origin.package !== undefined && describeOrigin(origin) === name;
  const installed =
    packages.get(name) ?? packages.get(askedAs ?? name) ?? [...packages.values()].find(hasFullName);
  if (installed) return installed;
  throw new ClydeError("not-installed", `${name} is not installed`, {
    hint: didYouMean(name, packages.keys()) ?? "`clyde list` shows what is",
  });
}

/** The named packages, or all. */
export function installedNamed(database: Database, names: readonly string[]): Installed[] {
  return names.length > 0
    ? [...new Set(names.map((name) => requireInstalled(database, name)))]
    : [...database.packages.values()];
}
