// One package of an aqua registry, under the registry's own keys. Plain data, so that it can be kept as JSON.

export type Replacements = Record<string, string>;

export interface EntryFile {
  name: string;
  src?: string;
}

/** A declaration of a signature or an attestation, as the registry writes it. Every scalar in it is text. */
export type SignatureFields = Record<string, unknown>;

export interface SignedFields {
  cosign?: SignatureFields;
  minisign?: SignatureFields;
  slsa_provenance?: SignatureFields;
  github_artifact_attestations?: SignatureFields;
}

export interface ChecksumFields extends SignedFields {
  enabled?: boolean;
  type?: string;
  asset?: string;
  url?: string;
  algorithm?: string;
  file_format?: string;
  pattern?: { checksum: string; file?: string };
  replacements?: Replacements;
}

/** What a version or a platform may override. */
export interface EntryFields extends SignedFields {
  type?: string;
  repo_owner?: string;
  repo_name?: string;
  asset?: string;
  url?: string;
  path?: string;
  format?: string;
  files?: EntryFile[];
  replacements?: Replacements;
  checksum?: ChecksumFields;
  vars?: { name: string; default?: string; required?: boolean }[];
  append_ext?: boolean;
  complete_windows_ext?: boolean;
  windows_ext?: string;
  /** Ours: the folder of the asset that is the tool's home. */
  root?: string;
}

export interface PlatformOverride extends EntryFields {
  goos?: string;
  goarch?: string;
  envs?: string[];
  variants?: { key: string; value: string }[];
}

export interface VersionFields extends EntryFields {
  version_constraint?: string;
  version_filter?: string;
  version_prefix?: string;
  version_source?: string;
  overrides?: PlatformOverride[];
  format_overrides?: { goos: string; format: string }[];
  supported_envs?: string[];
  rosetta2?: boolean;
  windows_arm_emulation?: boolean;
  no_asset?: boolean;
  error_message?: string;
}

export interface RegistryEntry extends VersionFields {
  name?: string;
  aliases?: { name: string }[];
  description?: string;
  link?: string;
  private?: boolean;
  version_overrides?: VersionFields[];
  /** Ours: variables to set while it is installed, as in a package file. */
  env?: Record<string, string>;
  /** Ours: versions are group 1 of this pattern in the names of a release's assets, rather than its tag. */
  version_pattern?: string;
}

export function repositoryOf({ repo_owner: owner, repo_name: name }: EntryFields): string | undefined {
  return owner && name ? `${owner}/${name}` : undefined;
}

export function fullNameOf(entry: RegistryEntry): string {
  return entry.name || repositoryOf(entry) || entry.path || "";
}

export function lastSegmentOf(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1);
}
