import type { Installed } from "../database.js";
import type { PackageRecord } from "../record.js";

/** A change to the home, checked and ready to commit. Paths are locations, relative to the home. */
export interface Transaction {
  packages: Map<string, Installed>;
  /** New records, by package name. */
  records: Map<string, PackageRecord>;
  removals: string[];
  /** Removed if empty, children first. */
  oldFolders: string[];
  /** Parents first. */
  newFolders: string[];
  puts: { location: string; staged: string; replaces: boolean }[];
}

/** What a transaction did to one package, as shown to users and kept in the history. */
export interface ChangeSummary {
  /** `mark` changes only why or from where a package is installed. */
  action: "install" | "upgrade" | "downgrade" | "reinstall" | "remove" | "mark";
  name: string;
  from: string | null;
  to: string | null;
  requirement: string | null;
}
