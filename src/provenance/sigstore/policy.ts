import type { RuleOfKind } from "../../package/provenance.js";
import type { Holder } from "./certificate.js";
import { identityPattern } from "./identity-pattern.js";

export type SigstoreRule = RuleOfKind<"github-attestation" | "sigstore" | "slsa">;

export const GITHUB_ISSUER = "https://token.actions.githubusercontent.com";
const GITHUB = "https://github.com/";
const BUILD_PROVENANCE = "https://slsa.dev/provenance/";
const SLSA_BUILDERS =
  /^https:\/\/github\.com\/slsa-framework\/slsa-github-generator\/\.github\/workflows\/[\w-]+\.yml@refs\/tags\/v\d+\.\d+\.\d+$/;

/** The identity is compared here, because the library would read any as a regular expression. */
export function admitsHolder(rule: SigstoreRule, { identity, issuer, repository, ref }: Holder): boolean {
  if (issuer !== (rule.kind === "sigstore" ? rule.issuer : GITHUB_ISSUER)) return false;
  if (rule.repository && repository?.toLowerCase() !== (GITHUB + rule.repository).toLowerCase()) return false;
  switch (rule.kind) {
    case "sigstore":
      return "identity" in rule
        ? identity === rule.identity
        : identityPattern(rule.identityRegexp).matcher(identity).find();
    case "slsa":
      return SLSA_BUILDERS.test(identity) && (!rule.tag || ref === `refs/tags/${rule.tag}`);
    case "github-attestation":
      return !rule.signerWorkflow || isWorkflow(identity, rule.signerWorkflow);
  }
}

/** `type` is absent for a signature of the file itself. */
export function admitsPredicate(rule: SigstoreRule, type: string | undefined): boolean {
  if (rule.kind === "sigstore") return true;
  if (rule.kind === "github-attestation" && rule.predicateType) return type === rule.predicateType;
  return type?.startsWith(BUILD_PROVENANCE) === true;
}

/** The workflow may name a ref. GitHub ignores case in the names of owners and repositories, and only there. */
function isWorkflow(identity: string, workflow: string): boolean {
  const plain = (url: string): string => url.replace(/^(?:[^/]*\/){5}/, (start) => start.toLowerCase());
  const [found, wanted] = [plain(identity), plain(GITHUB + workflow)];
  return found === wanted || found.split("@")[0] === wanted;
}
