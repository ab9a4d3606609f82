import * as v from "valibot";
import type { ProvenanceRule } from "../../package/provenance.js";
import { type RegistryDownload, releaseUrlOf } from "./format/download.js";
import { repositoryOf, type SignedFields } from "./format/entry.js";
import { renderTemplate, type TemplateValues } from "./format/template.js";

const text = v.optional(v.string());
const file = v.object({ repo_owner: text, repo_name: text, type: text, asset: text, url: text });
const attestation = v.object({ signer_workflow: text, "signer-workflow": text, predicate_type: text });
const cosign = v.object({
  opts: v.optional(v.array(v.string()), []),
  bundle: v.optional(file),
  key: v.optional(file),
});
const slsa = v.object({ ...file.entries, source_uri: text, source_tag: text });
const minisign = v.object({ ...file.entries, public_key: text });

const unverifiable = (form: string): ProvenanceRule => ({ kind: "unverifiable", form });

/** What the registry declares for an asset and for its checksum file. */
export function registryProvenance(download: RegistryDownload): ProvenanceRule[] | undefined {
  const { entry, values, checksum } = download;
  const rules = new RuleReader(download, values).rulesOf(entry);
  if (checksum) {
    const reader = new RuleReader(download, checksum.values);
    rules.push(...reader.rulesOf(entry.checksum ?? {}).map((rule) => ({ ...rule, checksums: checksum.url })));
  }
  return rules.length > 0 ? rules : undefined;
}

class RuleReader {
  constructor(
    private readonly download: RegistryDownload,
    private readonly values: TemplateValues,
  ) {}

  rulesOf(fields: SignedFields): ProvenanceRule[] {
    const read = <T>(
      key: keyof SignedFields,
      schema: v.GenericSchema<unknown, T>,
      ruleOf: (declared: T) => ProvenanceRule,
    ) => {
      const written = fields[key];
      if (!written || String(written.enabled) === "false") return [];
      // An empty mapping clears what an override would inherit, but an attestation needs no key.
      if (Object.keys(written).length === 0 && key !== "github_artifact_attestations") return [];
      const { success, output } = v.safeParse(schema, written);
      return [success ? ruleOf.call(this, output) : unverifiable(`${key} in an unknown form`)];
    };
    return [
      ...read("github_artifact_attestations", attestation, this.attestationRule),
      ...read("cosign", cosign, this.cosignRule),
      ...read("slsa_provenance", slsa, this.slsaRule),
      ...read("minisign", minisign, this.minisignRule),
    ];
  }

  private attestationRule(declared: v.InferOutput<typeof attestation>): ProvenanceRule {
    const repository = repositoryOf(this.download.entry);
    if (!repository) return unverifiable("a GitHub attestation with no repository");
    // Some are written as regular expressions, in which only the dots are escaped.
    const signerWorkflow = (declared.signer_workflow ?? declared["signer-workflow"])?.replaceAll("\\.", ".");
    return { kind: "github-attestation", repository, signerWorkflow, predicateType: declared.predicate_type };
  }

  private cosignRule({
    opts,
    bundle: bundleFile,
    key: keyFile,
  }: v.InferOutput<typeof cosign>): ProvenanceRule {
    const {
      key = keyFile,
      bundle = bundleFile && this.urlOf(bundleFile),
      "certificate-identity": identity,
      "certificate-identity-regexp": identityRegexp,
      "certificate-oidc-issuer": issuer,
      "certificate-github-workflow-repository": repository,
      // A bundle holds both.
      certificate: _certificate,
      signature: _signature,
      ...others
    } = this.optionsOf(opts);
    if (key) return unverifiable("a cosign signature by a key that must be downloaded");
    if (!bundle)
      return unverifiable("a cosign signature that comes without its entry in the transparency log");
    const [unknown] = Object.keys(others);
    if (unknown) return unverifiable(`a cosign signature with the option --${unknown}`);
    const holder = identity ? { identity } : identityRegexp && { identityRegexp };
    if (!holder || !issuer) return unverifiable("a cosign signature with no identity or issuer");
    return { kind: "sigstore", bundle, issuer, repository, ...holder };
  }

  private slsaRule(declared: v.InferOutput<typeof slsa>): ProvenanceRule {
    const { entry, tag } = this.download;
    const { source_uri: source, source_tag: sourceTag } = declared;
    const bundle = this.urlOf(declared);
    const repository =
      source?.replace(/^(https:\/\/)?github\.com\//, "") ?? repositoryOf({ ...entry, ...declared });
    if (!bundle || !repository) return unverifiable("SLSA provenance with no address or repository");
    return {
      kind: "slsa",
      bundle,
      repository,
      tag: sourceTag === "-" ? undefined : sourceTag || tag,
      mayBeBare: true,
    };
  }

  private minisignRule(declared: v.InferOutput<typeof minisign>): ProvenanceRule {
    const [signature, key] = [this.urlOf(declared), declared.public_key];
    return signature && key
      ? { kind: "minisign", signature, key }
      : unverifiable("a minisign signature with no address or key");
  }

  private optionsOf(opts: readonly string[]): Record<string, string | undefined> {
    const words = opts.flatMap((word) => /^(--[\w-]+)=(.*)$/s.exec(word)?.slice(1) ?? word);
    const options = words.flatMap((word, index) =>
      word.startsWith("--") ? [[word.slice(2), renderTemplate(words[index + 1] ?? "", this.values)]] : [],
    );
    return Object.fromEntries(options);
  }

  private urlOf(declared: v.InferOutput<typeof file>): string | undefined {
    const { entry, tag } = this.download;
    if (declared.type === "http") return declared.url && renderTemplate(declared.url, this.values);
    return (
      declared.asset &&
      releaseUrlOf({ ...entry, ...declared }, tag, renderTemplate(declared.asset, this.values))
    );
  }
}
