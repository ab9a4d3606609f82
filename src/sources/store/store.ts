import type { FoundPackage } from "../source.js";

/** What `search` needs of a package. */
export interface PackageSummary {
  name: string;
  description: string;
  commands: string[];
  provides?: string[] | undefined;
  replaces?: string[] | undefined;
}

export interface Store {
  readonly name: string;
  names(): string[];
  /** Changes whenever the package's definition does; `undefined` when the store lacks it. */
  stampOf(name: string): string | undefined;
  load(name: string): Promise<FoundPackage | undefined>;
  /** Warns of each broken package file and leaves it out. */
  summaries(): Promise<PackageSummary[]>;
}
