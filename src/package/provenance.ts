// Who must have signed an asset, and who did. Plain data, since a store's index, the lock and the database hold it.

/** A certificate's identity, given exactly or by a regular expression, in Go's syntax, that is searched for in it. */
type IdentityRule = { identity: string } | { identityRegexp: string };

export type ProvenanceRule = {
  /** The URL of a checksum file. It is what was signed, and it must list the asset. */
  checksums?: string | undefined;
} & (
  | {
      kind: "github-attestation";
      repository: string;
      signerWorkflow?: string | undefined;
      predicateType?: string | undefined;
      /** Nobody promised one, so it is only looked for. */
      optional?: boolean;
    }
  | ({ kind: "sigstore"; bundle: string; issuer: string; repository?: string | undefined } & IdentityRule)
  | {
      kind: "slsa";
      bundle: string;
      repository: string;
      tag?: string | undefined;
      /** A registry does not say whether the file is a bundle, or an older envelope that cannot be verified. */
      mayBeBare?: boolean;
    }
  | { kind: "minisign"; signature: string; key: string }
  /** Declared by a registry in a form that clyde cannot check. The asset installs, as not verified. */
  | { kind: "unverifiable"; form: string }
  /** A package file's `kind` that this version does not know. The asset is refused. */
  | { kind: "unknown"; name: string }
);

export type RuleOfKind<Kind extends ProvenanceRule["kind"]> = Extract<ProvenanceRule, { kind: Kind }>;

export const SIGNER_KINDS = ["github-attestation", "sigstore", "slsa", "minisign"] as const;

/** Someone whose signature was verified. */
export interface Signer {
  kind: (typeof SIGNER_KINDS)[number];
  /** A certificate's subject, or a minisign key. */
  identity: string;
  issuer?: string;
  /** The URL of the repository that was built, which a shared workflow's identity does not tell. */
  repository?: string;
}

/** The release that another takes the place of, and whose signers it is held to. */
export interface Predecessor {
  version: string;
  sha256: string | null;
  signers: readonly Signer[];
  /** The user accepts other signers. */
  mayChange?: boolean | undefined;
}

export function describeSigner({ kind, identity, issuer, repository }: Signer): string {
  if (kind === "minisign") return `minisign key ${identity}`;
  const built = repository && !identity.startsWith(`${repository}/`) ? ` for ${repository}` : "";
  return `${identity}${built} (issuer ${issuer})`;
}

/** Whom a rule expects. */
export function describeRule(rule: ProvenanceRule): string {
  switch (rule.kind) {
    case "github-attestation":
      return `a GitHub attestation of ${rule.repository}${rule.signerWorkflow ? ` by ${rule.signerWorkflow}` : ""}`;
    case "sigstore": {
      const identity = "identity" in rule ? rule.identity : `an identity that matches ${rule.identityRegexp}`;
      return `a Sigstore signature by ${identity}${rule.repository ? ` for ${rule.repository}` : ""} (issuer ${rule.issuer})`;
    }
    case "slsa":
      return `SLSA provenance of ${rule.repository}${rule.tag ? ` at ${rule.tag}` : ""}`;
    case "minisign":
      return `a signature by minisign key ${rule.key}`;
    case "unverifiable":
      return `${rule.form}, which clyde cannot verify`;
    case "unknown":
      return `provenance of the kind "${rule.name}", which this clyde does not know`;
  }
}

/** Whether everyone who signed before has signed again. A further signer takes nothing away. */
export function keepsSigners(before: readonly Signer[], after: readonly Signer[]): boolean {
  const present = new Set(after.map(lastingNameOf));
  return before.every((signer) => present.has(lastingNameOf(signer)));
}

/** A workflow stays the same at a new tag or commit, and on a branch that differs only in its numbers. */
function lastingNameOf({ identity, issuer, repository }: Signer): string {
  const [, workflow, ref = ""] = /^(https:\/\/[^@]+)@(.+)$/.exec(identity) ?? [];
  const branch = /^(refs\/tags\/|[0-9a-f]{40}$)/.test(ref) ? "" : ref.replace(/\d+/g, "0");
  return JSON.stringify([workflow?.toLowerCase() ?? identity, branch, issuer, repository?.toLowerCase()]);
}

export function escapeRegexp(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
}

/** The rule for one asset: `${url}` and `${version}` are filled in, and a relative URL starts from the asset's. */
export function ruleForAsset(rule: ProvenanceRule, url: string, version: string): ProvenanceRule {
  const fields = Object.entries(rule).map(([field, value]) => {
    if (typeof value !== "string") return [field, value];
    const quote = field === "identityRegexp" ? escapeRegexp : String;
    const text = value.replace(/\$\{(url|version)\}/g, (_, name) => quote(name === "url" ? url : version));
    const isRelative = ["bundle", "signature", "checksums"].includes(field) && !URL.canParse(text);
    return [field, isRelative && URL.canParse(text, url) ? new URL(text, url).href : text];
  });
  return Object.fromEntries(fields);
}
