import type { Origin } from "../../package/resolution.js";
import type { LookupOptions } from "../forge/lookup.js";
import type { FoundPackage, Identity } from "../source.js";

/** What `search` needs of a package. */
export interface PackageSummary {
  name: string;
  description: string;
  commands: string[];
  provides?: string[] | undefined;
  replaces?: string[] | undefined;
  /** Its full name, in a registry. */
  package?: string | undefined;
  /** Why clyde cannot install it. */
  unavailable?: string | undefined;
}

/** What a store needs if it asks a forge for the releases. */
export interface StoreLookup {
  /** Absent when any store will do, as for a dependency. */
  origin: Extract<Origin, { kind: "store" }> | undefined;
  requirement: string;
  options: LookupOptions;
}

export interface Store {
  readonly name: string;
  names(): string[] | Promise<string[]>;
  /** Only a registry has these. */
  fullNames?(): Promise<string[]>;
  /** Changes whenever the package's definition does; `undefined` when the store lacks it, or cannot tell. */
  stampOf(name: string): string | undefined;
  /** The package that a user means by this name. Throws if it may be several. */
  identify(name: string, installed: LookupOptions["installed"]): Promise<Identity | undefined>;
  load(name: string, lookup?: StoreLookup): Promise<FoundPackage | undefined>;
  /** Warns of each broken package file and leaves it out. */
  summaries(): Promise<PackageSummary[]>;
}
