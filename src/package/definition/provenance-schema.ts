import * as v from "valibot";
import type { ProvenanceRule } from "../provenance.js";

// Unlike the rest of a package file, a rule allows no unknown key: a misspelt one would weaken it unnoticed.

const text = (description: string, ...checks: v.GenericValidation<string>[]) =>
  v.pipe(
    v.string(),
    v.regex(/\S/, "must not be empty"),
    v.regex(/^(?![\s\S]*\$\{(?!(url|version)\}))/, "may use only the variables ${url} and ${version}"),
    ...checks,
    v.description<string, string>(description),
  );

const repository = text(
  "The repository on GitHub that was built, as OWNER/REPO.",
  v.regex(/^[\w-]+\/(?!\.+$)[\w.-]+$/, "must be OWNER/REPO"),
);
const checksums = v.optional(text("The URL of a checksum file, if that is what was signed."));
const bundle = text("The URL of the Sigstore bundle, such as ${url}.sigstore.json.");

const rule = <Kind extends string, Entries extends v.ObjectEntries>(kind: Kind, entries: Entries) =>
  v.strictObject({ kind: v.literal(kind), ...entries, checksums }, ({ expected }) =>
    expected === "never" ? `is no key of the kind ${kind}` : "is missing",
  );

const KNOWN_RULES = [
  rule("github-attestation", {
    repository,
    signer_workflow: v.optional(
      text(
        "The workflow that signs, as OWNER/REPO/.github/workflows/FILE.",
        v.regex(/^[\w-]+\/[\w.-]+\/.+$/, "must be OWNER/REPO/.github/workflows/FILE"),
      ),
    ),
    predicate_type: v.optional(text("What is attested, if not SLSA's build provenance.")),
  }),
  rule("sigstore", {
    bundle,
    identity: v.optional(text("The certificate's identity, exactly.")),
    identity_regexp: v.optional(text("A regular expression that is searched for in the identity.")),
    issuer: text("The OIDC issuer, such as https://token.actions.githubusercontent.com."),
    repository: v.optional(repository),
  }),
  rule("slsa", { bundle, repository, tag: v.optional(text("The tag that was built, such as v${version}.")) }),
  rule("minisign", {
    signature: text("The URL of the signature, such as ${url}.minisig."),
    key: text(
      "The public key.",
      v.regex(/^RW[A-Za-z0-9+/]{54}$/, "must be a minisign public key: 56 characters that start with RW"),
    ),
  }),
] as const;

export const PROVENANCE_KINDS: readonly string[] = KNOWN_RULES.map(({ entries }) => entries.kind.literal);

const laterRule = v.object({ kind: v.pipe(v.string(), v.notValues([...PROVENANCE_KINDS])) });

export const provenanceSchema = v.pipe(
  v.array(v.variant("kind", [...KNOWN_RULES, laterRule], "must be a mapping with a kind"), "must be a list"),
  v.description("Who must have signed each asset. All that are listed must hold."),
);

export type WrittenProvenance = v.InferOutput<typeof provenanceSchema>[number];

/** The rule, or what is wrong with it. */
export function provenanceRuleOf(written: WrittenProvenance): ProvenanceRule | string {
  if (!PROVENANCE_KINDS.includes(written.kind)) return { kind: "unknown", name: written.kind };
  if (written.kind === "sigstore" && "identity" in written === "identity_regexp" in written)
    return "needs either identity or identity_regexp";
  const camelCase = (key: string): string => key.replace(/_(.)/g, (_, letter) => letter.toUpperCase());
  const fields = Object.entries(written).map(([key, value]) => [camelCase(key), value]);
  return Object.fromEntries(fields);
}
