import type { PackageDefinition } from "../../package/definition/definition.js";
import type { Origin } from "../../package/resolution.js";

export interface FoundPackage {
  definition: PackageDefinition;
  origin: Origin;
  /** The package file, where there is one on disk. */
  file?: string;
}

/** What `search` needs of a package. */
export interface PackageSummary {
  name: string;
  description: string;
  commands: string[];
}

export interface Store {
  readonly name: string;
  names(): string[];
  /** Changes whenever the package's definition does. */
  stampOf(name: string): string | undefined;
  load(name: string): Promise<FoundPackage | undefined>;
  /** Warns of each broken package file and leaves it out. */
  summaries(): Promise<PackageSummary[]>;
}
