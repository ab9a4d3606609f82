import { type ProvenanceRule, ruleForAsset, type Signer } from "../provenance.js";

// A package file once parsed. Plain data, so that a store's index can hold it as JSON.

export const SHA256_PATTERN: RegExp = /^[0-9a-f]{64}$/;

export interface Asset {
  url: string;
  sha256: string;
  /** The file's name, where the URL does not end with it. */
  name?: string | undefined;
  /** In place of the release's. */
  provenance?: ProvenanceRule[] | undefined;
  /** Only a lock gives these: who was verified when the asset entered it. */
  signers?: Signer[] | undefined;
}

export interface Release {
  version: string;
  /** ISO 8601. */
  addedAt: string | null;
  /** By platform key. */
  assets: Record<string, Asset>;
  /** In place of the package's. */
  provenance?: ProvenanceRule[] | undefined;
}

/** Source to destination, with variables unexpanded. An empty destination keeps the path. */
export type FileMap = Record<string, string>;

export interface InstallRule {
  strip: number;
  files: FileMap;
  extraFiles: FileMap;
  tests: string[];
  /** Derive `strip` and `files` from what the asset holds, by this version of the inference rules. */
  infer?: number;
}

export interface Fetcher {
  kind: "Auto" | "Off" | "Script" | "GitHub" | "GitLab" | "Forgejo";
  arch?: string;
  os?: string;
  include?: string;
  baseUrl?: string;
}

export interface PackageDefinition {
  name: string;
  description: string;
  homepage: string;
  repository: string;
  license?: string;
  message?: string;
  /** Name to requirement. */
  depends: Record<string, string>;
  /** Other names by which a dependency may ask for it. */
  provides?: string[] | undefined;
  /** Packages that installing it removes. */
  replaces?: string[] | undefined;
  /** Variables to set while it is installed. `${prefix}` in a value is the prefix or environment. */
  env?: Record<string, string> | undefined;
  /** All must hold for each asset. */
  provenance?: ProvenanceRule[] | undefined;
  postInstall: string[];
  /** Oldest first. */
  releases: Release[];
  /** Oldest first; `rules` is by platform key. */
  installs: { version: string; rules: Record<string, InstallRule> }[];
  fetcher: Fetcher;
}

/** The version given to a package that only depends on others. */
export const META_VERSION = "0.0.0";

/** For a source that knows less of a package than a package file says. */
export function definitionWith(fields: Partial<PackageDefinition> & { name: string }): PackageDefinition {
  const texts = { description: "", homepage: "", repository: "" };
  return {
    ...texts,
    depends: {},
    postInstall: [],
    releases: [],
    installs: [],
    fetcher: { kind: "Off" },
    ...fields,
  };
}

export function isMetaPackage({ releases, depends }: PackageDefinition): boolean {
  return releases.length === 0 && Object.keys(depends).length > 0;
}

/** What must hold for one asset, with its variables filled in. */
export function provenanceOf(
  definition: PackageDefinition,
  release: Release,
  asset: Asset,
): ProvenanceRule[] {
  const rules = asset.provenance ?? release.provenance ?? definition.provenance ?? [];
  return rules.map((rule) => ruleForAsset(rule, asset.url, release.version));
}

/** Only what it takes to fetch and unpack the asset. */
export function bareAsset({ url, sha256, name }: Asset): Asset {
  return { url, sha256, ...(name && { name }) };
}
