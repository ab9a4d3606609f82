import { existsSync } from "node:fs";
import { join } from "node:path";
import type { HomeLayout } from "../context/home-layout.js";
import { NAME_PATTERN } from "../package/definition/name.js";
import type { Origin } from "../package/resolution.js";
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

/** Why a package is installed. With neither reason, it stays only while another package needs it. */
export interface Intent {
  requirement: string;
  /** Asked for by hand. */
  manual: boolean;
  /** The manifests that list it, by path. */
  manifests: string[];
}

/** A line of the package index. File lists live in records, so that the index stays small. */
export interface Installed {
  name: string;
  version: string;
  intent: Intent;
  origin: Origin;
  depends: Record<string, string>;
  /** Of the asset. */
  sha256: string | null;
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
}

export interface StoredDatabase {
  transaction: number;
  packages: Installed[];
}

export const EMPTY_DATABASE: Database = { transaction: 0, packages: new Map() };

const INDEX: JsonFormat<StoredDatabase> = {
  label: "database",
  version: 1,
  isValid: ({ transaction, packages }) => Number.isInteger(transaction) && packages.every(isInstalledPackage),
  remedy: "it was left untouched; restore it from a backup, or move the home aside and install again",
};

function isInstalledPackage({ name, version, intent, origin, depends, record }: Installed): boolean {
  return (
    typeof name === "string" &&
    NAME_PATTERN.test(name) &&
    VERSION_PATTERN.test(version) &&
    typeof intent.requirement === "string" &&
    Array.isArray(intent.manifests) &&
    typeof origin.kind === "string" &&
    isObject(depends) &&
    Number.isInteger(record)
  );
}

export function readDatabase(home: HomeLayout): Database {
  const stored = readVersioned(home.database, INDEX);
  if (stored) return fromStored(stored);
  if (isRustHome(home)) {
    throw new ClydeError("no-home", `${home.root} was made by the Rust Clyde`, {
      hint: "run `clyde setup` to adopt it",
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

export function toStored({ transaction, packages }: Database): StoredDatabase {
  return { transaction, packages: [...packages.values()].sort(byName) };
}

export function fromStored({ transaction, packages }: StoredDatabase): Database {
  return { transaction, packages: new Map(packages.map((installed) => [installed.name, installed])) };
}

export function requireInstalled({ packages }: Database, name: string): Installed {
  const installed = packages.get(name);
  if (installed) return installed;
  throw new ClydeError("not-installed", `${name} is not installed`, {
    hint: didYouMean(name, packages.keys()) ?? "`clyde list` shows what is",
  });
}

/** The named packages, or all. */
export function installedNamed(database: Database, names: readonly string[]): Installed[] {
  return names.length > 0
    ? [...new Set(names)].map((name) => requireInstalled(database, name))
    : [...database.packages.values()];
}
