import type { Context } from "../context/context.js";
import { describeSigner, keepsSigners, type Predecessor, type Signer } from "../package/provenance.js";
import type { Resolution } from "../package/resolution.js";
import { ClydeError } from "../system/error.js";
import type { Findings } from "./find-signers.js";

/** What verifying needs of a resolution. */
export type Verifiable = Pick<
  Resolution,
  "name" | "version" | "asset" | "provenance" | "predecessor" | "signers"
>;

export interface VerifyOptions {
  /** The asset, if it is at hand. Otherwise it is fetched only for a signature that needs more than its digest. */
  file?: string | undefined;
  /** An earlier verification of the same bytes by the same rules will do. Offline it always does. */
  reuse?: boolean;
}

/**
 * The release with its `signers`, and with nothing left to verify. One that comes from a lock or a record has no rules,
 * and so rests on its sha256.
 */
export async function verifyRelease<Release extends Verifiable>(
  context: Context,
  release: Release,
  options: VerifyOptions = {},
): Promise<Release> {
  const { provenance = [], predecessor, signers: recorded = [], ...rest } = release;
  const { name, version, asset } = release;
  if (!asset) {
    if (predecessor) holdToSigners(context, release, predecessor, []);
    return rest as Release;
  }
  const findings: Findings =
    provenance.length > 0
      ? await (await import("./find-signers.js")).findSigners(context, { ...release, asset }, options)
      : { signers: recorded, unchecked: [] };
  // The same bytes are still signed by whoever signed them.
  const inherits = findings.signers.length === 0 && predecessor?.sha256 === asset.sha256;
  const signers = inherits ? [...predecessor.signers] : findings.signers;
  if (predecessor) holdToSigners(context, release, predecessor, signers);
  if (signers.length === 0 && context.settings.provenance === "require") {
    const reason = findings.unchecked.join("; ") || "no signer is known for it";
    throw new ClydeError("provenance", `${name} ${version} is not verified: ${reason}`, {
      hint: `the setting \`provenance: require\` refuses it; pass \`--set provenance=verify\` to take it on its sha256 alone, or if it is signed by now, run \`clyde lock --upgrade ${name}\` for a locked one`,
    });
  }
  const state = signers.length > 0 ? "is verified only in part" : "is not verified";
  if (!options.reuse)
    for (const reason of findings.unchecked)
      context.report({ type: "warning", message: `${name} ${version} ${state}: ${reason}` });
  return { ...rest, ...(signers.length > 0 && { signers }) } as Release;
}

/** For a release that is unpacked already, and is about to be used again. */
export async function confirmProvenance(context: Context, resolution: Resolution): Promise<void> {
  await verifyRelease(context, resolution, { reuse: true });
}

function holdToSigners(
  { report }: Context,
  { name, version }: Verifiable,
  before: Predecessor,
  signers: readonly Signer[],
): void {
  if (keepsSigners(before.signers, signers)) return;
  const line = (of: string, by: readonly Signer[]): string =>
    `\n  ${of} ${by.length > 0 ? `is signed by ${by.map(describeSigner).join(" and ")}` : "has no verified provenance"}`;
  const message = `the signer of ${name} has changed${line(before.version, before.signers)}${line(version, signers)}`;
  if (before.mayChange) report({ type: "warning", message });
  else {
    throw new ClydeError("signer-changed", message, {
      hint: "a hijacked release looks like this, so ask the project why; if you trust the change, pass --accept-changed-signer",
    });
  }
}
