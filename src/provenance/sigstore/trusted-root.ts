import { resolve } from "node:path";
import { TrustedRoot } from "@sigstore/protobuf-specs";
import {
  type SignedEntity,
  type TrustMaterial,
  toTrustMaterial,
  VerificationError,
  Verifier,
} from "@sigstore/verify";
import type { Context } from "../../context/context.js";
import { oncePerCommand } from "../../fetch/once-per-command.js";
import { ClydeError, messageOf } from "../../system/error.js";
import { readTextFile } from "../../system/text-file.js";
import { Mismatch } from "../subject.js";
import { builtInTrust, savedTrust } from "./trust-state.js";

const MAX_ROOT_BYTES = 8 * 1024 ** 2;

const configuredRoot = oncePerCommand(readConfiguredRoot);
const builtInRoot = oncePerCommand(() => materialOf(builtInTrust().trustedRoot));
const refreshedRoot = oncePerCommand(async (context) =>
  materialOf(await (await import("./refresh-root.js")).refreshRoot(context)),
);

/** Checks the certificate, the timestamps and the log entries against the trusted root. */
export async function requireTrusted(context: Context, entity: SignedEntity): Promise<void> {
  const isConfigured = context.settings.sigstore_trusted_root !== "";
  let root = isConfigured ? configuredRoot(context) : localRoot(context);
  let fault = faultOf(entity, root);
  if (fault && !isConfigured && mayBeOutdated(root, entity, fault)) {
    root = await refreshedRoot(context);
    fault = faultOf(entity, root);
  }
  if (fault)
    throw new Mismatch(`a signature that Sigstore's trusted root does not bear out: ${fault.message}`);
}

/** A refreshed root is preferred, since it may have withdrawn a key that the built-in one still has. */
function localRoot(context: Context): TrustMaterial {
  const saved = savedTrust(context);
  try {
    return saved ? materialOf(saved.trustedRoot) : builtInRoot(context);
  } catch {
    return builtInRoot(context);
  }
}

function faultOf(entity: SignedEntity, root: TrustMaterial): Error | undefined {
  try {
    // A private instance, such as GitHub's, may keep no logs. Its timestamps are then what dates a signature.
    const [tlogThreshold, ctlogThreshold] = [root.tlogs, root.ctlogs].map((logs) => Math.min(logs.length, 1));
    new Verifier(root, { tlogThreshold, ctlogThreshold }).verify(entity);
    return undefined;
  } catch (error) {
    return error instanceof Error ? error : new Error(messageOf(error));
  }
}

/** Whether the signature rests on a log or an authority that this root lacks. */
function mayBeOutdated({ tlogs }: TrustMaterial, { tlogEntries }: SignedEntity, fault: Error): boolean {
  if (tlogEntries.length === 0 || !(fault instanceof VerificationError)) return false;
  const lacksLog = tlogEntries.some(({ logId }) => !tlogs.some(({ logID }) => logID.equals(logId.keyId)));
  return lacksLog || ["CERTIFICATE_ERROR", "TIMESTAMP_ERROR"].includes(fault.code);
}

function readConfiguredRoot({ settings, host }: Context): TrustMaterial {
  const file = resolve(
    host.cwd,
    settings.sigstore_trusted_root.replace(/^~(?=[/\\])/, () => host.userHome),
  );
  try {
    const root = materialOf(readTextFile(file, MAX_ROOT_BYTES));
    if (root.certificateAuthorities.length === 0) throw new Error("it names no certificate authority");
    return root;
  } catch (cause) {
    throw new ClydeError(
      "invalid-setting",
      `cannot use ${file} as Sigstore's trusted root: ${messageOf(cause)}`,
      {
        hint: "set sigstore_trusted_root to a trusted_root.json, or unset it to use the built-in one",
        cause,
      },
    );
  }
}

function materialOf(json: string): TrustMaterial {
  return toTrustMaterial(TrustedRoot.fromJSON(JSON.parse(json)));
}
