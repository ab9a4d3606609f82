import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { TrustState } from "../../src/provenance/sigstore/trust-state.js";

/** The public instance's roots, as the Sigstore project ships them. Updating @sigstore/tuf updates ours. */
export default function builtInTrust(root: string): TrustState {
  const seeds = JSON.parse(readFileSync(join(root, "node_modules/@sigstore/tuf/seeds.json"), "utf8"));
  const seed = seeds["https://tuf-repo-cdn.sigstore.dev"];
  const decoded = (base64: string): string => Buffer.from(base64, "base64").toString();
  return {
    metadata: { root: decoded(seed["root.json"]) },
    trustedRoot: decoded(seed.targets["trusted_root.json"]),
  };
}
