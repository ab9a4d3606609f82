import type { PackageDefinition } from "../package/definition/definition.js";
import type { Mapping } from "../package/mapping/mapping.js";
import type { ExtraFile, Origin } from "../package/resolution.js";
import type { ClydeError } from "../system/error.js";

/** What a request stands for, before any release is read. */
export interface Identity {
  name: string;
  origin: Origin;
}

/** Which releases a package has. `resolutionOf` turns one of them into what a platform installs. */
export interface FoundPackage {
  definition: PackageDefinition;
  origin: Origin;
  /** The package's own files that these mappings select. */
  extraFiles?(mappings: readonly Mapping[]): ExtraFile[];
  /** Where checksums cost a request, releases are listed without them. This gives the chosen one with its own. */
  withChecksums?(version: string): Promise<PackageDefinition>;
  /** Why nothing suits, where the source knows more than its list of releases shows. */
  explainAbsence?(requirement: string): ClydeError | undefined;
}

/** All that the resolver knows of stores, package files, forges, locks and bundles. */
export interface Source {
  /** Without an origin, from wherever has the name first. The requirement only says how far a list must be read. */
  find(name: string, origin: Origin | undefined, requirement: string): Promise<FoundPackage>;
  /** The packages that say that they provide this name. */
  providersOf(name: string): Promise<string[]>;
}
